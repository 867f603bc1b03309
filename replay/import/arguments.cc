#include "replay/import/arguments.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <optional>

#include "common/base/text.h"
#include "replay/import/call_names.h"

namespace gltape::apitrace {
namespace {

// apitrace's types are for people: glTexParameterf's GL_LINEAR is an enum, for one.
std::optional<uint64_t> ToBits(Scalar scalar, const TraceValue& value) {
  if (!value.is_number()) {
    if (scalar == Scalar::kAddress) return ArgumentConverter::kMadeUpAddress;
    return std::nullopt;
  }
  if (scalar == Scalar::kFloat) return std::bit_cast<uint32_t>(value.AsFloat());
  if (scalar == Scalar::kDouble) return std::bit_cast<uint64_t>(value.AsDouble());
  return value.AsBits();
}

std::optional<Value> ToArray(Scalar scalar, const TraceValue& array, std::string& home) {
  const size_t step = SizeOf(scalar);
  home.resize(array.size() * step);
  for (size_t i = 0; i < array.size(); ++i) {
    const std::optional<uint64_t> bits = ToBits(scalar, array[i]);
    if (!bits) return std::nullopt;
    std::memcpy(&home[i * step], &*bits, step);
  }
  return Value{0, AsBytes(home)};
}

std::optional<Value> ToValue(const Parameter& parameter, const TraceValue& value,
                             std::string& home) {
  if (parameter.kind == ParameterKind::kScalar) {
    const std::optional<uint64_t> bits = ToBits(parameter.scalar, value);
    return bits ? std::optional(Value{*bits, {}}) : std::nullopt;
  }
  switch (value.kind()) {
    case Kind::kNull:
    case Kind::kInteger:
    case Kind::kPointer: return Value{value.AsBits(), {}};
    case Kind::kBytes: return Value{0, AsBytes(value.bytes())};
    case Kind::kArray: return ToArray(parameter.scalar, value, home);
    default: return std::nullopt;
  }
}

}  // namespace

const CallInfo* FindGlCall(std::string_view name) {
  const auto found = std::ranges::lower_bound(CallNames(), name, {}, &CallName::name);
  return found != CallNames().end() && found->name == name ? &Describe(found->id) : nullptr;
}

Call* ArgumentConverter::Convert(const CallInfo& info, const TraceCall& traced) {
  if (traced.argument_count() != info.parameters.size()) return nullptr;
  call_.id = info.id;
  call_.unfinished = traced.unfinished;
  call_.regions = {};
  for (size_t i = 0; i < info.parameters.size(); ++i) {
    const std::optional<Value> value = ToValue(info.parameters[i], traced[i], arrays_[i]);
    if (!value) return nullptr;
    call_.arguments[i] = *value;
  }
  if (info.result != nullptr) {
    const std::optional<Value> result = ToValue(*info.result, traced.result(), arrays_.back());
    if (!result) return nullptr;
    call_.result = *result;
  }
  return &call_;
}

}  // namespace gltape::apitrace
