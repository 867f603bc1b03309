#include "capture/gl/features.h"

#include <cstdio>
#include <mutex>
#include <set>
#include <string_view>
#include <utility>

#include "capture/gl/record.h"
#include "capture/process.h"
#include "capture/window/contexts.h"
#include "proto/features.h"

namespace gltape::capture {
namespace {

using Version = std::pair<int, int>;

Version ParseVersion(const char* text) {
  Version version;
  std::sscanf(text, "%d.%d", &version.first, &version.second);
  return version;
}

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

}  // namespace

bool IsBeyondReference(int major, int minor) {
  return Version(major, minor) > ParseVersion(features::kVersion);
}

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
