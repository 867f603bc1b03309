#include "capture/transport/spawn.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/auxv.h>
#include <sys/wait.h>

#include <csignal>
#include <string>
#include <vector>

#include "capture/process/libraries.h"
#include "capture/transport/shared_memory.h"

// clone() under the name that sanitizers and other preloaded libraries leave alone.
extern "C" int __clone(int (*function)(void*), void* stack, int flags, void* argument, ...);

namespace gltape::capture {
namespace {

constexpr size_t kStackSize = size_t{64} << 10;

// Both children borrow the program's memory while it waits, so they make only bare system calls.
// With no signal among the flags, none is sent when a child ends.
constexpr int kLikeVfork = CLONE_VM | CLONE_VFORK;

constexpr int kWriterFds = kWriterOldTapeFd - kWriterTapeFd + 1;

struct Launch {
  const char* const* arguments;
  int fds[kWriterFds];  // What the writer gets, from kWriterTapeFd on.
  std::byte* writer_stack;
};

void CloseFrom(int first) {
  if (syscall(SYS_close_range, first, ~0U, 0) == 0) return;
  constexpr int kUsualLimit = 1024;  // Linux before 5.9 has no close_range.
  for (int fd = first; fd < kUsualLimit; ++fd) syscall(SYS_close, fd);
}

int BecomeWriter(void* argument) {
  const Launch& launch = *static_cast<const Launch*>(argument);
  syscall(SYS_setsid);
  long spares[kWriterFds];
  for (int i = 0; i < kWriterFds; ++i) {
    const int fd = launch.fds[i];
    spares[i] = fd < 0 ? fd : syscall(SYS_fcntl, fd, F_DUPFD, kWriterTapeFd + kWriterFds);
  }
  for (int fd = 0; fd < kWriterTapeFd + kWriterFds; ++fd) syscall(SYS_close, fd);
  for (int i = 0; i < kWriterFds; ++i) syscall(SYS_dup3, spares[i], kWriterTapeFd + i, 0);
  CloseFrom(kWriterTapeFd + kWriterFds);
  const char* const no_environment[] = {nullptr};
  syscall(SYS_execve, launch.arguments[0], launch.arguments, no_environment);
  return 1;
}

// Ends at once, which leaves the writer an orphan.
int StartOrphan(void* argument) {
  __clone(BecomeWriter, static_cast<Launch*>(argument)->writer_stack, kLikeVfork, argument);
  return 0;
}

const char* DynamicLoader() {
  const uintptr_t base = getauxval(AT_BASE);  // 0 if the loader was itself run as the program.
  return base == 0 ? "/proc/self/exe" : LibraryAt(reinterpret_cast<void*>(base)).path;
}

}  // namespace

bool SpawnWriter(const char* library, int memory_id, int tape_fd, int news_fd, int old_tape_fd) {
  int ready[2];
  if (pipe2(ready, O_CLOEXEC) != 0) return false;
  const std::string id = std::to_string(memory_id);
  const char* const arguments[] = {DynamicLoader(), library, id.c_str(), nullptr};
  std::vector<std::byte> stacks(2 * kStackSize);
  Launch launch = {
      arguments, {tape_fd, ready[1], news_fd, old_tape_fd}, stacks.data() + kStackSize};

  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t child = __clone(StartOrphan, stacks.data() + stacks.size(), kLikeVfork, &launch);
  if (child > 0) waitpid(child, nullptr, __WCLONE);
  close(ready[1]);
  char byte = 0;
  const bool attached = read(ready[0], &byte, 1) == 1;
  close(ready[0]);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return attached;
}

}  // namespace gltape::capture
