// A temporary folder that is removed however this process ends.
#pragma once

#include <sys/types.h>

#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace gltape::cli {

// A process of its own removes it, once this one and all its forks that have not called exec are
// gone or done with it.
class Scratch {
 public:
  static absl::StatusOr<std::unique_ptr<Scratch>> Create();
  Scratch(const Scratch&) = delete;
  ~Scratch();

  // Absolute, and closed to other users.
  const std::string& path() const { return path_; }

 private:
  Scratch(std::string path, pid_t sweeper, int lifeline)
      : path_(std::move(path)), sweeper_(sweeper), lifeline_(lifeline) {}

  std::string path_;
  pid_t sweeper_;
  int lifeline_;
};

// With all that is in it.
void RemoveFolder(const std::string& path);

}  // namespace gltape::cli
