#include "cli/child.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "cli/launch.h"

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

Ending PassSignalsUntilEnd(pid_t child, const sigset_t& signals) {
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    siginfo_t info{};
    const int signal = sigwaitinfo(&signals, &info);
    // What the terminal sends, such as Ctrl-C, has reached the child too.
    if (signal > 0 && signal != SIGCHLD && info.si_code != SI_KERNEL && info.si_pid != child) {
      kill(child, signal);
    }
  }
  if (!WIFSIGNALED(status)) return {WEXITSTATUS(status), 0};
  return {kSignalledStatus + WTERMSIG(status), WTERMSIG(status)};
}

}  // namespace

absl::StatusOr<Ending> RunChild(const std::vector<std::string>& command) {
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
  const Ending ending = PassSignalsUntilEnd(child, signals);
  if (!complaint.empty()) return absl::InvalidArgumentError(complaint);
  return ending;
}

}  // namespace gltape::cli
