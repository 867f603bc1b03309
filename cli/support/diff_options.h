// The options of a diff as text, from flags or from a suite file.
#pragma once

#include <string_view>

#include "replay/inspect/diff/diff.h"

namespace gltape::cli {

// An error's message goes on from the option's name: "takes ..., not '...'".

// "X,Y,WIDTH,HEIGHT".
absl::StatusOr<inspect::Area> ParseArea(std::string_view text);
// A number, like "12", or a share, like "0.5%".
absl::Status ParseToleratedPixels(std::string_view text, inspect::Tolerance& tolerance);
// Any of "pixels", "calls" and "state", joined by commas. Pixels always fail.
absl::Status ParseFailOn(std::string_view text, inspect::DiffOptions& options);

}  // namespace gltape::cli
