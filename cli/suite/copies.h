// Replacing several files together.
#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"

namespace gltape::cli {

struct FileCopy {
  std::string from, to;
};

// Makes the folders, and replaces no file until every copy is whole beside its place.
absl::Status CopyAllOrNone(const std::vector<FileCopy>& copies);

}  // namespace gltape::cli
