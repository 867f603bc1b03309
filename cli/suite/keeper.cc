#include "cli/suite/keeper.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>

#include "cli/support/child.h"

namespace gltape::cli {
namespace {

// Returns the keeper's exit status.
int AwaitJob(pid_t worker, double seconds) {
  using Seconds = std::chrono::duration<double>;
  sigset_t news;
  sigemptyset(&news);
  sigaddset(&news, SIGCHLD);
  sigaddset(&news, SIGTERM);
  const auto deadline = std::chrono::steady_clock::now() + Seconds(seconds);
  for (;;) {
    int status = 0;
    for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
      if (ended == worker) return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    }
    const double left = Seconds(deadline - std::chrono::steady_clock::now()).count();
    if (left <= 0) return kKeeperTimedOut;
    const auto whole = static_cast<time_t>(left);
    const timespec patience = {whole, static_cast<long>((left - whole) * 1e9)};
    if (sigtimedwait(&news, nullptr, &patience) == SIGTERM) return SIGTERM;
  }
}

// No exception may unwind into the parent's half of the stack, whose destructors remove files.
[[noreturn]] void Keep(const Job& job, pid_t parent, int output, const sigset_t& mask) noexcept {
  setsid();
  prctl(PR_SET_NAME, "check-keeper");
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(SIGTERM);
  AdoptOrphans();
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  job.prepare();
  const pid_t worker = fork();
  if (worker == 0) {
    setsid();
    prctl(PR_SET_NAME, "gltape");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_SETMASK, &mask, nullptr);
    job.work();
    _exit(0);
  }
  const int status = worker < 0 ? SIGABRT : AwaitJob(worker, job.seconds);
  if (status == kKeeperTimedOut) job.note_time_out();
  EndDescendants();
  _exit(status);
}

}  // namespace

pid_t StartKeeper(const Job& job, int output, const sigset_t& mask) {
  sigset_t all, before;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, &before);
  std::fflush(nullptr);
  const pid_t parent = getpid(), keeper = fork();
  if (keeper == 0) Keep(job, parent, output, mask);
  sigprocmask(SIG_SETMASK, &before, nullptr);
  return keeper;
}

}  // namespace gltape::cli
