// A process that outlives `check`, even after SIGKILL, for just long enough to end what a job has
// started. It adopts the job's orphans, so a program cannot escape by setsid or as a daemon.
#pragma once

#include <sys/types.h>

#include <csignal>
#include <functional>

namespace gltape::cli {

struct Job {
  std::function<void()> prepare;        // Runs in the keeper, before the time starts.
  std::function<void()> work;           // Runs in a child of the keeper, in a session of its own.
  std::function<void()> note_time_out;  // Runs in the keeper, before it ends the job.
  double seconds = 0;                   // Its time-out.
};

// A keeper's exit status is this, or the signal that ended the job's process, or 0.
inline constexpr int kKeeperTimedOut = 124;

// Starts a keeper, whose job writes to `output` and has the signal mask `mask`. SIGTERM makes the
// keeper end the job early. Negative if it cannot be started.
pid_t StartKeeper(const Job& job, int output, const sigset_t& mask);

}  // namespace gltape::cli
