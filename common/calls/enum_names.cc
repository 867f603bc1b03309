#include "common/calls/enum_names.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace gltape {
namespace {

using internal::GroupMember;
using internal::NamedValue;

const NamedValue* FindValue(uint32_t value) {
  const std::span<const NamedValue> values = internal::NamedValues();
  const auto found = std::ranges::lower_bound(values, value, {}, &NamedValue::value);
  return found != values.end() && found->value == value ? &*found : nullptr;
}

const char* FindMember(uint32_t value, std::string_view group) {
  const std::span<const GroupMember> members = internal::GroupMembers();
  const auto key = [](const GroupMember& member) { return std::pair(member.group, member.value); };
  const auto found = std::ranges::lower_bound(members, std::pair(group, value), {}, key);
  return found != members.end() && key(*found) == std::pair(group, value) ? found->name : nullptr;
}

std::string Unnamed(uint32_t value) {
  return value < 10 ? absl::StrCat(value) : absl::StrCat("0x", absl::Hex(value));
}

}  // namespace

std::string EnumName(uint32_t value, std::string_view group) {
  if (const char* name = FindMember(value, group)) return name;
  const NamedValue* named = FindValue(value);
  return named != nullptr ? named->name : Unnamed(value);
}

std::string MaskName(uint32_t mask, std::string_view group) {
  if (const char* name = FindMember(mask, group)) return name;
  std::string text;
  uint32_t rest = mask;
  for (uint32_t bit = 1; bit != 0; bit <<= 1) {
    const char* name = (mask & bit) != 0 ? FindMember(bit, group) : nullptr;
    if (name == nullptr) continue;
    absl::StrAppend(&text, text.empty() ? "" : " | ", name);
    rest &= ~bit;
  }
  if (text.empty()) return Unnamed(rest);
  return rest == 0 ? text : absl::StrCat(text, " | ", Unnamed(rest));
}

bool HoldsEnum(uint32_t pname) {
  const NamedValue* named = FindValue(pname);
  return named != nullptr && named->holds_enum;
}

}  // namespace gltape
