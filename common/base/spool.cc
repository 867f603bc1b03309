#include "common/base/spool.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <map>

#include "common/base/write_all.h"

namespace gltape {
namespace {

constexpr size_t kBlockSize = size_t{64} << 10;
constexpr int kWriterPatienceMilliseconds = 5000;

bool AwaitInput(int fd, int milliseconds) {
  pollfd input = {fd, POLLIN, 0};
  return TEMP_FAILURE_RETRY(poll(&input, 1, milliseconds)) > 0;
}

int CreateCopy() {
  const int fd = open(TemporaryFolder().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  return fd >= 0 ? fd : memfd_create("spool", MFD_CLOEXEC);
}

// A writer that is only slow makes a read fail with EAGAIN. tee() tells that, and takes nothing.
bool GetsWriter(int named_pipe) {
  int ends[2];
  if (AwaitInput(named_pipe, kWriterPatienceMilliseconds) || pipe2(ends, O_CLOEXEC) != 0) {
    return true;
  }
  const Descriptor read_end(ends[0]), write_end(ends[1]);
  return tee(named_pipe, write_end.get(), 1, SPLICE_F_NONBLOCK) != 0;
}

}  // namespace

absl::StatusOr<Spool*> Spool::Of(const std::string& path) {
  static std::mutex mutex;
  static auto& spools = *new std::map<std::pair<dev_t, ino_t>, Spool>;
  const std::lock_guard lock(mutex);
  const bool is_input = path == kStandardInput;
  struct stat facts {};
  if ((is_input ? fstat(STDIN_FILENO, &facts) : stat(path.c_str(), &facts)) != 0) {
    return FileError("read", path);
  }
  const std::pair key(facts.st_dev, facts.st_ino);
  if (const auto known = spools.find(key); known != spools.end()) return &known->second;
  if (is_input && isatty(STDIN_FILENO) != 0) {
    return absl::InvalidArgumentError("- means standard input, but that is a terminal");
  }
  Descriptor source(is_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                             : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (source.get() < 0) return FileError("open", path);
  if (!is_input && !GetsWriter(source.get())) {
    return absl::InvalidArgumentError(path +
                                      " is not a regular file but a pipe, to which nothing writes");
  }
  Descriptor copy(CreateCopy());
  if (copy.get() < 0) return FileError("keep a copy of", path);
  return &spools.try_emplace(key, path, std::move(source), std::move(copy)).first->second;
}

uint64_t Spool::Fill(uint64_t size) {
  const std::lock_guard lock(mutex_);
  while (size_ < size && !has_ended_ && status_.ok()) {
    char block[kBlockSize];
    const ssize_t count = read(source_.get(), block, sizeof block);
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) {
      AwaitInput(source_.get(), -1);
    } else if (count < 0) {
      status_ = FileError("read", path_);
    } else if (!WriteAll(copy_.get(), {block, static_cast<size_t>(count)})) {
      status_ = FileError("keep a copy of " + path_ + " in", TemporaryFolder());
    } else {
      size_ += count;
      has_ended_ = count == 0;
    }
  }
  return size_;
}

absl::Status Spool::status() {
  const std::lock_guard lock(mutex_);
  return status_;
}

}  // namespace gltape
