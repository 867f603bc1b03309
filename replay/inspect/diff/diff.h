// Compares two tapes, and works back from the pixels that changed to the calls that changed them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/range.h"
#include "proto/diff.pb.h"
#include "replay/player/player.h"
#include "replay/raster/image.h"

namespace gltape::inspect {

// Counted from the top left, as an image viewer does.
struct Area {
  int x = 0, y = 0, width = 0, height = 0;
};

// A frame fails if its changed pixels are more than both `pixels` and `share`.
struct Tolerance {
  int levels = 0;  // A pixel has changed if red, green or blue differs by more.
  uint64_t pixels = 0;
  double share = 0;  // From 0 to 1, of the pixels that are not ignored.
  std::vector<Area> ignored;
};

struct DiffOptions {
  // By default all, but those that a tape was trimmed of. One of them that either tape has and the
  // other lacks is a failure.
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
};

struct DiffResult {
  report::Diff report;
  std::vector<FrameImages> images;  // By frame.
};

// Fails for a tape that is unreadable, damaged or past a limit. Several may run at once.
absl::StatusOr<DiffResult> DiffTapes(const std::string& before, const std::string& after,
                                     const DiffOptions& options = {});

}  // namespace gltape::inspect
