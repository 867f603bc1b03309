// Finds the chunks of a file that may be cut, damaged, or no tape at all.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "common/base/files.h"
#include "common/tape/container.h"

namespace gltape {

// Where a tape's chunks are.
struct TapeLayout {
  void Add(Chunk chunk);

  uint32_t version = 0;
  std::vector<Chunk> chunks;
  Tally total;
  bool is_cut = false;        // It ends early, but cleanly or in the middle of a chunk.
  std::optional<Chunk> torn;  // The one that the cut goes through, as its head describes it.
  absl::Status damage;  // Why nothing after these chunks can be found, if that is not the cut.
};

// From the index, or from the heads of the chunks. Fails for what is no tape that we can read.
absl::StatusOr<TapeLayout> ReadLayout(const InputFile& file);

// "FILE is damaged PLACE: WHAT".
absl::Status Damaged(const InputFile& file, std::string_view place, std::string_view what);

}  // namespace gltape
