// The quick way in and out, for the common layouts of colours.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "replay/gl/pixels/pixel_layout.h"

namespace gltape::gl {

using RowUnpacker = void (*)(const std::byte* row, std::span<uint32_t> words);
using RowPacker = void (*)(std::span<const uint32_t> words, std::byte* row);

// Null for a layout that has none. Each gives what the general way would.
RowUnpacker FindRowUnpacker(const PixelLayout& layout);
RowPacker FindRowPacker(const PixelLayout& layout);

}  // namespace gltape::gl
