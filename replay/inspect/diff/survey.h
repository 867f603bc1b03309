// The first pass: both tapes played side by side, with their calls, pixels and state compared.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "replay/inspect/diff/diff.h"
#include "replay/inspect/diff/pixels.h"
#include "replay/inspect/diff/script.h"

namespace gltape::inspect {

// What clearing, drawing and hashing a frame costs at the least, in calls.
inline constexpr uint64_t kWorkOfFrame = 10'000;

struct Survey {
  struct DifferingFrame {
    uint64_t number = 0;
    bool failed = false;
    PixelDifference difference;
    std::array<uint64_t, 2> hashes{};
    std::array<Area, 2> sizes;
  };
  struct StateChange {
    report::Diff::Variable variable;
    Range frames;
  };

  std::array<TapeSummary, 2> tapes;
  std::array<player::Gaps, 2> gaps;
  Range wanted;             // The frames asked for that either tape has.
  bool is_partial = false;  // The others, and any calls after the last frame, do not count.
  uint64_t compared_frames = 0;
  Script script;
  std::vector<FrameFacts> frames;  // Of all that were played, for either tape.
  std::vector<DifferingFrame> differing;
  std::vector<StateChange> state;
  // Of the first frames that failed: as many as the options keep, and at least one.
  std::map<uint64_t, std::array<Shot, 2>> shots;
};

absl::StatusOr<Survey> SurveyTapes(const Readers& tapes, const DiffOptions& options);

}  // namespace gltape::inspect
