#include "replay/import/trace_call.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace gltape::apitrace {

uint64_t TraceValue::AsBits() const {
  if (kind() == Kind::kInteger || kind() == Kind::kPointer) return node_.bits;
  const double real = AsDouble();
  return std::abs(real) < 0x1p63 ? static_cast<int64_t>(real) : 0;
}

float TraceValue::AsFloat() const {
  if (kind() != Kind::kFloat) return static_cast<float>(AsDouble());
  return std::bit_cast<float>(static_cast<uint32_t>(node_.bits));
}

double TraceValue::AsDouble() const {
  switch (kind()) {
    case Kind::kInteger: return static_cast<double>(static_cast<int64_t>(node_.bits));
    case Kind::kFloat: return AsFloat();
    case Kind::kDouble: return std::bit_cast<double>(node_.bits);
    default: return 0;
  }
}

std::string_view TraceValue::bytes() const {
  if (kind() != Kind::kBytes) return {};
  return std::string_view(call_.bytes).substr(node_.bits, node_.size);
}

TraceValue TraceValue::operator[](size_t index) const {
  return {call_, index < size() ? call_.nodes[node_.bits + index] : Node()};
}

TraceValue TraceValue::Field(std::string_view name) const {
  if (kind() != Kind::kStruct) return {call_, {}};
  const std::vector<std::string>& names = call_.structs[node_.size]->members;
  const size_t index = std::ranges::find(names, name) - names.begin();
  return {call_, index < names.size() ? call_.nodes[node_.bits + index] : Node()};
}

}  // namespace gltape::apitrace
