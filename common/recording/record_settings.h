// The settings of a recording. Each flag of `gltape record` reaches libgltape.so as an environment
// variable, which a user may also set by hand.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/base/range.h"
#include "common/tape/tape_header.h"

namespace gltape {

namespace variables {

inline constexpr char kOutput[] = "GLTAPE_OUTPUT";
inline constexpr char kFrames[] = "GLTAPE_FRAMES";
inline constexpr char kSnapshots[] = "GLTAPE_SNAPSHOTS";
inline constexpr char kLevel[] = "GLTAPE_GL";
inline constexpr char kUntil[] = "GLTAPE_UNTIL";
// Switches: off if unset, empty or 0.
inline constexpr char kDeterministic[] = "GLTAPE_DETERMINISTIC";
inline constexpr char kAllFeatures[] = "GLTAPE_ALL_FEATURES";
inline constexpr char kForce[] = "GLTAPE_FORCE";

// Internal: the FileIdentity of the one file that GLTAPE_FORCE may replace, so that the second
// drawing process of a script leaves the first one's tape alone.
inline constexpr char kReplaces[] = "GLTAPE_REPLACES";
// Internal: where `gltape record` listens, as tape_news.h has it.
inline constexpr char kRecorder[] = "GLTAPE_RECORDER";
// Internal, a switch: leaves out the window-system calls that format 1 lacks, so that frames have
// the numbers that they have in a baseline of that format. --deterministic then also shows the
// program just what it did when that baseline was made.
inline constexpr char kAsFormat1[] = "GLTAPE_AS_FORMAT_1";

}  // namespace variables

struct RecordSettings {
  // Without GLTAPE_OUTPUT, the tape is named after `program`.
  static RecordSettings FromEnvironment(std::string_view program);

  std::string output;   // An absolute path.
  uint64_t frames = 0;  // 0 for no limit.
  Range snapshots;
  Level level;
  bool until_idle = false;
  bool deterministic = false;
  bool all_features = false;
  bool force = false;
  bool as_format_1 = false;
  std::string mistake;  // What is wrong with a value, which then has no effect.
};

// Where a process records when `output` is taken: NAME.1.gltape, NAME.2.gltape and so on.
std::string NumberedTape(std::string output, int number);

// Differs between two files that have had the same path. Empty unless `path` is a regular file.
std::string FileIdentity(const std::string& path);

}  // namespace gltape
