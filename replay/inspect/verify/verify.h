// Compares a replay with every answer that the driver gave.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "replay/gl/system.h"
#include "replay/inspect/verify/departures.h"
#include "replay/player/output.h"
#include "replay/player/player.h"

namespace gltape::inspect {

inline constexpr size_t kMaxListedDifferences = 1000;

struct Finding {
  uint64_t frame = 0, call = 0;
  std::string call_text;  // With the driver's answer.
  std::string replay;
};

struct Verification {
  struct Known {
    uint64_t count = 0;
    Finding first;
  };

  uint64_t answers = 0;  // Compared, with snapshots.
  uint64_t snapshots = 0;
  uint64_t left_open = 0;  // Not compared, since OpenGL does not fix them.
  uint64_t difference_count = 0;
  std::vector<Finding> differences;  // The first of them.
  std::map<Departure, Known> deviations;
  RecordingDriver driver{};
  player::Gaps gaps;
  bool gaps_come_first = false;  // The replay lacked something before its first difference.
};

struct VerifyOptions {
  player::Progress progress;
  // Is shown each snapshot beside the replay's picture.
  std::function<void(const player::OutputInfo& output, const raster::Image& driver,
                     const raster::Image& replay)>
      show;
  gl::Limits limits = {};
};

absl::StatusOr<Verification> Verify(TapeReader& reader, const VerifyOptions& options = {});

}  // namespace gltape::inspect
