// Runs jobs side by side, each under a keeper (keeper.h), so that one may crash or hang without
// harm to the others, and all that it started is ended.
#pragma once

#include <csignal>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "cli/suite/keeper.h"

namespace gltape::cli {

// While this lives, Ctrl-C and its like wait. They take effect when it ends, after the destructors
// of all that was made later.
class HeldSignals {
 public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  ~HeldSignals();

  // Whether one of them is waiting.
  bool Interrupted() const;
  const sigset_t& held() const { return held_; }
  const sigset_t& before() const { return before_; }

 private:
  sigset_t held_, before_;
};

struct JobEnding {
  bool timed_out = false;
  int signal = 0;      // That ended the job's own process.
  std::string output;  // The last few kilobytes of its standard output and error.
};

// Runs up to `width` jobs at once, and tells `on_end` of each as it ends. Returns early if
// interrupted. Leaves no process behind. The caller has no other thread.
absl::Status RunJobs(const std::vector<Job>& jobs, size_t width, const HeldSignals& signals,
                     const std::function<void(size_t job, const JobEnding&)>& on_end);

}  // namespace gltape::cli
