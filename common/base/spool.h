// What has come down a pipe, kept in a file with no name so that it can be read at any offset.
#pragma once

#include <cstdint>
#include <mutex>
#include <string>

#include "absl/status/statusor.h"
#include "common/base/files.h"

namespace gltape {

class Spool {
 public:
  // A pipe can be read only once, so whoever opens it again gets the same spool. That lasts as long
  // as the process. `path` may be kStandardInput.
  static absl::StatusOr<Spool*> Of(const std::string& path);

  Spool(std::string path, Descriptor source, Descriptor copy)
      : path_(std::move(path)), source_(std::move(source)), copy_(std::move(copy)) {}

  // Reads until it has `size` bytes or the pipe ends, and returns how many it has. It takes little
  // more than is asked for, so an endless stream can be refused by its start.
  uint64_t Fill(uint64_t size);
  int fd() const { return copy_.get(); }
  // Why Fill stopped early, if it did.
  absl::Status status();

 private:
  std::string path_;
  Descriptor source_, copy_;
  std::mutex mutex_;
  uint64_t size_ = 0;
  bool has_ended_ = false;
  absl::Status status_;
};

}  // namespace gltape
