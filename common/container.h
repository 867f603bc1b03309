// The outer layer of a tape: a preamble, chunks and an index, in zstd's frames.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/call_info.h"
#include "common/files.h"

namespace gltape {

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
// What stands before a chunk's zstd frame. It leaves the offset out.
std::string EncodeChunkHead(const Chunk& chunk);
std::string EncodeIndex(std::span<const Chunk> chunks);

// Where a tape's chunks are.
struct Layout {
  uint32_t version = 0;
  std::vector<Chunk> chunks;
  Tally total;
  bool is_cut = false;  // It ends early, but cleanly or in the middle of a chunk.
  absl::Status damage;  // Why nothing after these chunks can be found, if that is not the cut.
};

// From the index, or from the heads of the chunks. Fails for what is no tape that we can read.
absl::StatusOr<Layout> ReadLayout(const InputFile& file);

// "FILE is damaged PLACE: WHAT".
absl::Status Damaged(const InputFile& file, std::string_view place, std::string_view what);

}  // namespace gltape
