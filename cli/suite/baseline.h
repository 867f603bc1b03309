// Making and replacing the tapes that cases are held against.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace gltape::cli {

// Writes the calls of the tape `from`, up to the end of `last_frame`, as the tape `to`.
absl::Status WriteBaseline(const std::string& from, uint64_t last_frame, const std::string& to);

struct FileCopy {
  std::string from, to;
};

// Makes the folders, and replaces no file until every copy is whole beside its place.
absl::Status CopyAllOrNone(const std::vector<FileCopy>& copies);

}  // namespace gltape::cli
