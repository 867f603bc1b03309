// Why a pixel has its colour.
#pragma once

#include <cstdint>

#include "absl/status/statusor.h"
#include "proto/explain.pb.h"
#include "replay/player/player.h"

namespace gltape::inspect {

// The pixel counts from the top left. The reader is at the start of its tape.
absl::StatusOr<report::Explanation> ExplainPixel(TapeReader& reader, uint64_t frame, int x, int y,
                                                 const player::Progress& progress = nullptr);

}  // namespace gltape::inspect
