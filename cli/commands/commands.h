// The commands, in the order of --help. Each has a file of its name that defines its function.
#pragma once

#include <memory>
#include <vector>

#include "cli/support/command.h"

namespace gltape::cli {

struct CommandEntry {
  const char* name;
  const char* summary;
  std::unique_ptr<Command> (*make)();
};

std::unique_ptr<Command> MakeRecord();
std::unique_ptr<Command> MakeRun();
std::unique_ptr<Command> MakeInfo();
std::unique_ptr<Command> MakeDump();
std::unique_ptr<Command> MakeReplay();
std::unique_ptr<Command> MakeState();
std::unique_ptr<Command> MakeVerify();
std::unique_ptr<Command> MakeDiff();
std::unique_ptr<Command> MakeExplain();
std::unique_ptr<Command> MakeView();
std::unique_ptr<Command> MakeCheck();
std::unique_ptr<Command> MakeMerge();
std::unique_ptr<Command> MakeTrim();
std::unique_ptr<Command> MakeImport();

inline std::vector<CommandEntry> Commands() {
  return {
      {"record", "Record a program's OpenGL calls to a tape", MakeRecord},
      {"run", "Run a program live on the reference renderer", MakeRun},
      {"info", "Show what a tape holds", MakeInfo},
      {"dump", "List a tape's calls, with the driver's answers", MakeDump},
      {"replay", "Draw a tape's frames, as PNG files or hashes", MakeReplay},
      {"state", "Show all of OpenGL's state at a frame or a call", MakeState},
      {"verify", "Hold the replay against what the driver answered", MakeVerify},
      {"diff", "Compare two tapes, and name the calls that changed pixels", MakeDiff},
      {"explain", "Show each draw that touched a pixel, and how it was lit", MakeExplain},
      {"view", "Make an HTML page for stepping through a tape's draws", MakeView},
      {"check", "Hold a suite of programs or tapes against their baselines", MakeCheck},
      {"merge", "Make one report from the results of shards", MakeMerge},
      {"trim", "Make a small tape with only what some frames need", MakeTrim},
      {"import", "Make a tape from one of apitrace's traces", MakeImport},
  };
}

}  // namespace gltape::cli
