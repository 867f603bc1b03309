// From the TOML of a suite file to its cases.
#pragma once

#include <string>
#include <vector>

#include "cli/suite/suite.h"

namespace gltape::cli {

// There is at least one, and each has its defaults filled in. `path` is for messages.
absl::StatusOr<std::vector<Case>> ParseCases(const std::string& text, const std::string& path);

}  // namespace gltape::cli
