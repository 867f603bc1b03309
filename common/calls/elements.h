// Reading the arrays of a call, whatever their type.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "common/base/bytes.h"
#include "common/calls/call_info.h"

namespace gltape {

// The bits of element `index` of an array, as Value::bits would hold it.
inline uint64_t ElementBits(Bytes array, Scalar scalar, size_t index) {
  const size_t size = SizeOf(scalar);
  uint64_t bits = 0;
  std::memcpy(&bits, &array[index * size], size);
  const size_t spare = 64 - 8 * size;
  return scalar <= Scalar::kInt32 ? static_cast<int64_t>(bits << spare) >> spare : bits;
}

}  // namespace gltape
