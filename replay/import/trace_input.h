// The basic types of apitrace's format, read from a stream.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "replay/import/limits.h"
#include "replay/import/trace_stream.h"

namespace gltape::apitrace {

// Thrown where the stream ends inside a value.
struct CutShort {};

class TraceInput {
 public:
  TraceInput(const InputFile& file, const Limits& limits);

  bool AtEnd() { return rest_.empty() && !Refill(); }

  uint8_t Byte() {
    if (AtEnd()) throw CutShort();
    const uint8_t byte = rest_.front();
    rest_.remove_prefix(1);
    return byte;
  }
  uint64_t Uint();
  // Little-endian.
  uint64_t Fixed(int size);
  // Appends to `out`, or skips if that is null. Memory grows only as the bytes really come.
  void Take(uint64_t size, std::string* out);
  void SkipString() { Take(Uint(), nullptr); }

  const TraceStream& stream() const { return *stream_; }

 private:
  bool Refill();

  std::unique_ptr<TraceStream> stream_;
  std::string_view rest_;
  uint64_t allowance_;  // How much more may be decompressed.
};

}  // namespace gltape::apitrace
