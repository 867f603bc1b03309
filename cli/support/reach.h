// Programs that LD_PRELOAD does not reach. They would run unrecorded, and --frames would never end
// them.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <map>
#include <string>

#include "absl/status/status.h"

namespace gltape::cli {

// Refuses a set-ID program, found on PATH. A static one may be the launcher of one that is not.
absl::Status CheckReach(const std::string& program);

// Finds such programs among the processes below this one, while no tape has begun.
class ReachWatch {
 public:
  // An error once one that uses OpenGL has run for a while. Others, like sudo or ssh-agent, may be
  // only helpers, and so get a warning.
  absl::Status Look();

  // What kept the last one that was seen out of reach. Empty if there was none, or it has been
  // said.
  const std::string& suspicion() const { return suspicion_; }

 private:
  struct Suspect {
    std::chrono::steady_clock::time_point since = std::chrono::steady_clock::now();
    bool is_judged = false;
  };

  std::map<std::string, Suspect> suspects_;  // By process and program.
  std::string suspicion_;
};

}  // namespace gltape::cli
