#include "cli/suite/workers.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <list>

#include "common/files.h"

namespace gltape::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kInterruptions[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE};
constexpr size_t kOutputKept = 4096;
// Between SIGTERM and SIGKILL, so that a helper such as Xvfb can remove its lock.
constexpr std::chrono::seconds kGrace(1);

// The whole session, as `timeout` and shells put their children in other process groups.
void SignalSession(pid_t leader, int signal) {
  kill(leader, signal);  // It may not have made its session yet.
  kill(-leader, signal);
  DIR* const processes = opendir("/proc");
  if (processes == nullptr) return;
  while (const dirent* entry = readdir(processes)) {
    const pid_t pid = std::atoi(entry->d_name);
    if (pid <= 0 || getsid(pid) != leader) continue;
    if (const pid_t group = getpgid(pid); group > 0 && group != leader) kill(-group, signal);
  }
  closedir(processes);
}

// No exception may unwind into the parent's half of the stack, whose destructors remove files.
[[noreturn]] void BecomeWorker(const Job& job, int output, const HeldSignals& signals) noexcept {
  setsid();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  signals.Release();
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  job.work();
  _exit(0);
}

class Worker {
 public:
  Worker(size_t job, pid_t pid, Descriptor output, double seconds)
      : job_(job),
        pid_(pid),
        output_(std::move(output)),
        deadline_(Clock::now() +
                  std::chrono::ceil<Clock::duration>(std::chrono::duration<double>(seconds))) {}
  Worker(const Worker&) = delete;
  ~Worker() { Reap(); }

  size_t job() const { return job_; }
  Clock::time_point deadline() const { return deadline_; }
  pollfd output() const { return {output_is_open_ ? output_.get() : -1, POLLIN, 0}; }

  void AskToStop() {
    if (std::exchange(is_stopping_, true)) return;
    SignalSession(pid_, SIGTERM);
    deadline_ = Clock::now() + kGrace;
  }

  // Takes in its output, and keeps its deadline. True once it is over.
  bool Attend() {
    ReadOutput();
    // Left unreaped, it keeps its number from being given to a stranger before we signal it.
    siginfo_t info{};
    waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT);
    if (info.si_pid != 0) return true;
    if (Clock::now() < deadline_) return false;
    if (is_stopping_) return true;
    ending_.timed_out = true;
    AskToStop();
    return false;
  }

  const JobEnding& Reap() {
    if (pid_ == 0) return ending_;
    SignalSession(pid_, SIGKILL);
    int status = 0;
    waitpid(std::exchange(pid_, 0), &status, 0);
    ending_.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    ReadOutput();
    return ending_;
  }

 private:
  // One read, as large as a pipe, so that a flood of output cannot hold up the other jobs.
  void ReadOutput() {
    char buffer[1 << 16];
    const ssize_t count = read(output_.get(), buffer, sizeof buffer);
    output_is_open_ = count != 0;
    if (count <= 0) return;
    std::string& text = ending_.output.append(buffer, count);
    text.erase(0, text.size() - std::min(text.size(), kOutputKept));
  }

  size_t job_;
  pid_t pid_;
  Descriptor output_;
  Clock::time_point deadline_;
  bool output_is_open_ = true, is_stopping_ = false;
  JobEnding ending_;
};

absl::Status Start(const std::vector<Job>& jobs, size_t number, const HeldSignals& signals,
                   std::list<Worker>& workers) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return FileError("make", "a pipe");
  Descriptor read_end(ends[0]);
  const Descriptor write_end(ends[1]);
  fcntl(read_end.get(), F_SETFL, O_NONBLOCK);
  std::fflush(nullptr);
  const pid_t pid = fork();
  if (pid < 0) return FileError("start", "a process");
  if (pid == 0) BecomeWorker(jobs[number], write_end.get(), signals);
  workers.emplace_back(number, pid, std::move(read_end), jobs[number].seconds);
  return absl::OkStatus();
}

// Returns when there is output, a worker has ended, a deadline has come, or `interruptions` is set.
void AwaitEvent(const std::list<Worker>& workers, int endings, int interruptions) {
  std::vector<pollfd> sources = {{endings, POLLIN, 0}, {interruptions, POLLIN, 0}};
  Clock::duration wait = std::chrono::hours(1);
  for (const Worker& worker : workers) {
    sources.push_back(worker.output());
    wait = std::min(wait, worker.deadline() - Clock::now());
  }
  wait = std::max(wait, Clock::duration::zero());
  poll(sources.data(), sources.size(), std::chrono::ceil<std::chrono::milliseconds>(wait).count());
  for (signalfd_siginfo taken; read(endings, &taken, sizeof taken) > 0;) {
  }
}

sigset_t OnlyChildSignal() {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGCHLD);
  return set;
}

}  // namespace

HeldSignals::HeldSignals() : held_(OnlyChildSignal()) {
  std::signal(SIGCHLD, SIG_DFL);  // Ignored, it would leave us no status.
  for (const int signal : kInterruptions) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&held_, signal);  // As under nohup.
  }
  sigprocmask(SIG_BLOCK, &held_, &before_);
}

bool HeldSignals::Interrupted() const {
  sigset_t waiting;
  sigpending(&waiting);
  return std::ranges::any_of(kInterruptions,
                             [&](int signal) { return sigismember(&waiting, signal) == 1; });
}

void HeldSignals::Release() const { sigprocmask(SIG_SETMASK, &before_, nullptr); }

absl::Status RunJobs(const std::vector<Job>& jobs, size_t width, const HeldSignals& signals,
                     const std::function<void(size_t job, const JobEnding&)>& on_end) {
  const sigset_t child_signal = OnlyChildSignal();
  const Descriptor endings(signalfd(-1, &child_signal, SFD_CLOEXEC | SFD_NONBLOCK));
  // Polled but never read, so that the signal stays waiting.
  const Descriptor interruptions(signalfd(-1, &signals.held(), SFD_CLOEXEC));
  if (endings.get() < 0 || interruptions.get() < 0) return FileError("watch", "signals");

  std::list<Worker> workers;
  for (size_t next = 0; (next < jobs.size() || !workers.empty()) && !signals.Interrupted();) {
    while (next < jobs.size() && workers.size() < width) {
      if (absl::Status status = Start(jobs, next++, signals, workers); !status.ok()) return status;
    }
    AwaitEvent(workers, endings.get(), interruptions.get());
    workers.remove_if([&](Worker& worker) {
      if (!worker.Attend()) return false;
      on_end(worker.job(), worker.Reap());
      return true;
    });
  }
  for (Worker& worker : workers) worker.AskToStop();
  while (!workers.empty()) {
    AwaitEvent(workers, endings.get(), -1);
    workers.remove_if([](Worker& worker) { return worker.Attend(); });
  }
  return absl::OkStatus();
}

}  // namespace gltape::cli
