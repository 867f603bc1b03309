// Writes one call as the wire bytes of Tape.call, with no allocation:
//
//   wire::Size(CallId::kGlMaterialfv, face, pname, wire::Array{params, 4})          // The bytes
//   wire::Encode(out, CallId::kGlMaterialfv, face, pname, wire::Array{params, 4})   // Their end
//
// The arguments are the call's parameters in order, each scalar with its own GL type; then a Result
// and Regions, where the call has them. For a call of fixed size, both functions fold to constants
// and a few stores. proto/generator/fields.py says which pointers are Arrays and which are Memory.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "common/calls/call.h"

#define GLTAPE_INLINE [[gnu::always_inline]] inline

namespace gltape::wire {

static_assert(std::endian::native == std::endian::little && sizeof(void*) == 8);

enum Type : uint32_t { kVarint = 0, kFixed64 = 1, kDelimited = 2, kFixed32 = 5 };

// Field numbers, as in tape.proto.
inline constexpr uint32_t kTapeCall = 2;
inline constexpr uint32_t kResult = 14, kRegions = 15, kAddressOffset = 16;
inline constexpr uint32_t kMemoryData = 1, kMemoryPayload = 2, kMemoryAddress = 3;

// A pointer whose address alone matters is passed as it is. These two are for the others. With a
// count or size of 0 nothing is read, and the address is stored instead, unless it is null.
template <typename T>
struct Array {
  const T* values = nullptr;
  size_t count = 0;
};
template <typename T>
Array(const T*, size_t) -> Array<T>;

struct Memory {
  const void* data = nullptr;
  size_t size = 0;
};

// A scalar, an address, or the Memory of a string without its terminator.
template <typename T>
struct Result {
  T value;
};
template <typename T>
Result(T) -> Result<T>;

using Regions = std::span<const Region>;

constexpr uint32_t Tag(uint32_t field, Type type) { return field << 3 | type; }
constexpr size_t VarintSize(uint64_t value) { return (std::bit_width(value | 1) + 6) / 7; }

// The two sinks: each field is described once, and either measured or written.
struct Counter {
  GLTAPE_INLINE void Varint(uint64_t value) { size += VarintSize(value); }
  GLTAPE_INLINE void Copy(const void* /*data*/, size_t count) { size += count; }
  size_t size = 0;
};

struct Cursor {
  GLTAPE_INLINE void Varint(uint64_t value) {
    // The first step stands outside the loop so that a two-byte constant folds.
    if (value >= 0x80) {
      *at++ = static_cast<std::byte>(value | 0x80);
      for (value >>= 7; value >= 0x80; value >>= 7) *at++ = static_cast<std::byte>(value | 0x80);
    }
    *at++ = static_cast<std::byte>(value);
  }
  GLTAPE_INLINE void Copy(const void* data, size_t count) {
    std::memcpy(at, data, count);
    at += count;
  }
  std::byte* at = nullptr;
};

// Integers narrower than 32 bits are widened.
template <typename T>
using Stored = std::conditional_t<(sizeof(T) < 4), int32_t, T>;

template <typename Sink>
GLTAPE_INLINE void PutLength(Sink& sink, uint32_t field, size_t size) {
  sink.Varint(Tag(field, kDelimited));
  sink.Varint(size);
}

constexpr size_t DelimitedSize(uint32_t field, size_t size) {
  return VarintSize(Tag(field, kDelimited)) + VarintSize(size) + size;
}

template <typename Sink, typename T>
GLTAPE_INLINE std::enable_if_t<std::is_scalar_v<T>> Put(Sink& sink, uint32_t field, T value) {
  const Stored<T> stored{value};
  sink.Varint(Tag(field, sizeof(Stored<T>) == 8 ? kFixed64 : kFixed32));
  sink.Copy(&stored, sizeof(Stored<T>));
}

template <typename Sink>
GLTAPE_INLINE void PutUnread(Sink& sink, uint32_t field, const void* address) {
  if (address != nullptr) Put(sink, field + kAddressOffset, address);
}

template <typename Sink, typename T>
GLTAPE_INLINE void Put(Sink& sink, uint32_t field, Array<T> array) {
  if (array.count == 0 || array.values == nullptr) return PutUnread(sink, field, array.values);
  PutLength(sink, field, array.count * sizeof(Stored<T>));
  if (std::is_same_v<Sink, Counter> || (sizeof(T) == sizeof(Stored<T>) && array.count > 4)) {
    return sink.Copy(array.values, array.count * sizeof(Stored<T>));
  }
  // A vector has usually just been stored number by number, and one wide load would stall on that.
  const volatile T* const values = array.values;
  for (size_t i = 0; i < array.count; ++i) {
    const Stored<T> stored{values[i]};
    sink.Copy(&stored, sizeof stored);
  }
}

template <typename Sink>
GLTAPE_INLINE void Put(Sink& sink, uint32_t field, Memory memory) {
  if (memory.size == 0 || memory.data == nullptr) return PutUnread(sink, field, memory.data);
  PutLength(sink, field, DelimitedSize(kMemoryData, memory.size));
  PutLength(sink, kMemoryData, memory.size);
  sink.Copy(memory.data, memory.size);
}

template <typename Sink, typename T>
GLTAPE_INLINE void Put(Sink& sink, uint32_t /*field*/, Result<T> result) {
  Put(sink, kResult, result.value);
}

template <typename Sink>
GLTAPE_INLINE void Put(Sink& sink, uint32_t /*field*/, Regions regions) {
  for (const Region& region : regions) {
    const size_t size = region.memory.size();
    PutLength(sink, kRegions, 1 + sizeof region.address + DelimitedSize(kMemoryData, size));
    Put(sink, kMemoryAddress, region.address);
    PutLength(sink, kMemoryData, size);
    if (size != 0) sink.Copy(region.memory.data(), size);
  }
}

template <typename Sink, typename... Fields>
GLTAPE_INLINE void PutFields([[maybe_unused]] Sink& sink, Fields... fields) {
  [[maybe_unused]] uint32_t number = 0;
  (Put(sink, ++number, fields), ...);
}

// What stands before a call's fields.
template <typename Sink>
GLTAPE_INLINE void PutHead(Sink& sink, CallId id, size_t fields_size) {
  PutLength(sink, kTapeCall, DelimitedSize(static_cast<uint32_t>(id), fields_size));
  PutLength(sink, static_cast<uint32_t>(id), fields_size);
}

template <typename Sink, typename... Fields>
GLTAPE_INLINE Sink PutCall(Sink sink, CallId id, Fields... fields) {
  Counter counter;
  PutFields(counter, fields...);
  PutHead(sink, id, counter.size);
  PutFields(sink, fields...);
  return sink;
}

template <typename... Fields>
GLTAPE_INLINE size_t Size(CallId id, Fields... fields) {
  return PutCall(Counter{}, id, fields...).size;
}

// Writes exactly Size bytes.
template <typename... Fields>
GLTAPE_INLINE std::byte* Encode(std::byte* out, CallId id, Fields... fields) {
  return PutCall(Cursor{out}, id, fields...).at;
}

}  // namespace gltape::wire
