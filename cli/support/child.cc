#include "cli/support/child.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <optional>

#include "cli/support/launch.h"
#include "common/base/process_tree.h"

namespace gltape::cli {
namespace {

constexpr int kSignalledStatus = 128;

// If it returns from exec, the reason goes down the pipe.
[[noreturn]] void BecomeChild(const std::vector<std::string>& command, int complaints) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const std::string reason(Become(command).message());
  _exit(write(complaints, reason.data(), reason.size()) < 0 ? 2 : 1);
}

std::string ReadToEnd(int fd) {
  std::string text;
  char buffer[256];
  for (ssize_t count = 0; (count = read(fd, buffer, sizeof buffer)) > 0;)
    text.append(buffer, count);
  return text;
}

Ending EndingOf(int status) {
  if (!WIFSIGNALED(status)) return {WEXITSTATUS(status), 0};
  return {kSignalledStatus + WTERMSIG(status), WTERMSIG(status)};
}

Ending PassSignalsUntilEnd(pid_t child, const sigset_t& signals, const Attendant& keeps_waiting) {
  constexpr timespec kInterval = {0, 50'000'000};
  std::optional<Ending> ending;
  for (;;) {
    int status = 0;
    for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
      if (ended == child) ending = EndingOf(status);
    }
    if (ending && (ending->status != 0 || !keeps_waiting(true))) return *ending;
    if (!ending && !keeps_waiting(false)) {
      EndDescendants();
      return {};
    }
    siginfo_t info{};
    const int signal = sigtimedwait(&signals, &info, &kInterval);
    if (signal < 0 || signal == SIGCHLD) continue;
    if (ending) return {kSignalledStatus + signal, signal};
    // What the terminal sends, such as Ctrl-C, has reached the child too.
    if (info.si_code != SI_KERNEL && info.si_pid != child) kill(child, signal);
  }
}

void SignalDescendants(int signal, bool spares_writers) {
  for (const ProcessFacts& process : ProcessTree(getpid())) {
    if (process.pid == getpid() || (spares_writers && process.name == kWriterName)) continue;
    kill(process.pid, signal);
  }
}

// Reaps children until none is left, calling `urge` meanwhile. False if some outlast `patience`.
bool AwaitChildren(std::chrono::seconds patience, void (*urge)()) {
  constexpr int kPauseMicroseconds = 5000;
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (std::chrono::steady_clock::now() < deadline) {
    const pid_t ended = waitpid(-1, nullptr, WNOHANG);
    if (ended < 0) return true;
    if (ended > 0) continue;
    urge();
    usleep(kPauseMicroseconds);
  }
  return false;
}

}  // namespace

void AdoptOrphans() { prctl(PR_SET_CHILD_SUBREAPER, 1); }

void EndDescendants() {
  constexpr std::chrono::seconds kGrace(1), kWritersGrace(3);
  AdoptOrphans();
  // First so that a helper such as Xvfb can remove its socket.
  SignalDescendants(SIGTERM, /*spares_writers=*/true);
  if (AwaitChildren(kGrace, [] {})) return;
  if (AwaitChildren(kWritersGrace, [] { SignalDescendants(SIGKILL, /*spares_writers=*/true); }))
    return;
  AwaitChildren(kGrace, [] { SignalDescendants(SIGKILL, /*spares_writers=*/false); });
}

absl::StatusOr<Ending> RunChild(const std::vector<std::string>& command,
                                const Attendant& keeps_waiting) {
  int complaints[2];
  if (pipe2(complaints, O_CLOEXEC) != 0) return absl::ErrnoToStatus(errno, "cannot make a pipe");
  sigset_t signals, before;
  sigemptyset(&signals);
  for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM}) {
    sigaddset(&signals, signal);
  }
  const auto on_child = std::signal(SIGCHLD, SIG_DFL);  // Ignored, it would leave us no status.
  sigprocmask(SIG_BLOCK, &signals, &before);
  const pid_t child = fork();
  if (child < 0) return absl::ErrnoToStatus(errno, "cannot start a process");
  if (child == 0) {
    std::signal(SIGCHLD, on_child);
    sigprocmask(SIG_SETMASK, &before, nullptr);
    BecomeChild(command, complaints[1]);
  }
  close(complaints[1]);
  const std::string complaint = ReadToEnd(complaints[0]);
  close(complaints[0]);
  const Ending ending = PassSignalsUntilEnd(child, signals, keeps_waiting);
  if (!complaint.empty()) return absl::InvalidArgumentError(complaint);
  return ending;
}

}  // namespace gltape::cli
