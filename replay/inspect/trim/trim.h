// Writes a small tape with only what some frames need.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/base/range.h"
#include "common/tape/tape_reader.h"
#include "replay/inspect/common/tolerance.h"
#include "replay/player/player.h"

namespace gltape::inspect {

struct TrimResult {
  TapeSummary tape;   // The new one.
  player::Gaps gaps;  // Of the original's replay.
};

struct TrimOptions {
  Range frames;  // Some that the tape has pictures of. They keep their numbers.
  // For a baseline that is compared with this tolerance: a witness that tells no more than the
  // replay does gives way to its digest.
  std::optional<Tolerance> digests_for = {};
  player::Progress progress = nullptr;
};

// `path` is written only once a replay has shown that the frames' outputs are the same there, bit
// for bit.
absl::StatusOr<TrimResult> TrimTape(TapeReader& reader, const TrimOptions& options,
                                    const std::string& path);

}  // namespace gltape::inspect
