// A trace is untrusted. These bound the memory and the time that it can take.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/format.h"

namespace gltape::apitrace {

// Tests and the fuzzer lower them.
struct Limits {
  // Of the calls that are open at once.
  uint64_t call_bytes = kMaxCallSize;
  uint64_t call_values = uint64_t{1} << 24;
  // Vertex arrays and writes to mapped buffers, which wait for the call that uses them.
  uint64_t kept_bytes = kMaxCallSize;
  // What any file may decompress to, and how much more for each of its bytes. Snappy and gzip
  // cannot reach that ratio. The same two bound the vertex arrays that later draws use again.
  uint64_t free_expansion = kMaxCallSize;
  uint64_t expansion_ratio = 4096;
};

// Thrown from any depth. Import catches it, and adds the file and the place.
struct Refusal {
  bool is_limit;  // Otherwise damage.
  std::string what;
};

[[noreturn]] inline void RefuseDamage(std::string_view what) {
  throw Refusal{false, std::string(what)};
}

inline void CheckLimit(bool is_within, const char* what) {
  if (!is_within) throw Refusal{true, what};
}

}  // namespace gltape::apitrace
