// What the header of a tape says about its recording.
#pragma once

#include <optional>
#include <string>

#include "common/base/range.h"

namespace gltape {

// The OpenGL that a recorded program is shown.
struct Level {
  static constexpr char kAllFeatures[] = "all";  // Whatever the driver has.

  friend bool operator==(const Level&, const Level&) = default;

  std::string name = "1.5";
  bool refuses_newer_contexts = false;
};

// The frames of a trimmed tape, which keep their original numbers.
struct Trimming {
  Range kept;   // These have their pictures.
  Range whole;  // These have all their calls: the kept ones, and those whose drawing they need.
  // The kept frames also have what their other outputs need. A trim of format 1 did not see to
  // that.
  bool keeps_outputs = true;
};

// Its text is as the tape has it, and so not safe to print.
struct TapeHeader {
  std::string program;  // Its command line.
  Level level = {};
  std::optional<Trimming> trimming = {};
};

}  // namespace gltape
