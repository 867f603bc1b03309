#include "replay/gl/later.h"

#include <algorithm>
#include <string>

namespace gltape::gl {
namespace {

// `feature` is empty for a command that changes no pixel.
void NoteLaterCommand(Context& gl, const std::string& feature) {
  ++gl.later_count;
  if (!feature.empty()) gl.Lack(feature);
}

// As in glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_TO_EDGE).
const LaterConstant* FindLaterValue(GLenum pname, std::optional<double> value) {
  if (!value || !std::ranges::binary_search(internal::EnumParameters(), pname)) return nullptr;
  const LaterConstant* const constant = FindLaterConstant(raster::Truncate(*value));
  return constant != nullptr && !constant->is_own ? constant : nullptr;
}

}  // namespace

const LaterConstant* FindLaterConstant(GLenum value) {
  const std::span<const LaterConstant> all = internal::LaterConstants();
  if (value < all.front().value) return nullptr;
  const auto found = std::ranges::lower_bound(all, value, {}, &LaterConstant::value);
  return found != all.end() && found->value == value ? &*found : nullptr;
}

void ReportLater(Context& gl, const ScreenedCall& call,
                 std::initializer_list<ScreenedArgument> arguments) {
  const LaterConstant* later = nullptr;
  bool is_idle = call.is_idle;
  for (const auto& [group, value] : arguments) {
    const LaterConstant* const constant = FindLaterConstant(value);
    if (constant == nullptr) continue;
    is_idle |= constant->is_idle;
    if (later == nullptr && (constant->groups >> static_cast<int>(group) & 1) != 0)
      later = constant;
  }
  const GLenum pname = std::data(arguments)[arguments.size() - 1].value;
  if (later == nullptr) later = FindLaterValue(pname, call.value);
  if (later == nullptr) return;
  is_idle |= later->value == pname && call.value == later->initial;

  const std::string feature = is_idle ? "" : std::string(call.name) + "(" + later->name + ")";
  if ((call.flags & (kListed | kCopies)) == 0) return NoteLaterCommand(gl, feature);
  Issue<NoteLaterCommand, kInBegin>(gl, feature);
}

}  // namespace gltape::gl
