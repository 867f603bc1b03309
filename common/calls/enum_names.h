// The names of OpenGL's constants.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace gltape {

// Like "GL_FRONT", or the number where it has no name. `group`, from gl.xml, tells GL_POINTS from
// GL_ZERO.
std::string EnumName(uint32_t value, std::string_view group = {});

// Like "GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT".
std::string MaskName(uint32_t mask, std::string_view group);

// Whether the value of this parameter is itself a constant, as GL_TEXTURE_MIN_FILTER's is.
bool HoldsEnum(uint32_t pname);

namespace internal {

struct NamedValue {
  uint32_t value;
  bool holds_enum;
  const char* name;
};
std::span<const NamedValue> NamedValues();  // By value.

// A value whose name in a group is not the one in NamedValues.
struct GroupMember {
  std::string_view group;
  uint32_t value;
  const char* name;
};
std::span<const GroupMember> GroupMembers();  // By group, then value.

}  // namespace internal
}  // namespace gltape
