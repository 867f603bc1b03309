// Runs jobs side by side, each in a process and session of its own, so that one may crash or hang
// without harm to the others, and all that it started can be ended.
#pragma once

#include <csignal>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace gltape::cli {

// While this lives, Ctrl-C and its like wait. They take effect when it ends, after the destructors
// of all that was made later.
class HeldSignals {
 public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  ~HeldSignals() { Release(); }

  // Whether one of them is waiting.
  bool Interrupted() const;
  void Release() const;
  const sigset_t& held() const { return held_; }

 private:
  sigset_t held_, before_;
};

struct Job {
  std::function<void()> work;  // Runs in the new process, with no standard input.
  double seconds = 0;          // Its time-out.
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
