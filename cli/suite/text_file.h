// Text files as editors and shells on any system save them.
#pragma once

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"

namespace gltape::cli {

// Reads UTF-8, UTF-16 or UTF-32, with any line ends. Returns UTF-8 with LF and no byte-order mark.
absl::StatusOr<std::string> ReadTextFile(const std::string& path, uint64_t max_megabytes);

}  // namespace gltape::cli
