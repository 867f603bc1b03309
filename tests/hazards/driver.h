// The driver of the hazard programs: it runs one plain, runs it recorded, replays the tape, and
// compares output, exit status and pixels.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/support/programs.h"

namespace gltape::testing {

using Words = std::vector<std::string>;

// What a test needs to know of a tape.
struct TapeFacts {
  uint64_t frames = 0;
  bool is_cut = false;
  // Like "glDrawArrays 7 0 4 +32 unfinished": scalars as their bits, the bytes behind a pointer in
  // brackets, and those of each region after a plus.
  Words calls;
};

class HazardTest : public ::testing::Test {
 protected:
  static Words Program(const std::string& name, const std::string& argument = "");
  static Words Hazard(const std::string& name, const std::string& argument = "");
  static Words Script(const std::string& script, const Words& arguments);
  static std::string Library();

  std::string Tape() const { return folder_ / "t.gltape"; }
  Words RecordCommand(const Words& command, const Words& flags = {}) const;
  Outcome Record(const Words& command, const Words& flags = {}) const;
  // With LD_PRELOAD set by hand.
  Outcome Preload(const Words& command, const Words& environment = {}) const;
  Outcome Replay() const;

  // The whole round. Returns the recorded run's outcome.
  Outcome ExpectFaithful(const Words& command) const;

  static TapeFacts Read(const std::string& path);
  TapeFacts Read() const { return Read(Tape()); }

  ScratchFolder folder_;

 private:
  void ExpectSamePixels() const;

  Xvfb server_{{"-screen", "0", "320x240x24"}};
};

}  // namespace gltape::testing
