// Many cases at once, each in a process of its own.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/suite/suite.h"
#include "cli/suite/workers.h"
#include "proto/check.pb.h"

namespace gltape::cli {

struct RunOptions {
  size_t jobs = 1;
  bool update = false;
  std::optional<std::string> out;  // The folder for the tapes of cases that fail.
  // Is told each result, in the order of the cases, as soon as it can be.
  std::function<void(const report::Check::Case&)> on_result;
};

// Runs those of `cases` that `indices` lists. Baselines change only once all have ended, and not
// at all after an interruption, which is an error.
absl::StatusOr<std::vector<report::Check::Case>> RunCases(const Suite& suite,
                                                          const std::vector<Case>& cases,
                                                          const std::vector<uint32_t>& indices,
                                                          const RunOptions& options,
                                                          const HeldSignals& signals);

}  // namespace gltape::cli
