#include "capture/deterministic/process_id.h"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "capture/process/process.h"

namespace gltape::capture::deterministic {
namespace {

// Above Linux's highest, so that it is never another process's. A forked child gets the next.
constinit std::atomic<pid_t> shown_pid = 4'242'424;
constinit std::atomic<pid_t> forks = 0;

// A baseline of format 1 was made with only getpid and kill knowing the number.
bool OnlyKillKnows() { return Settings().as_format_1; }

// A negative one names the group that the process leads.
pid_t Real(pid_t id) { return id == shown_pid ? getpid() : id == -shown_pid ? -getpid() : id; }
pid_t Shown(pid_t id) { return id == getpid() ? shown_pid.load() : id; }

// A bit for each argument that is the id of a process or a thread.
unsigned IdArguments(long number) {
  switch (number) {
    case SYS_kill:
    case SYS_tkill:
    case SYS_rt_sigqueueinfo:
    case SYS_pidfd_open:
    case SYS_getpgid:
    case SYS_getsid:
    case SYS_prlimit64:
    case SYS_get_robust_list:
    case SYS_process_vm_readv:
    case SYS_process_vm_writev:
    case SYS_sched_getaffinity:
    case SYS_sched_setaffinity:
    case SYS_sched_getattr:
    case SYS_sched_setattr:
    case SYS_sched_getparam:
    case SYS_sched_setparam:
    case SYS_sched_getscheduler:
    case SYS_sched_setscheduler: return 0b01;
    case SYS_getpriority:
    case SYS_setpriority:
    case SYS_ioprio_get:
    case SYS_ioprio_set:
    case SYS_perf_event_open: return 0b10;
    case SYS_tgkill:
    case SYS_rt_tgsigqueueinfo:
    case SYS_setpgid:
    case SYS_kcmp: return 0b11;
    default: return 0;
  }
}

// A system call whose function in the C library does no more than pass its arguments on.
template <long kNumber>
long PassOn(long a, long b, long c, long d, long e, long f) {
  return SyscallWithShownPid(kNumber, {a, b, c, d, e, f});
}

int GetAffinity(pid_t id, size_t size, cpu_set_t* set) {
  return sched_getaffinity(Real(id), size, set);
}
int GetPriority(int kind, id_t id) { return getpriority(kind, Real(id)); }
int Sigqueue(pid_t id, int signal, sigval value) { return sigqueue(Real(id), signal, value); }
int Killpg(pid_t group, int signal) { return killpg(Real(group), signal); }
int Tcsetpgrp(int terminal, pid_t group) { return tcsetpgrp(terminal, Real(group)); }
int GetCpuClock(pid_t id, clockid_t* clock) { return clock_getcpuclockid(Real(id), clock); }

int CreateTimer(clockid_t clock, sigevent* event, timer_t* timer) {
  if (event == nullptr || event->sigev_notify != SIGEV_THREAD_ID) {
    return timer_create(clock, event, timer);
  }
  sigevent real = *event;
  real._sigev_un._tid = Real(real._sigev_un._tid);
  return timer_create(clock, &real, timer);
}

int Open(const char* path, int flags, mode_t mode) {
  return open(RealPath(path).get(), flags, mode);
}
int OpenAt(int folder, const char* path, int flags, mode_t mode) {
  return openat(folder, RealPath(path).get(), flags, mode);
}
DIR* OpenFolder(const char* path) { return opendir(RealPath(path).get()); }
int Access(const char* path, int mode) { return access(RealPath(path).get(), mode); }
int Stat(const char* path, struct stat* facts) { return stat(RealPath(path).get(), facts); }
char* Resolve(const char* path, char* out) { return realpath(RealPath(path).get(), out); }
ssize_t ReadLink(const char* path, char* out, size_t size) {
  return readlink(RealPath(path).get(), out, size);
}

}  // namespace

pid_t ShownPid() { return shown_pid; }

long SyscallWithShownPid(long number, std::array<long, 6> arguments) {
  auto& [a, b, c, d, e, f] = arguments;
  if (!OnlyKillKnows()) {
    if (number == SYS_getpid || number == SYS_gettid) return Shown(syscall(number));
    if ((IdArguments(number) & 0b01) != 0) a = Real(a);
    if ((IdArguments(number) & 0b10) != 0) b = Real(b);
  }
  return syscall(number, a, b, c, d, e, f);
}

RealPath::RealPath(const char* path) : path_(path) {
  if (path == nullptr || std::strncmp(path, "/proc/", std::strlen("/proc/")) != 0) return;
  const std::string shown = "/" + std::to_string(shown_pid);
  if (std::strstr(path, shown.c_str()) == nullptr || OnlyKillKnows()) return;
  changed_ = path;
  for (size_t at = 0; (at = changed_.find(shown, at)) != std::string::npos; ++at) {
    changed_.replace(at, shown.size(), "/" + std::to_string(getpid()));
  }
}

std::vector<Replacement> ProcessIdReplacements() {
  pthread_atfork([] { ++forks; }, nullptr, [] { shown_pid += forks.exchange(0); });
  const Replacement get_pid("getpid", ShownPid);
  const Replacement kill_pid(
      "kill", +[](pid_t id, int signal) { return kill(Real(id), signal); });
  if (OnlyKillKnows()) return {get_pid, kill_pid};
  return {get_pid,
          kill_pid,
          {"gettid", PassOn<SYS_gettid>},
          {"tgkill", PassOn<SYS_tgkill>},
          {"getpgid", PassOn<SYS_getpgid>},
          {"setpgid", PassOn<SYS_setpgid>},
          {"getsid", PassOn<SYS_getsid>},
          {"prlimit", PassOn<SYS_prlimit64>},
          {"prlimit64", PassOn<SYS_prlimit64>},
          {"pidfd_open", PassOn<SYS_pidfd_open>},
          {"process_vm_readv", PassOn<SYS_process_vm_readv>},
          {"setpriority", PassOn<SYS_setpriority>},
          {"sched_setaffinity", PassOn<SYS_sched_setaffinity>},
          {"sched_getparam", PassOn<SYS_sched_getparam>},
          {"sched_setparam", PassOn<SYS_sched_setparam>},
          {"sched_getscheduler", PassOn<SYS_sched_getscheduler>},
          {"sched_setscheduler", PassOn<SYS_sched_setscheduler>},
          {"sched_getaffinity", GetAffinity},
          {"getpriority", GetPriority},
          {"sigqueue", Sigqueue},
          {"killpg", Killpg},
          {"tcsetpgrp", Tcsetpgrp},
          {"clock_getcpuclockid", GetCpuClock},
          {"timer_create", CreateTimer},
          {"open", Open},
          {"open64", Open},
          {"__open_2", Open},
          {"__open64_2", Open},
          {"openat", OpenAt},
          {"openat64", OpenAt},
          {"opendir", OpenFolder},
          {"access", Access},
          {"stat", Stat},
          {"stat64", Stat},
          {"realpath", Resolve},
          {"readlink", ReadLink}};
}

}  // namespace gltape::capture::deterministic
