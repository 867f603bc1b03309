// Between images in a program's memory and the renderer's words. OpenGL 1.5, sections 3.6.4 and
// 4.3.2. The memory must have the layout's Bytes().
#pragma once

#include <cstddef>

#include "replay/gl/pixels/pixel_layout.h"
#include "replay/gl/pixels/transfer.h"
#include "replay/raster/image.h"

namespace gltape::gl {

// Fills the part of `image` that starts at `offset`. `kind` is the layout's own, or kColor to look
// indexes up.
void Unpack(const PixelLayout& layout, const std::byte* memory, const Transfer& transfer,
            PixelKind kind, raster::Image& image, Offset offset = {});

// Non-zero where a bitmap has a 1.
raster::Image UnpackBitmap(const PixelLayout& layout, const std::byte* memory);

// `image` has the layout's size. Luminance is the sum of red, green and blue.
void Pack(const raster::Image& image, const Transfer& transfer, const PixelLayout& layout,
          std::byte* memory);

// Calls `visit(y, z)` for every row of an image.
template <typename Visitor>
void ForEachRow(Extent size, Visitor visit) {
  if (size.empty()) return;
  for (int z = 0; z < size.depth; ++z) {
    for (int y = 0; y < size.height; ++y) visit(y, z);
  }
}

inline Extent SizeOf(const raster::Image& image) {
  return {image.width, image.height, image.depth};
}

}  // namespace gltape::gl
