// Runs a program as if it were this process: signals sent to us reach it, and it dies with us.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace gltape::cli {

struct Ending {
  int status = 0;  // As a shell gives it: 128 + N after signal N.
  int signal = 0;
};

// Fails if the program cannot be started.
absl::StatusOr<Ending> RunChild(const std::vector<std::string>& command);

}  // namespace gltape::cli
