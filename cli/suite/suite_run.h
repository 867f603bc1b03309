// Many cases at once, each in a process of its own.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/suite/suite.h"
#include "cli/suite/workers.h"
#include "cli/suite/x_server.h"
#include "proto/check.pb.h"

namespace gltape::cli {

struct RunOptions {
  size_t jobs = 1;
  bool update = false;
  std::optional<std::string> out;      // The folder for the tapes of cases that fail.
  std::optional<ScreenLayout> screen;  // With one, each case gets an X server of its own.
  std::string invocation;  // The command line that runs the suite, for a case's next step.
  // Is told each result, in the order of the cases, as soon as it is final.
  std::function<void(const report::Check::Case&)> on_result;
};

// Whether the case runs a command, and names no display for it.
bool NeedsDisplay(const Case& item);

// Runs those of `cases` that `indices` lists. Baselines change only once all have ended, and not
// at all after an interruption, which is an error.
absl::StatusOr<std::vector<report::Check::Case>> RunCases(const Suite& suite,
                                                          const std::vector<Case>& cases,
                                                          const std::vector<uint32_t>& indices,
                                                          const RunOptions& options,
                                                          const HeldSignals& signals);

}  // namespace gltape::cli
