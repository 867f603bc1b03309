// Writes a small tape with only what some frames need.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "common/range.h"
#include "common/tape_reader.h"
#include "replay/player/player.h"

namespace gltape::inspect {

struct TrimResult {
  TapeSummary tape;   // The new one.
  player::Gaps gaps;  // Of the original's replay.
};

// `frames` are some that the tape has pictures of. They keep their numbers. `path` is written only
// once a replay has shown that they are the same there, bit for bit.
absl::StatusOr<TrimResult> TrimTape(TapeReader& reader, const Range& frames,
                                    const std::string& path,
                                    const player::Progress& progress = nullptr);

}  // namespace gltape::inspect
