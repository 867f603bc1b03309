// A trace is untrusted. These bound the memory and the time that it can take.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/tape/format.h"

namespace gltape::apitrace {

// Tests and the fuzzer lower them.
// Of glPushAttrib and of glPushClientAttrib, in every driver that matters. A push past it fails.
inline constexpr size_t kAttributeStackDepth = 16;

struct Limits {
  // Of the calls that are open at once. On its way to the tape, a call is in memory three times.
  uint64_t call_bytes = kMaxCallSize / 2;
  uint64_t call_values = uint64_t{1} << 24;
  // Vertex arrays and writes to mapped buffers, which wait for the call that uses them.
  uint64_t kept_bytes = kMaxCallSize / 2;
  // What any file may decompress to, and how much more for each of its bytes. Snappy and gzip
  // cannot reach that ratio.
  uint64_t free_expansion = uint64_t{256} << 20;
  uint64_t expansion_ratio = 4096;
  // The same for what draws copy from vertex arrays, by each byte of those.
  uint64_t free_reuse = uint64_t{4} << 30;
  uint64_t reuse_ratio = 64;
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
