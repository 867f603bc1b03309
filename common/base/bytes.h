// A view of memory that somebody else owns.
#pragma once

#include <cstddef>
#include <span>

namespace gltape {

using Bytes = std::span<const std::byte>;

}  // namespace gltape
