// Runs a program as if it were this process: signals sent to us reach it, and it dies with us.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace gltape::cli {

struct Ending {
  int status = 0;  // As a shell gives it: 128 + N after signal N.
  int signal = 0;
};

// Is asked many times a second whether to go on waiting. If it says no while the program runs, that
// is ended with all that it started, and counts as having given status 0. After an end with status
// 0, it may have us wait for what the program left running.
using Attendant = std::function<bool(bool has_ended)>;

// Fails if the program cannot be started.
absl::StatusOr<Ending> RunChild(
    const std::vector<std::string>& command,
    const Attendant& keeps_waiting = [](bool has_ended) { return !has_ended; });

// Orphans below this process become its children, and so stay within sight.
void AdoptOrphans();

// Ends every process below this one, by SIGTERM and then by SIGKILL, and reaps them. Writers are
// given time to complete their tapes.
void EndDescendants();

}  // namespace gltape::cli
