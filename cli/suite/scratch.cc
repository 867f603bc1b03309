#include "cli/suite/scratch.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "common/base/files.h"

namespace gltape::cli {
namespace {

[[noreturn]] void Sweep(const std::string& folder, int lifeline) noexcept {
  setsid();
  prctl(PR_SET_NAME, "check-sweeper");
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  dup2(lifeline, STDIN_FILENO);
  closefrom(STDOUT_FILENO);
  for (char byte = 0; read(STDIN_FILENO, &byte, 1) > 0;) {
  }
  RemoveFolder(folder);
  _exit(0);
}

}  // namespace

absl::StatusOr<std::unique_ptr<Scratch>> Scratch::Create() {
  const std::filesystem::path parent = std::filesystem::absolute(TemporaryFolder());
  std::string path = parent / "gltape-check-XXXXXX";
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return FileError("make", "a pipe");
  const Descriptor read_end(ends[0]);
  if (mkdtemp(path.data()) == nullptr) {
    const Descriptor unused(ends[1]);
    return FileError("make a folder in", parent.native());
  }
  const pid_t sweeper = fork();
  if (sweeper == 0) Sweep(path, read_end.get());
  return std::unique_ptr<Scratch>(new Scratch(path, sweeper, ends[1]));
}

Scratch::~Scratch() {
  RemoveFolder(path_);
  if (sweeper_ > 0 && kill(sweeper_, SIGKILL) == 0) waitpid(sweeper_, nullptr, 0);
  close(lifeline_);
}

void RemoveFolder(const std::string& path) {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

}  // namespace gltape::cli
