#include "common/calls/call_printer.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/base/text.h"
#include "common/calls/elements.h"
#include "common/calls/enum_names.h"

namespace gltape {
namespace {

constexpr size_t kMaxElements = 4096;  // The largest evaluator map has 3,600.

template <typename T>
std::string Shortest(T number) {
  char text[32];
  return {text, std::to_chars(text, std::end(text), number).ptr};
}

// Whether a number is a constant by the word of the call's pname.
bool IsEnumByPname(const Call& call, const Parameter& parameter) {
  if (!parameter.name.starts_with("param") && parameter.name != "data") return false;
  const Value* pname = FindArgument(call, "pname");
  return pname != nullptr && HoldsEnum(pname->As<uint32_t>());
}

std::string FormatScalar(const Parameter& parameter, bool is_enum, uint64_t bits) {
  const auto word = static_cast<uint32_t>(bits);
  if (parameter.scalar == Scalar::kBoolean && word <= 1) return word != 0 ? "GL_TRUE" : "GL_FALSE";
  if (parameter.scalar == Scalar::kBitfield) return MaskName(word, parameter.group);
  if (parameter.scalar == Scalar::kAddress && bits == 0) return "NULL";
  if (parameter.scalar == Scalar::kAddress || parameter.name == "mask" ||
      parameter.name == "pattern") {
    return absl::StrCat("0x", absl::Hex(bits));
  }
  if (is_enum || parameter.scalar == Scalar::kEnum || parameter.group == "InternalFormat") {
    const double number = NumberOf(parameter.scalar, bits);
    if (number >= 0 && number <= UINT32_MAX && static_cast<uint32_t>(number) == number) {
      return EnumName(static_cast<uint32_t>(number), parameter.group);
    }
  }
  return FormatNumber(parameter.scalar, bits);
}

std::string FormatArray(const Parameter& parameter, bool is_enum, Bytes array) {
  const size_t count = array.size() / SizeOf(parameter.scalar);
  std::string text = "{";
  for (size_t i = 0; i < std::min(count, kMaxElements); ++i) {
    absl::StrAppend(&text, i == 0 ? "" : ", ",
                    FormatScalar(parameter, is_enum, ElementBits(array, parameter.scalar, i)));
  }
  if (count > kMaxElements) absl::StrAppend(&text, ", and ", count - kMaxElements, " more");
  return text + "}";
}

std::string Quote(Bytes text) {
  const std::string raw(AsText(text));
  return '"' + Printable(absl::StrReplaceAll(raw, {{"\\", "\\\\"}, {"\"", "\\\""}})) + '"';
}

// The digest tells two images apart.
std::string FormatBytes(uint64_t size, uint64_t digest) {
  return absl::StrCat("<", Counted(size, "byte"), " #", absl::Hex(digest >> 32, absl::kZeroPad8),
                      ">");
}

// The type of glCallLists' names, if it is a plain one.
std::optional<Scalar> ListNameType(const Call& call) {
  constexpr uint64_t kByte = 0x1400;
  using enum Scalar;
  constexpr Scalar kTypes[] = {kInt8, kUint8, kInt16, kUint16, kInt32, kUint32, kFloat};
  if (call.id != CallId::kGlCallLists) return std::nullopt;
  const uint64_t index = call.arguments[1].bits - kByte;
  return index < std::size(kTypes) ? std::optional(kTypes[index]) : std::nullopt;
}

std::string FormatRegions(std::span<const Region> regions) {
  uint64_t size = 0, digest = 0;
  for (const Region& region : regions) {
    size += region.memory.size();
    digest = XXH3_64bits_withSeed(region.memory.data(), region.memory.size(), digest);
  }
  return " /* " + FormatBytes(size, digest) + " */";
}

}  // namespace

std::string FormatNumber(Scalar scalar, uint64_t bits) {
  const Value value{bits, {}};
  if (scalar == Scalar::kFloat) return Shortest(value.As<float>());
  if (scalar == Scalar::kDouble) return Shortest(value.As<double>());
  return Shortest(value.As<int64_t>());
}

double NumberOf(Scalar scalar, uint64_t bits) {
  const Value value{bits, {}};
  if (scalar == Scalar::kFloat) return value.As<float>();
  return scalar == Scalar::kDouble ? value.As<double>() : static_cast<double>(value.As<int64_t>());
}

std::string FormatValue(const Call& call, const Parameter& parameter, const Value& value) {
  const bool is_enum = IsEnumByPname(call, parameter);
  if (parameter.kind == ParameterKind::kScalar) return FormatScalar(parameter, is_enum, value.bits);
  if (value.memory.empty()) {
    return value.bits == 0 ? "NULL" : absl::StrCat("0x", absl::Hex(value.bits));
  }
  if (parameter.kind == ParameterKind::kArray) return FormatArray(parameter, is_enum, value.memory);
  if (parameter.scalar == Scalar::kChar) return Quote(value.memory);
  if (const std::optional<Scalar> type = ListNameType(call)) {
    Parameter names = parameter;
    names.scalar = *type;
    return FormatArray(names, false, value.memory);
  }
  return FormatBytes(value.memory.size(), XXH3_64bits(value.memory.data(), value.memory.size()));
}

std::string FormatCall(const Call& call) {
  const CallInfo& info = Describe(call.id);
  std::string text = NameOf(call);
  if (call.id == CallId::kOtherCall) {
    text += text.ends_with("(0)") ? " /* beyond gltape's table: it binds nothing */"
                                  : "(...) /* beyond gltape's table: no arguments were recorded */";
  } else {
    text += '(';
    for (size_t i = 0; i < info.parameters.size(); ++i) {
      const Parameter& parameter = info.parameters[i];
      if (i != 0) text += ", ";
      // Our own rows have no reference page to look the order up in.
      if (!info.Has(CallInfo::kGl)) text.append(parameter.name).append(" = ");
      text += FormatValue(call, parameter, call.arguments[i]);
    }
    text += ')';
  }
  if (call.unfinished) return text + " /* unfinished: the program died in this call */";
  if (info.result != nullptr) text += " = " + FormatValue(call, *info.result, call.result);
  return call.regions.empty() ? text : text + FormatRegions(call.regions);
}

std::string NameOf(const Call& call) {
  constexpr size_t kMaxName = 128;
  if (call.id != CallId::kOtherCall) return std::string(Describe(call.id).name);
  return Printable(AsText(call.arguments[0].memory).substr(0, kMaxName));
}

bool IsIdleOtherCall(std::string_view name) {
  return std::ranges::binary_search(internal::IdleNames(), name);
}

const Value* FindArgument(const Call& call, std::string_view name) {
  const std::span<const Parameter> parameters = Describe(call.id).parameters;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].name == name) return &call.arguments[i];
  }
  return nullptr;
}

}  // namespace gltape
