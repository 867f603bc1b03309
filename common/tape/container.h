// The outer layer of a tape: a preamble, chunks and an index, in zstd's frames.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "common/calls/call.h"
#include "common/calls/call_info.h"

namespace gltape {

// zstd skips a frame that starts with one of these, and then its size.
enum class Magic : uint32_t {
  kPreamble = 0x184D2A50,
  kChunkHead = 0x184D2A51,
  kIndex = 0x184D2A52
};
inline constexpr size_t kFrameHead = 8;
inline constexpr size_t kFrameTail = 8;  // A checksum, and the size again.
inline constexpr std::string_view kSignature = "gltape\r\n";
inline constexpr size_t kPreambleSize = kFrameHead + kSignature.size() + 4;
inline constexpr uint32_t kIndexChunk = 1;  // The field of Index.

// How much a stretch of a tape holds.
struct Tally {
  void Count(Role role) {
    calls += role != Role::kNote;
    swaps += role == Role::kSwap;
    flushes += role == Role::kFlush;
  }
  Tally& operator+=(const Tally& other);
  friend bool operator==(const Tally&, const Tally&) = default;

  uint64_t calls = 0, swaps = 0, flushes = 0, definitions = 0;
};

// As Chunk in tape.proto.
struct Chunk {
  uint64_t offset = 0, compressed_size = 0, size = 0;
  Tally holds;
  Tally before;  // The sum of the chunks before it. Not stored.
};

std::string EncodePreamble();
std::string EncodeFrame(Magic magic, const std::string& message);
// What stands before a chunk's zstd frame. It leaves the offset out.
std::string EncodeChunkHead(const Chunk& chunk);
std::string EncodeIndex(std::span<const Chunk> chunks);

std::optional<Chunk> ParseChunk(Bytes message);

}  // namespace gltape
