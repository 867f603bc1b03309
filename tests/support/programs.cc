#include "tests/support/programs.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <system_error>

namespace gltape::testing {
namespace {

int Checked(int result, const char* what) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), what);
  return result;
}

pid_t Start(std::vector<std::string> command, std::vector<std::string> environment, int out,
            int err) {
  if (const pid_t child = Checked(fork(), "fork")) return child;
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(out, STDOUT_FILENO);
  dup2(err, STDERR_FILENO);
  for (std::string& setting : environment) putenv(setting.data());
  std::vector<char*> words(command.size() + 1);
  for (size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  execvp(words[0], words.data());
  perror(words[0]);
  _exit(127);
}

int Wait(pid_t child) {
  int status = 0;
  TEMP_FAILURE_RETRY(waitpid(child, &status, 0));
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

// Collects what a child writes. Unlike a pipe, it never fills up.
class Output {
 public:
  Output() : file_(Checked(memfd_create("output", MFD_CLOEXEC), "memfd_create")) {
    fcntl(file_, F_SETFL, O_APPEND);
  }
  ~Output() { close(file_); }

  int file() const { return file_; }
  std::string Text() const {
    std::string text(lseek(file_, 0, SEEK_END), '\0');
    text.resize(Checked(pread(file_, text.data(), text.size(), 0), "pread"));
    return text;
  }

 private:
  int file_;
};

}  // namespace

Outcome RunProgram(const std::vector<std::string>& command,
                   const std::vector<std::string>& environment) {
  const Output out, err;
  const int status = Wait(Start(command, environment, out.file(), err.file()));
  return {status, out.Text(), err.Text()};
}

std::string BuiltFile(const std::string& name) { return GLTAPE_BUILD_FOLDER "/" + name; }

Xvfb::Xvfb(const std::vector<std::string>& options) {
  // The server picks a free display, and prints its number once it takes connections.
  std::vector<std::string> command = {"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"};
  command.insert(command.end(), options.begin(), options.end());
  int ends[2];
  Checked(pipe2(ends, O_CLOEXEC), "pipe");
  const Output messages;
  server_ = Start(command, {}, ends[1], messages.file());
  close(ends[1]);
  std::string display = ":";
  for (char digit = 0; read(ends[0], &digit, 1) == 1 && digit != '\n';) display += digit;
  close(ends[0]);
  if (display == ":") throw std::runtime_error("Xvfb did not start: " + messages.Text());
  setenv("DISPLAY", display.c_str(), 1);
}

Xvfb::~Xvfb() {
  unsetenv("DISPLAY");
  kill(server_, SIGTERM);
  Wait(server_);
}

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "gltape-XXXXXX") {
  Checked(mkdtemp(path_.data()) ? 0 : -1, "mkdtemp");
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace gltape::testing
