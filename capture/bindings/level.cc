// Besides the refusal itself, the queries that would promise what is refused.
#include "capture/bindings/level.h"

#include <EGL/egl.h>
#include <GL/glx.h>

#include <algorithm>
#include <set>
#include <string>
#include <string_view>

#include "capture/bindings/wrap.h"
#include "capture/context/version.h"
#include "capture/process/lock.h"
#include "capture/process/process.h"

namespace gltape::capture {
namespace {

constexpr EGLint kEmbeddedApis = EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT;

// GLX_MESA_query_renderer tells the newest version of each API.
constexpr std::string_view kPromisingWords[] = {"GLX_EXT_create_context_es_profile",
                                                "GLX_EXT_create_context_es2_profile",
                                                "GLX_MESA_query_renderer",
                                                "OpenGL_ES",
                                                "OpenGL_ES2",
                                                "OpenGL_ES3"};

// Takes a list of words. Programs keep the result for as long as they like.
const char* WithoutPromises(const char* words) {
  if (words == nullptr || !RefusesNewerContexts()) return words;
  std::string kept;
  for (std::string_view rest = words; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    rest.remove_prefix(std::min(rest.size(), word.size() + 1));
    if (std::ranges::count(kPromisingWords, word) == 0) kept.append(word).append(" ");
  }
  struct Answers : std::set<std::string> {};
  const auto lock = LockOf<Answers>();
  return Lasting<Answers>().insert(kept).first->c_str();
}

bool AsksForEmbeddedApi(const EGLint* list) {
  const auto has_one = [list](EGLint name) {
    const EGLint apis = Attribute(list, EGL_NONE, name, EGL_DONT_CARE);
    return apis != EGL_DONT_CARE && (apis & kEmbeddedApis) != 0;
  };
  return Attribute(list, EGL_NONE, EGL_CONFIG_ID, EGL_DONT_CARE) == EGL_DONT_CARE &&
         (has_one(EGL_RENDERABLE_TYPE) || has_one(EGL_CONFORMANT));
}

}  // namespace

bool RefusesNewerContexts() { return Settings().level.refuses_newer_contexts && !IsInsideCall(); }

bool IsRefused(const ContextRequest& request) {
  return RefusesNewerContexts() &&
         (request.embedded || request.core || IsBeyondReference(request.major, request.minor));
}

GLTAPE_EXPORT const char* glXQueryExtensionsString(Display* display, int screen) {
  return WithoutPromises(GLTAPE_DRIVER(glXQueryExtensionsString)(display, screen));
}

GLTAPE_EXPORT const char* glXGetClientString(Display* display, int name) {
  const char* const text = GLTAPE_DRIVER(glXGetClientString)(display, name);
  return name == GLX_EXTENSIONS ? WithoutPromises(text) : text;
}

GLTAPE_EXPORT const char* glXQueryServerString(Display* display, int screen, int name) {
  const char* const text = GLTAPE_DRIVER(glXQueryServerString)(display, screen, name);
  return name == GLX_EXTENSIONS ? WithoutPromises(text) : text;
}

GLTAPE_EXPORT const char* eglQueryString(EGLDisplay display, EGLint name) {
  const char* const text = GLTAPE_DRIVER(eglQueryString)(display, name);
  return name == EGL_CLIENT_APIS ? WithoutPromises(text) : text;
}

// An API that does not exist has the driver raise the same error.
GLTAPE_EXPORT EGLBoolean eglBindAPI(EGLenum api) {
  const bool is_refused = api == EGL_OPENGL_ES_API && RefusesNewerContexts();
  return GLTAPE_DRIVER(eglBindAPI)(is_refused ? EGL_FALSE : api);
}

GLTAPE_EXPORT EGLBoolean eglGetConfigAttrib(EGLDisplay display, EGLConfig config, EGLint name,
                                            EGLint* value) {
  const EGLBoolean success = GLTAPE_DRIVER(eglGetConfigAttrib)(display, config, name, value);
  if (success && (name == EGL_RENDERABLE_TYPE || name == EGL_CONFORMANT) &&
      RefusesNewerContexts()) {
    *value &= ~kEmbeddedApis;
  }
  return success;
}

GLTAPE_EXPORT EGLBoolean eglChooseConfig(EGLDisplay display, const EGLint* list, EGLConfig* configs,
                                         EGLint capacity, EGLint* count) {
  const EGLBoolean success =
      GLTAPE_DRIVER(eglChooseConfig)(display, list, configs, capacity, count);
  if (success && RefusesNewerContexts() && AsksForEmbeddedApi(list)) *count = 0;
  return success;
}

}  // namespace gltape::capture
