#include "cli/suite/workers.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <list>

#include "common/base/files.h"

namespace gltape::cli {
namespace {

constexpr int kInterruptions[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE};
constexpr size_t kOutputKept = 4096;

// A job, as seen from outside its keeper.
class Worker {
 public:
  Worker(size_t job, pid_t keeper, Descriptor output)
      : job_(job), keeper_(keeper), output_(std::move(output)) {}
  Worker(const Worker&) = delete;
  ~Worker() {
    AskToStop();
    if (keeper_ != 0) waitpid(keeper_, nullptr, 0);
  }

  size_t job() const { return job_; }
  pollfd output() const { return {output_is_open_ ? output_.get() : -1, POLLIN, 0}; }
  const JobEnding& ending() const { return ending_; }

  void AskToStop() const {
    if (keeper_ != 0) kill(keeper_, SIGTERM);
  }

  // Takes in its output. True once it is over.
  bool Attend() {
    int status = 0;
    const bool is_over = waitpid(keeper_, &status, WNOHANG) != 0;
    ReadOutput();
    if (!is_over) return false;
    keeper_ = 0;
    ending_.timed_out = WIFEXITED(status) && WEXITSTATUS(status) == kKeeperTimedOut;
    if (!ending_.timed_out)
      ending_.signal = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
    return true;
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
  pid_t keeper_;
  Descriptor output_;
  bool output_is_open_ = true;
  JobEnding ending_;
};

absl::Status Start(const std::vector<Job>& jobs, size_t number, const HeldSignals& signals,
                   std::list<Worker>& workers) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return FileError("make", "a pipe");
  Descriptor read_end(ends[0]);
  const Descriptor write_end(ends[1]);
  fcntl(read_end.get(), F_SETFL, O_NONBLOCK);
  const pid_t keeper = StartKeeper(jobs[number], write_end.get(), signals.before());
  if (keeper < 0) return FileError("start", "a process");
  workers.emplace_back(number, keeper, std::move(read_end));
  return absl::OkStatus();
}

// Returns when there is output, a worker has ended, or `interruptions` is set.
void AwaitEvent(const std::list<Worker>& workers, int endings, int interruptions) {
  std::vector<pollfd> sources = {{endings, POLLIN, 0}, {interruptions, POLLIN, 0}};
  for (const Worker& worker : workers) sources.push_back(worker.output());
  poll(sources.data(), sources.size(), -1);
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

HeldSignals::~HeldSignals() { sigprocmask(SIG_SETMASK, &before_, nullptr); }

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
      on_end(worker.job(), worker.ending());
      return true;
    });
  }
  for (const Worker& worker : workers) worker.AskToStop();
  while (!workers.empty()) {
    AwaitEvent(workers, endings.get(), -1);
    workers.remove_if([](Worker& worker) { return worker.Attend(); });
  }
  return absl::OkStatus();
}

}  // namespace gltape::cli
