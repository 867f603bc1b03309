#include "replay/inspect/verify/recording_driver.h"

#include <GL/gl.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_split.h"
#include "common/base/text.h"

namespace gltape::inspect {
namespace {

// Each is empty until the tape has told it.
struct DriverStrings {
  std::string vendor, renderer, version;
};

bool HasAnyOf(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return text.find(word) != text.npos; });
}

// Mesa is always in its version string. On a graphics card the other two may name only the maker.
RecordingDriver Classify(const DriverStrings& driver) {
  if (HasAnyOf(driver.renderer, {"llvmpipe", "softpipe"})) return RecordingDriver::kMesaInSoftware;
  if (HasAnyOf(driver.vendor + driver.renderer + driver.version, {"Mesa"})) {
    return driver.renderer.empty() ? RecordingDriver::kUnknown : RecordingDriver::kMesaOnHardware;
  }
  const bool has_own_version = !driver.version.empty() && !HasAnyOf(driver.version, {"as shown"});
  const bool is_known_other =
      HasAnyOf(driver.vendor + driver.renderer, {"NVIDIA Corp", "GeForce", "ATI Tech", "gltape"});
  const bool is_through_zink = driver.renderer.starts_with("zink");  // Which is part of Mesa.
  return has_own_version || (is_known_other && !is_through_zink) ? RecordingDriver::kOther
                                                                 : RecordingDriver::kUnknown;
}

}  // namespace

RecordingDriver FindRecordingDriver(TapeReader& reader) {
  DriverStrings driver;
  reader.Rewind();
  while (const Call* const call = reader.Next()) {
    if (call->id == CallId::kNoteDriver) {
      const std::string note(AsText(call->arguments[0].memory));
      std::vector<std::string> parts = absl::StrSplit(note, "; ");
      parts.resize(3);
      return Classify({parts[0], parts[1], parts[2]});
    }
    if (call->id != CallId::kGlGetString || call->result.memory.empty()) continue;
    const std::string_view answer = AsText(call->result.memory);
    switch (call->arguments[0].As<GLenum>()) {
      case GL_VENDOR: driver.vendor = answer; break;
      case GL_RENDERER: driver.renderer = answer; break;
      case GL_VERSION: driver.version = answer; break;
      default: break;
    }
  }
  return Classify(driver);
}

}  // namespace gltape::inspect
