// Compares two tapes, and works back from the pixels that changed to the calls that changed them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/base/range.h"
#include "proto/diff.pb.h"
#include "replay/inspect/common/tolerance.h"
#include "replay/player/player.h"
#include "replay/raster/image.h"

namespace gltape::inspect {

struct DiffOptions {
  // By default all, but those that a tape was trimmed of. One of them that either tape has and the
  // other lacks is a failure. `last` is each drawable's last frame, whatever its number.
  std::optional<Range> frames;
  Tolerance tolerance;
  bool fail_on_calls = false, fail_on_state = false;
  // How many failed frames to keep the images of: those of the causes first, then the earliest.
  size_t kept_images = 0;
  int threads = 0;  // For each replay; 0 for one a core.
  player::Progress progress;
};

struct FrameImages {
  uint64_t frame = 0;
  raster::Image before, after;
  // Of the larger size: 1 where a pixel has changed, and otherwise 0.
  raster::Image changed;
  uint32_t output = 0;  // As in player::OutputInfo.
  std::string label = {};
};

struct DiffResult {
  report::Diff report;
  std::vector<FrameImages> images;  // By frame.
  std::vector<Area> ignored = {};   // As in the options.
  // Of the outputs that were compared: those that have a witness only in the tape after, and those
  // that have none there.
  uint64_t newly_witnessed = 0, unwitnessed = 0;
  uint64_t uncompared = 0;  // Outputs that the tape before has no means to vouch for.
  bool is_flat = false;     // Each of them is of one colour.
};

// Fails for a tape that is unreadable, damaged or past a limit. Several may run at once.
absl::StatusOr<DiffResult> DiffTapes(const std::string& before, const std::string& after,
                                     const DiffOptions& options = {});

}  // namespace gltape::inspect
