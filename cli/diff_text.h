// A diff for a terminal.
#pragma once

#include <string>

#include "proto/diff.pb.h"

namespace gltape::cli {

enum class DiffStyle {
  kQuoted,  // Fits a screen. For another command's report, so it names no flag of gltape diff.
  kBrief,   // The same, with the flags that tell more.
  kAll
};

// Causes first.
std::string DiffText(const report::Diff& diff, DiffStyle style = DiffStyle::kQuoted);

}  // namespace gltape::cli
