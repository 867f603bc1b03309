// Shortening two texts that are shown side by side.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace gltape {

// Each has at most `size` bytes, which is 16 or more, and keeps the place where they start to
// differ. So they read the same only if they are the same.
std::pair<std::string, std::string> ShortenedApart(std::string_view a, std::string_view b,
                                                   size_t size);

}  // namespace gltape
