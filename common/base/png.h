// Frames as PNG files.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "absl/status/statusor.h"

namespace gltape {

// `pixels` has the bottom row first, and red in the low byte. Alpha is left out, as a window leaves
// it out.
absl::StatusOr<std::string> EncodePng(int width, int height, std::span<const uint32_t> pixels);

}  // namespace gltape
