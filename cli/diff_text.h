// A diff for a terminal.
#pragma once

#include <string>

#include "proto/diff.pb.h"

namespace gltape::cli {

// Causes first. It fits a screen, unless `all` asks for all that the report has.
std::string DiffText(const report::Diff& diff, bool all = false);

}  // namespace gltape::cli
