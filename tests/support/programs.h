// Running programs from a test. Nothing started here outlives the test's process.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace gltape::testing {

struct Outcome {
  int status = 0;  // As a shell gives it: 128 + N after signal N, 127 for a missing program.
  std::string out, err;
};

// Runs a command to its end. Each of `environment` is NAME=VALUE, or NAME alone to unset it.
Outcome RunProgram(const std::vector<std::string>& command,
                   const std::vector<std::string>& environment = {});

// The path of something built, such as "bin/gltape", "lib/libgltape.so" or "tests/bin/NAME".
std::string BuiltFile(const std::string& name);

// An X server of the test's own, so that tests can run in parallel. It is DISPLAY while it lives.
class Xvfb {
 public:
  explicit Xvfb(const std::vector<std::string>& options = {"-screen", "0", "1280x1024x24"});
  Xvfb(const Xvfb&) = delete;
  Xvfb& operator=(const Xvfb&) = delete;
  ~Xvfb();

 private:
  pid_t server_;
};

// An empty folder that is removed with all that is in it.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::string& path() const { return path_; }
  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

}  // namespace gltape::testing
