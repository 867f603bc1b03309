// One call of a tape, decoded: the form in which every tool reads and writes calls.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "common/base/bytes.h"
#include "proto/call_id.h"

namespace gltape {

// An argument or a result.
struct Value {
  // An integer (sign-extended), the bits of a float or double, or a pointer's address.
  uint64_t bits = 0;
  // What a pointer led to: read before the call for an input, after it for an output. Arrays of
  // numbers are aligned for their type.
  Bytes memory;

  template <typename T>
  T As() const {
    if constexpr (std::is_same_v<T, float>) {
      return std::bit_cast<float>(static_cast<uint32_t>(bits));
    } else if constexpr (std::is_same_v<T, double>) {
      return std::bit_cast<double>(bits);
    } else {
      return static_cast<T>(bits);
    }
  }

  template <typename T>
  std::span<const T> AsArray() const {
    return {reinterpret_cast<const T*>(memory.data()), memory.size() / sizeof(T)};
  }
};

// Memory that belongs to a call though no argument bounds it. For a draw: a stretch of client
// arrays or indices, at its address in the program. For glUnmapBuffer: what the program wrote, at
// its offset in the buffer. For glRenderMode: the driver's feedback or selection records, at 0.
struct Region {
  uint64_t address = 0;
  Bytes memory;
};

inline constexpr int kMaxArguments = 13;

// A view: its memory belongs to whoever made it.
struct Call {
  CallId id{};
  bool unfinished = false;  // The program died inside this call.
  std::array<Value, kMaxArguments> arguments;
  Value result;
  std::span<const Region> regions;
};

}  // namespace gltape
