// Why a pixel has its colour.
#pragma once

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "proto/explain.pb.h"
#include "replay/player/player.h"

namespace gltape::inspect {

struct Question {
  uint64_t frame = 0;
  int x = 0, y = 0;  // From the output's top left.
  // By default the frame's own picture or, if it has none, its last output.
  std::optional<uint32_t> output = {};
};

// The reader is at the start of its tape.
absl::StatusOr<report::Explanation> ExplainPixel(TapeReader& reader, const Question& question,
                                                 const player::Progress& progress = nullptr);

}  // namespace gltape::inspect
