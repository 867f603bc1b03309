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

// A regular file, read at any offset.
class InputFile {
 public:
  // If a writer holds the file's lock, gives it a moment to finish.
  static absl::StatusOr<InputFile> Open(const std::string& path);

  // Shorter than `size` at the end of the file, or where the disk fails.
  std::string Read(uint64_t offset, size_t size) const;

  const std::string& path() const { return path_; }
  uint64_t size() const { return size_; }

 private:
  InputFile(Descriptor fd, std::string path, uint64_t size)
      : fd_(std::move(fd)), path_(std::move(path)), size_(size) {}

  Descriptor fd_;
  std::string path_;
  uint64_t size_;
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
  OutputFile(Descriptor fd, std::string path, std::string draft)
      : fd_(std::move(fd)), path_(std::move(path)), draft_(std::move(draft)) {}

  Descriptor fd_;
  std::string path_, draft_;
};

// Through an OutputFile.
absl::Status WriteFile(const std::string& path, std::string_view bytes);

// With its parents. It may exist already.
absl::Status MakeFolder(const std::string& path);

}  // namespace gltape
