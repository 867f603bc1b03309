#include "common/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "common/write_all.h"

namespace gltape {
namespace {

// A recorder's writer outlives its program by a moment, in which a script may already read.
void AwaitWriter(int fd) {
  constexpr int kTries = 500, kPauseMicroseconds = 10'000;
  for (int i = 0; i < kTries && flock(fd, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK; ++i) {
    usleep(kPauseMicroseconds);
  }
  flock(fd, LOCK_UN);
}

}  // namespace

absl::Status FileError(std::string_view action, std::string_view path) {
  const char* const cause = std::strerror(errno);
  return absl::UnavailableError(
      std::string("cannot ").append(action).append(" ").append(path).append(": ").append(cause));
}

Descriptor::~Descriptor() {
  if (fd_ >= 0) close(fd_);
}

absl::StatusOr<InputFile> InputFile::Open(const std::string& path) {
  // Without O_NONBLOCK, a named pipe would hang here.
  Descriptor fd(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (fd.get() < 0) return FileError("open", path);
  AwaitWriter(fd.get());
  struct stat facts {};
  if (fstat(fd.get(), &facts) != 0) return FileError("read", path);
  if (S_ISDIR(facts.st_mode)) return absl::InvalidArgumentError(path + " is a directory");
  if (!S_ISREG(facts.st_mode)) return absl::InvalidArgumentError(path + " is not a regular file");
  return InputFile(std::move(fd), path, facts.st_size);
}

std::string InputFile::Read(uint64_t offset, size_t size) const {
  std::string bytes(offset < size_ ? std::min<uint64_t>(size, size_ - offset) : 0, '\0');
  size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t got =
        pread(fd_.get(), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got == 0 || (got < 0 && errno != EINTR)) break;
    if (got > 0) done += got;
  }
  bytes.resize(done);
  return bytes;
}

absl::StatusOr<OutputFile> OutputFile::Create(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode)) {
    Descriptor fd(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (fd.get() < 0) return FileError("write", path);
    return OutputFile(std::move(fd), path, {});
  }
  char resolved[PATH_MAX];
  const std::string target = realpath(path.c_str(), resolved) != nullptr ? resolved : path;
  for (int attempt = 0;; ++attempt) {
    std::string draft = target + ".part" + std::to_string(attempt);
    Descriptor fd(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (fd.get() >= 0) return OutputFile(std::move(fd), target, std::move(draft));
    if (errno != EEXIST) return FileError("create", path);
  }
}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : OutputFile(std::move(other.fd_), std::move(other.path_), std::exchange(other.draft_, {})) {}

OutputFile::~OutputFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

absl::Status OutputFile::Commit() {
  if (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0)
    return FileError("write", path_);
  draft_.clear();
  return absl::OkStatus();
}

absl::Status WriteFile(const std::string& path, std::string_view bytes) {
  absl::StatusOr<OutputFile> file = OutputFile::Create(path);
  if (!file.ok()) return file.status();
  return WriteAll(file->fd(), bytes) ? file->Commit() : FileError("write", path);
}

absl::Status MakeFolder(const std::string& path) {
  for (size_t end = 0; end != std::string::npos;) {
    end = path.find('/', end + 1);
    if (mkdir(path.substr(0, end).c_str(), 0777) != 0 && errno != EEXIST) {
      return FileError("create the directory", path);
    }
  }
  return access((path + "/.").c_str(), W_OK) == 0 ? absl::OkStatus() : FileError("write to", path);
}

}  // namespace gltape
