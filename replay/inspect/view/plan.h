// Which frames a view shows, and which of them in detail.
#pragma once

#include <cstddef>

#include "replay/inspect/view/view.h"

namespace gltape::inspect {

// A view whose strip has only the frames' numbers and calls. It reads the tape, and rewinds it.
absl::StatusOr<View> PlanView(TapeReader& reader, const ViewOptions& options);

// Spreads a budget over work whose cost shows only afterwards. Some is free to spend at the start,
// and the rest comes free as the work goes on. Both arguments are shares, from 0 to 1.
constexpr bool IsOnPace(double spent, double done) {
  constexpr double kAdvance = 0.3;
  return spent < kAdvance + (1 - kAdvance) * done;
}

constexpr double Share(uint64_t part, uint64_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace gltape::inspect
