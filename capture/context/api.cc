#include "capture/context/api.h"

#include <algorithm>
#include <cstdio>
#include <string>

#include "capture/context/context.h"
#include "capture/context/query_scope.h"
#include "capture/loader/symbols.h"

namespace gltape::capture {
namespace {

std::string TextOf(const GLubyte* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

// With a space on both sides of each.
std::string ExtensionsOf(const Api& api) {
  if (!api.DesktopFrom(30)) return " " + TextOf(GLTAPE_DRIVER(glGetString)(GL_EXTENSIONS)) + " ";
  std::string all = " ";
  for (GLint i = GetInteger(GL_NUM_EXTENSIONS); i-- > 0;) {
    all += TextOf(GLTAPE_DRIVER(glGetStringi)(GL_EXTENSIONS, i)) + " ";
  }
  return all;
}

// OpenGL 3.2, appendix E.
bool IsCompatible(const Api& api, bool has_compatibility_extension) {
  if (!api.DesktopFrom(30)) return !api.embedded;
  if ((GetInteger(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) != 0) return false;
  if (api.version < 32) return api.version == 30 || has_compatibility_extension;
  return (GetInteger(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT) != 0;
}

Api AskApi() {
  const std::string version = TextOf(GLTAPE_DRIVER(glGetString)(GL_VERSION));
  int major = 0, minor = 0;
  const size_t digits = std::min(version.find_first_of("123456789"), version.size());
  std::sscanf(version.c_str() + digits, "%d.%d", &major, &minor);
  Api api = {.version = 10 * major + minor, .embedded = version.starts_with("OpenGL ES")};

  const std::string extensions = ExtensionsOf(api);
  const auto has = [&](const std::string& name) {
    return extensions.find(" GL_" + name + " ") != std::string::npos;
  };
  api.compatible = IsCompatible(api, has("ARB_compatibility"));
  api.read_framebuffers = api.version >= 30 || has("ARB_framebuffer_object");
  api.framebuffer_objects = api.read_framebuffers || api.EmbeddedFrom(20) ||
                            has("EXT_framebuffer_object") || has("OES_framebuffer_object");
  api.pixel_buffers = api.DesktopFrom(21) || api.EmbeddedFrom(30) || has("ARB_pixel_buffer_object");
  api.rectangle_textures = api.DesktopFrom(31) || has("ARB_texture_rectangle");
  api.srgb_switch = api.DesktopFrom(30) || has("ARB_framebuffer_sRGB");
  api.pack_invert = !api.embedded && has("MESA_pack_invert");
  return api;
}

}  // namespace

const Api& CurrentApi() {
  std::optional<Api>& api = CurrentContext()->api;
  if (!api) api = AskApi();
  return *api;
}

}  // namespace gltape::capture
