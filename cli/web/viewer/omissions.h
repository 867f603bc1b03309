// What the budgets left out of a view, in words that both the page and the command use.
#pragma once

#include <string>
#include <vector>

#include "replay/inspect/view/view.h"

namespace gltape::cli {

// Each names the flag that brings the missing part in, if there is one.
std::vector<std::string> ListOmissions(const inspect::View& view);

}  // namespace gltape::cli
