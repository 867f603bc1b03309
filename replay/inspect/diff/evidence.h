// How a guilty change comes to show: a pixel, the draw that treats it differently, and the state.
#pragma once

#include <array>
#include <optional>

#include "replay/inspect/diff/trials.h"

namespace gltape::inspect {

struct Evidence {
  report::Diff::Cause cause;                     // With its pixels, its state and its proof.
  std::array<std::optional<Position>, 2> draws;  // By side.
};

// From replays with and without the change, so all that differs in them is its doing.
Evidence GatherEvidence(Trials& trials, uint32_t change, const Changes& harmless, bool is_alone);

}  // namespace gltape::inspect
