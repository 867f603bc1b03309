#include "common/tape/call_codec.h"

namespace gltape {
namespace {

bool IsWide(Scalar scalar) { return scalar >= Scalar::kInt64; }

uint64_t Extend(Scalar scalar, uint32_t bits) {
  return scalar <= Scalar::kInt32 ? static_cast<uint64_t>(static_cast<int32_t>(bits)) : bits;
}

void EncodeValue(const Parameter& parameter, uint32_t number, const Value& value,
                 wire::Appender& sink) {
  const size_t width = IsWide(parameter.scalar) ? 8 : 4;
  if (parameter.kind == ParameterKind::kScalar) {
    sink.Varint(wire::Tag(number, width == 8 ? wire::kFixed64 : wire::kFixed32));
    sink.Copy(&value.bits, width);
  } else if (value.memory.empty()) {
    if (value.bits != 0) wire::Put(sink, number + wire::kAddressOffset, value.bits);
  } else if (parameter.kind == ParameterKind::kMemory) {
    wire::Put(sink, number, wire::Memory{value.memory.data(), value.memory.size()});
  } else {
    const size_t count = value.memory.size() / SizeOf(parameter.scalar);
    wire::PutLength(sink, number, count * width);
    for (size_t i = 0; i < count; ++i) {
      const uint64_t bits = ElementBits(value.memory, parameter.scalar, i);
      sink.Copy(&bits, width);
    }
  }
}

}  // namespace

void EncodeCall(const Call& call, std::string& out) {
  const CallInfo& info = Describe(call.id);
  std::string fields;
  wire::Appender sink{fields};
  for (size_t i = 0; i < info.parameters.size(); ++i) {
    EncodeValue(info.parameters[i], i + 1, call.arguments[i], sink);
  }
  if (info.result != nullptr && !call.unfinished) {
    EncodeValue(*info.result, wire::kResult, call.result, sink);
  }
  if (info.Has(CallInfo::kRegions)) wire::Put(sink, wire::kRegions, call.regions);
  wire::AppendEntry(call.id, fields, call.unfinished, out);
}

const Call* CallDecoder::Decode(const wire::Entry& entry) {
  call_.unfinished = entry.unfinished;
  call_.result = {};
  call_.regions = {};
  arrays_used_ = 0;
  const CallInfo* info = FindCall(entry.kind);
  if (info == nullptr) [[unlikely]] {
    unknown_name_ = "call " + std::to_string(entry.kind) + " of a newer gltape";
    call_.id = CallId::kOtherCall;
    call_.arguments[0] = {.memory = AsBytes(unknown_name_)};
    return &call_;
  }
  call_.id = info->id;

  // Nearly every call is 32-bit numbers, perhaps with one short array, all in order.
  const std::byte* at = entry.body.data();
  const std::byte* const end = at + entry.body.size();
  Value* value = call_.arguments.data();
  uint32_t number = 0;
  for (const Parameter& parameter : info->parameters) {
    *value = {};
    ++number;
    if (end - at >= 5 && !IsWide(parameter.scalar)) {
      const auto tag = static_cast<uint32_t>(at[0]);
      const auto size = static_cast<ptrdiff_t>(at[1]);
      if (tag == wire::Tag(number, wire::kFixed32) && parameter.kind == ParameterKind::kScalar) {
        value->bits = Extend(parameter.scalar, wire::Load<uint32_t>(at + 1));
        at += 5;
      } else if (tag == wire::Tag(number, wire::kDelimited) &&
                 parameter.kind == ParameterKind::kArray && size < 0x80 && size + 2 == end - at) {
        if (!DecodeArray(parameter.scalar, {at + 2, end}, *value)) return nullptr;
        at = end;
      }
    }
    ++value;
  }
  return at == end || DecodeFields(*info, {at, end}) ? &call_ : nullptr;
}

bool CallDecoder::DecodeFields(const CallInfo& info, Bytes fields) {
  regions_.clear();
  wire::Parser parser(fields);
  for (wire::Field field; parser.Next(field);) {
    if (field.number == wire::kRegions && info.Has(CallInfo::kRegions)) {
      const std::optional<Region> region = DecodeMemory(field);
      if (!region || regions_.size() == kMaxRegions) return false;
      regions_.push_back(*region);
      continue;
    }
    const bool is_address = field.number > wire::kAddressOffset;
    const uint32_t number = field.number - (is_address ? wire::kAddressOffset : 0);
    const bool is_result = number == wire::kResult && info.result != nullptr;
    if (!is_result && number > info.parameters.size()) continue;  // From a newer gltape.
    const Parameter& parameter = is_result ? *info.result : info.parameters[number - 1];
    Value& value = is_result ? call_.result : call_.arguments[number - 1];
    if (is_address) {
      if (field.type != wire::kFixed64 || parameter.kind == ParameterKind::kScalar) return false;
      value = {.bits = field.value, .memory = {}};
    } else if (!DecodeValue(parameter, field, value)) {
      return false;
    }
  }
  call_.regions = regions_;
  return parser.ok();
}

bool CallDecoder::DecodeValue(const Parameter& parameter, const wire::Field& field, Value& value) {
  if (parameter.kind == ParameterKind::kScalar) {
    const bool wide = IsWide(parameter.scalar);
    value.bits = wide ? field.value : Extend(parameter.scalar, field.value);
    return field.type == (wide ? wire::kFixed64 : wire::kFixed32);
  }
  if (parameter.kind == ParameterKind::kArray) {
    return field.type == wire::kDelimited && value.memory.empty() &&
           DecodeArray(parameter.scalar, field.bytes, value);
  }
  const std::optional<Region> region = DecodeMemory(field);
  if (region) value = {.memory = region->memory};
  return region.has_value();
}

inline bool CallDecoder::DecodeArray(Scalar scalar, Bytes packed, Value& value) {
  if (packed.size() % (IsWide(scalar) ? 8 : 4) != 0 || arrays_used_ == arrays_.size()) return false;
  std::vector<uint64_t>& home = arrays_[arrays_used_++];
  if (home.size() <= packed.size() / 8) home.resize(packed.size() / 8 + 1);
  auto* const out = reinterpret_cast<std::byte*>(home.data());
  const size_t step = std::min<size_t>(SizeOf(scalar), 4);
  // Whole words, each overwriting what the last had beyond a narrower type.
  for (size_t i = 0; i < packed.size() / 4; ++i) std::memcpy(out + i * step, &packed[i * 4], 4);
  value = {.memory = {out, packed.size() / 4 * step}};
  return true;
}

std::optional<Region> CallDecoder::DecodeMemory(const wire::Field& field) {
  if (field.type != wire::kDelimited) return std::nullopt;
  const std::optional<wire::MemoryMessage> memory = wire::ParseMemory(field.bytes);
  if (!memory) return std::nullopt;
  std::optional<Bytes> data = memory->data;
  if (memory->payload != 0) {
    data = payloads_ != nullptr ? payloads_->FindPayload(memory->payload) : std::nullopt;
  }
  if (!data) return std::nullopt;
  return Region{memory->address.value_or(0), *data};
}

}  // namespace gltape
