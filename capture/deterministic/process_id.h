// A process id that is the same in every run, since programs seed with it. The first thread has the
// same number, as on Linux, and what takes an id or a path in /proc understands it.
#pragma once

#include <sys/types.h>

#include <array>
#include <string>
#include <vector>

#include "capture/deterministic/replacement.h"

namespace gltape::capture::deterministic {

std::vector<Replacement> ProcessIdReplacements();

pid_t ShownPid();

// syscall(), for a program that has the shown id.
long SyscallWithShownPid(long number, std::array<long, 6> arguments);

// A path with the real id in place of the shown one. It allocates only if there is one to replace.
class RealPath {
 public:
  explicit RealPath(const char* path);
  const char* get() const { return changed_.empty() ? path_ : changed_.c_str(); }

 private:
  const char* path_;
  std::string changed_;
};

}  // namespace gltape::capture::deterministic
