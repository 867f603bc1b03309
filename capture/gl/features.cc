#include "capture/gl/features.h"

#include <algorithm>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "capture/context/context.h"
#include "capture/context/query_scope.h"
#include "capture/context/version.h"
#include "capture/gl/record.h"
#include "capture/process/process.h"
#include "proto/features.h"
#include "proto/limits.h"

namespace gltape::capture {
namespace {

const GLubyte* AsGlString(const std::string& text) {
  return reinterpret_cast<const GLubyte*>(text.c_str());
}

bool HidesFeatures() { return CurrentContext() != nullptr && CurrentContext()->hides_features; }

// Null if the driver does not answer.
const ShownFeatures* Shown() {
  std::optional<ShownFeatures>& shown = CurrentContext()->shown;
  if (shown) return &*shown;
  const GLubyte* const of_driver = GLTAPE_DRIVER(glGetString)(GL_EXTENSIONS);
  if (of_driver == nullptr) return nullptr;
  const std::string offered = std::string(" ") + reinterpret_cast<const char*>(of_driver) + " ";
  shown.emplace();
  for (std::string_view rest = features::kExtensions; !rest.empty();) {
    const std::string name(rest.substr(0, rest.find(' ')));
    rest.remove_prefix(std::min(rest.size(), name.size() + 1));
    if (offered.find(" " + name + " ") == std::string::npos) continue;
    shown->extensions += name + " ";
    shown->each_extension.push_back(name);
  }
  return &*shown;
}

// Programs keep the strings past the end of their context, and drivers let them.
const GLubyte* ForEver(const std::string& text) {
  struct Strings {
    std::mutex mutex;
    std::set<std::string> all;
  };
  auto& strings = Lasting<Strings>();
  const std::lock_guard lock(strings.mutex);
  return AsGlString(*strings.all.insert(text).first);
}

// 0 for a target that is no proxy.
GLint LongestSideOfProxy(GLenum target) {
  switch (target) {
    case GL_PROXY_TEXTURE_1D:
    case GL_PROXY_TEXTURE_2D: return limits::kMaxTextureSize;
    case GL_PROXY_TEXTURE_3D: return limits::kMax3DTextureSize;
    case GL_PROXY_TEXTURE_CUBE_MAP: return limits::kMaxCubeMapTextureSize;
    case GL_PROXY_TEXTURE_RECTANGLE: return limits::kMaxRectangleTextureSize;
    default: return 0;
  }
}

}  // namespace

const GLubyte* ShownString(GLenum name, const GLubyte* answer) {
  if (answer == nullptr || !HidesFeatures()) return answer;
  if (name == GL_EXTENSIONS) return ForEver(Shown()->extensions);
  if (name != GL_VERSION) return answer;
  const auto [major, minor] = ParseVersion(reinterpret_cast<const char*>(answer));
  if (!IsBeyondReference(major, minor)) return answer;
  return ForEver(std::string(features::kVersion) + " (as shown by gltape record)");
}

std::optional<GLint> ShownInteger(GLenum pname) {
  if (!HidesFeatures()) return std::nullopt;
  if (pname == GL_MAJOR_VERSION) return ParseVersion(features::kVersion).first;
  if (pname == GL_MINOR_VERSION) return ParseVersion(features::kVersion).second;
  if (pname == GL_NUM_EXTENSIONS && Shown() != nullptr) return Shown()->each_extension.size();
  return std::nullopt;
}

std::optional<GLint> ShownLimit(GLenum pname) {
  const auto* const limit = std::ranges::find(limits::kAll, pname, &limits::Limit::name);
  if (limit == std::end(limits::kAll) || Settings().all_features) return std::nullopt;
  // A newer context must have what its version promises.
  if (limit->is_later && !HidesFeatures()) return std::nullopt;
  return limit->most;
}

bool IsOversizedProxy(GLenum target, GLint level) {
  const GLint longest = LongestSideOfProxy(target);
  if (longest == 0 || level < 0 || Settings().all_features) return false;
  int64_t texels = target == GL_PROXY_TEXTURE_CUBE_MAP ? 6 : 1;
  for (const GLenum side : {GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_DEPTH}) {
    const GLint size =
        LevelParameter(target, level, side) - 2 * LevelParameter(target, level, GL_TEXTURE_BORDER);
    if (size > longest >> std::min(level, 31)) return true;
    texels *= std::max(size, 1);
  }
  return texels > int64_t{limits::kMaxTextureSize} * limits::kMaxTextureSize;
}

GLTAPE_EXPORT void glGetInteger64v(GLenum pname, GLint64* data) {
  const bool nested = IsInsideCall();
  const OtherCall call("glGetInteger64v");
  if (nested) return GLTAPE_DRIVER(glGetInteger64v)(pname, data);
  QueryScope queries;
  GLTAPE_DRIVER(glGetInteger64v)(pname, data);
  if (queries.Accepted()) ShowState(pname, data);
}

GLTAPE_EXPORT const GLubyte* glGetStringi(GLenum name, GLuint index) {
  const bool nested = IsInsideCall();
  const OtherCall call("glGetStringi");
  if (nested || name != GL_EXTENSIONS || !HidesFeatures() || Shown() == nullptr) {
    return GLTAPE_DRIVER(glGetStringi)(name, index);
  }
  const std::vector<std::string>& names = Shown()->each_extension;
  if (index < names.size()) return ForEver(names[index]);
  return GLTAPE_DRIVER(glGetStringi)(name, UINT32_MAX);  // For the driver to raise the error.
}

}  // namespace gltape::capture
