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

// "frame 3" or "frames 3,12-119".
std::string FramesText(const std::string& frames);

// Causes first.
std::string DiffText(const report::Diff& diff, DiffStyle style = DiffStyle::kQuoted);

}  // namespace gltape::cli
