#include "capture/transport/tape_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "capture/process.h"

namespace gltape::capture {
namespace {

constexpr mode_t kAnyoneMayReadAndWrite = 0666;

int CreateNew(const std::string& path) {
  const int fd =
      open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kAnyoneMayReadAndWrite);
  if (fd >= 0) flock(fd, LOCK_EX);
  return fd;
}

}  // namespace

int CreateTapeFile(std::string& path) {
  const auto& process = Lasting<Process>();
  const std::string& wanted = path = process.settings.output;
  struct stat file {};
  if (stat(wanted.c_str(), &file) == 0 && !S_ISREG(file.st_mode)) {
    return open(wanted.c_str(), O_WRONLY | O_CLOEXEC);  // A pipe or a device loses nothing.
  }
  if (!process.replaces.empty() && process.replaces == FileIdentity(wanted)) unlink(wanted.c_str());
  int fd = CreateNew(wanted);
  if (fd >= 0 || errno != EEXIST) return fd;
  for (int number = 1; fd < 0 && errno == EEXIST; ++number) {
    fd = CreateNew(path = NumberedTape(process.settings.output, number));
  }
  if (fd >= 0) {
    Warn(process.settings.output + " exists, so " + program_invocation_short_name +
         " is recorded to " + path);
  }
  return fd;
}

}  // namespace gltape::capture
