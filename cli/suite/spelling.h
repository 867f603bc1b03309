// For "did you mean".
#pragma once

#include <span>
#include <string_view>

namespace gltape::cli {

// The choice that is the fewest edits from `word`, whatever its case. There is at least one.
std::string_view Nearest(std::string_view word, std::span<const std::string_view> choices);

}  // namespace gltape::cli
