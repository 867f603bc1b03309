// Which calls of a tape some of its frames need.
#pragma once

#include <cstdint>
#include <set>
#include <utility>

#include "absl/status/statusor.h"
#include "common/base/range.h"
#include "common/tape/tape_reader.h"

namespace gltape::inspect {

struct Plan {
  // Known by their share groups and names.
  using Objects = std::set<std::pair<uint32_t, uint64_t>>;

  // Of the call at which the reader stands. Notes, the window system's calls and the ends of frames
  // always stay.
  bool Keeps(const TapeReader& reader) const;
  // The same for the run at which it stands.
  bool KeepsAllOfRun(const TapeReader& reader) const;
  bool KeepsAnyOfRun(const TapeReader& reader) const;

  Range whole;  // The frames that keep all their calls.
  Range calls;  // Those that stay in the other frames.
  Objects used;
};

struct PlanOptions {
  Range frames;  // Not empty. The calls after the tape's last frame count as one frame more.
  // Whether what a frame does not clear shows through its drawing.
  bool builds_on_pixels = false;
  Plan::Objects also_used = {};
};

// Reads the tape from its start, without drawing. If the history of its state grows past what
// memory should hold, the plan keeps everything up to the last frame.
absl::StatusOr<Plan> MakePlan(TapeReader& reader, const PlanOptions& options);

}  // namespace gltape::inspect
