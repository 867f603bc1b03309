// One row of an image in a program's memory, as plain numbers: the general way in and out.
// Colours and depths run from 0 (or -1) to 1; indexes and stencil values are as they are.
#pragma once

#include <cstddef>
#include <span>

#include "replay/gl/pixels/pixel_layout.h"

namespace gltape::gl {

void ReadComponents(const PixelLayout& layout, const std::byte* row, std::span<double> components);
// Colours and depths must be between 0 and 1. Indexes lose the bits that the type lacks.
void WriteComponents(const PixelLayout& layout, std::span<const double> components, std::byte* row);

}  // namespace gltape::gl
