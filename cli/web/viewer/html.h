// The page of `gltape view`.
#pragma once

#include <string>
#include <vector>

#include "replay/inspect/view/view.h"

namespace gltape::cli {

// `gaps` and `omissions` are sentences to show at the top.
absl::StatusOr<std::string> ViewerPage(const TapeSummary& tape, const inspect::View& view,
                                       const std::vector<std::string>& gaps,
                                       const std::vector<std::string>& omissions);

}  // namespace gltape::cli
