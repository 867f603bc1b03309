#include "common/base/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "common/base/draft.h"
#include "common/base/spool.h"
#include "common/base/write_all.h"

namespace gltape {
namespace {

// A recorder's writer outlives its program by a moment, in which a script may already read. It may
// also put a new file in the place of the one that it has locked.
int OpenWhenWritten(const std::string& path) {
  constexpr int kTries = 500, kPauseMicroseconds = 10'000;
  // Without O_NONBLOCK, a device might hang here.
  constexpr int kFlags = O_RDONLY | O_CLOEXEC | O_NONBLOCK;
  if (const Descriptor file(open(path.c_str(), kFlags)); file.get() >= 0) {
    const auto is_locked = [&file] {
      return flock(file.get(), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    };
    for (int i = 0; i < kTries && is_locked(); ++i) usleep(kPauseMicroseconds);
  }
  return open(path.c_str(), kFlags);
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

bool IsStream(const std::string& path) {
  struct stat facts {};
  return path == kStandardInput || (stat(path.c_str(), &facts) == 0 && S_ISFIFO(facts.st_mode));
}

absl::StatusOr<InputFile> InputFile::Open(const std::string& path) {
  if (IsStream(path)) {
    const absl::StatusOr<Spool*> spool = Spool::Of(path);
    if (!spool.ok()) return spool.status();
    return InputFile(Descriptor(-1), path, 0, *spool);
  }
  Descriptor fd(OpenWhenWritten(path));
  if (fd.get() < 0) return FileError("open", path);
  struct stat facts {};
  if (fstat(fd.get(), &facts) != 0) return FileError("read", path);
  if (S_ISDIR(facts.st_mode)) return absl::InvalidArgumentError(path + " is a directory");
  if (!S_ISREG(facts.st_mode)) return absl::InvalidArgumentError(path + " is not a regular file");
  return InputFile(std::move(fd), path, facts.st_size);
}

std::string InputFile::Read(uint64_t offset, size_t size) const {
  const uint64_t end = SizeUpTo(offset + std::min<uint64_t>(size, UINT64_MAX - offset));
  const int fd = spool_ != nullptr ? spool_->fd() : fd_.get();
  std::string bytes(offset < end ? end - offset : 0, '\0');
  size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t got =
        pread(fd, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got == 0 || (got < 0 && errno != EINTR)) break;
    if (got > 0) done += got;
  }
  bytes.resize(done);
  return bytes;
}

uint64_t InputFile::SizeUpTo(uint64_t limit) const {
  return std::min(limit, spool_ != nullptr ? spool_->Fill(limit) : size_);
}

absl::Status InputFile::status() const {
  return spool_ != nullptr ? spool_->status() : absl::OkStatus();
}

absl::StatusOr<OutputFile> OutputFile::Create(const std::string& path) {
  struct stat facts {};
  const bool exists = stat(path.c_str(), &facts) == 0;
  // A draft with no name would not show these faults before Commit.
  if (!exists && (path.empty() || errno == ENAMETOOLONG)) return FileError("create", path);
  if (exists && !S_ISREG(facts.st_mode)) {
    Descriptor fd(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (fd.get() < 0) return FileError("write", path);
    return OutputFile(std::move(fd), path, {}, {});
  }
  char resolved[PATH_MAX];
  const std::string target = realpath(path.c_str(), resolved) != nullptr ? resolved : path;
  std::string name;
  Descriptor fd(CreateDraft(target, name));
  if (fd.get() < 0) return FileError("create", path);
  std::string draft = name.empty() ? PathOfDescriptor(fd.get()) : name;
  return OutputFile(std::move(fd), target, std::move(draft), std::move(name));
}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : OutputFile(std::move(other.fd_), std::move(other.path_), std::exchange(other.draft_, {}),
                 std::exchange(other.draft_name_, {})) {}

OutputFile::~OutputFile() {
  if (!draft_name_.empty()) unlink(draft_name_.c_str());
}

absl::Status OutputFile::Commit() {
  if (!draft_.empty() && !PublishDraft(fd_.get(), draft_name_, path_)) {
    return FileError("write", path_);
  }
  draft_.clear();
  draft_name_.clear();
  return absl::OkStatus();
}

absl::Status WriteFile(const std::string& path, std::string_view bytes) {
  absl::StatusOr<OutputFile> file = OutputFile::Create(path);
  if (!file.ok()) return file.status();
  return WriteAll(file->fd(), bytes) ? file->Commit() : FileError("write", path);
}

std::string TemporaryFolder() {
  const char* const variable = std::getenv("TMPDIR");
  return variable != nullptr && *variable != '\0' ? variable : "/tmp";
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
