#include "capture/transport/tape_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "capture/process/process.h"
#include "common/base/draft.h"

namespace gltape::capture {
namespace {

constexpr mode_t kAnyoneMayReadAndWrite = 0666;

int CreateNew(const std::string& path) {
  const int fd =
      open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kAnyoneMayReadAndWrite);
  if (fd >= 0) flock(fd, LOCK_EX);
  return fd;
}

// Readers hold a shared lock for an instant. Only a writer holds one that excludes another.
bool IsTakenByWriter(int fd) {
  constexpr int kTries = 100, kPauseMicroseconds = 1000;
  for (int i = 0; i < kTries && flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; ++i) {
    if (flock(fd, LOCK_SH | LOCK_NB) != 0) return true;
    flock(fd, LOCK_UN);
    usleep(kPauseMicroseconds);
  }
  return false;
}

// Whether this process is the one to replace the file at `file.path`.
bool ClaimOldTape(const std::string& identity, TapeFile& file) {
  if (identity.empty() || identity != FileIdentity(file.path)) return false;
  const int old = open(file.path.c_str(), O_RDONLY | O_CLOEXEC);
  if (old >= 0 && (IsTakenByWriter(old) || identity != FileIdentity(file.path))) {
    close(old);
    return false;
  }
  file.old_fd = old;
  return true;
}

}  // namespace

TapeFile CreateTapeFile() {
  const auto& process = Lasting<Process>();
  TapeFile file;
  const std::string& wanted = process.settings.output;
  file.path = wanted;
  struct stat facts {};
  if (stat(wanted.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode)) {
    file.fd = open(wanted.c_str(), O_WRONLY | O_CLOEXEC);  // A pipe or a device loses nothing.
    return file;
  }
  file.is_draft = ClaimOldTape(process.replaces, file);
  file.fd = file.is_draft ? CreateDraft(wanted, file.draft_name) : CreateNew(wanted);
  for (int number = 1; file.fd < 0 && errno == EEXIST; ++number) {
    file.path = NumberedTape(wanted, number);
    file.fd = CreateNew(file.path);
  }
  if (file.fd >= 0 && file.path != wanted) {
    Warn(wanted + " exists, so " + program_invocation_short_name + " is recorded to " + file.path);
  }
  return file;
}

}  // namespace gltape::capture
