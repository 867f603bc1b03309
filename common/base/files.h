// Files, with errors that name the path and the cause.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/statusor.h"

namespace gltape {

// "cannot ACTION PATH: " and what errno says.
absl::Status FileError(std::string_view action, std::string_view path);

class Descriptor {
 public:
  explicit Descriptor(int fd) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  ~Descriptor();

  int get() const { return fd_; }

 private:
  int fd_;
};

inline constexpr char kStandardInput[] = "-";

// Whether InputFile takes `path` for a stream, which can be read only once.
bool IsStream(const std::string& path);

class Spool;

// A regular file, a pipe or kStandardInput, read at any offset.
class InputFile {
 public:
  // If a writer holds the file's lock, gives it a moment to finish.
  static absl::StatusOr<InputFile> Open(const std::string& path);

  // Shorter than `size` at the end of the file, or where the disk fails.
  std::string Read(uint64_t offset, size_t size) const;

  const std::string& path() const { return path_; }
  // Waits for the end of a pipe.
  uint64_t size() const { return SizeUpTo(UINT64_MAX); }
  uint64_t SizeUpTo(uint64_t limit) const;
  // Not OK if a pipe seems shorter than it is, since its bytes could not be read or kept.
  absl::Status status() const;

 private:
  InputFile(Descriptor fd, std::string path, uint64_t size, Spool* spool = nullptr)
      : fd_(std::move(fd)), path_(std::move(path)), size_(size), spool_(spool) {}

  Descriptor fd_;
  std::string path_;
  uint64_t size_;
  Spool* spool_;  // For a stream, in place of the descriptor and the size.
};

// A file that takes its name only when it is whole. Until Commit, what had that name is untouched.
// A symbolic link is followed, and a device or a pipe is written to directly.
class OutputFile {
 public:
  static absl::StatusOr<OutputFile> Create(const std::string& path);
  OutputFile(OutputFile&& other) noexcept;
  ~OutputFile();

  int fd() const { return fd_.get(); }
  // Where it can be read until Commit. Empty for a device or a pipe.
  const std::string& draft() const { return draft_; }
  absl::Status Commit();

 private:
  OutputFile(Descriptor fd, std::string path, std::string draft, std::string draft_name)
      : fd_(std::move(fd)),
        path_(std::move(path)),
        draft_(std::move(draft)),
        draft_name_(std::move(draft_name)) {}

  Descriptor fd_;
  std::string path_, draft_;
  std::string draft_name_;  // Mostly it has none.
};

// Through an OutputFile.
absl::Status WriteFile(const std::string& path, std::string_view bytes);

// TMPDIR, or /tmp.
std::string TemporaryFolder();

// With its parents. It may exist already.
absl::Status MakeFolder(const std::string& path);

}  // namespace gltape
