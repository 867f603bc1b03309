// Where the pixels of an image lie in a program's memory. OpenGL 1.5, section 3.6.4.
#pragma once

#include <cstdint>

#include "replay/gl/pixels/pixel_format.h"
#include "replay/gl/pixels/pixel_state.h"

namespace gltape::gl {

struct Extent {
  bool empty() const { return width <= 0 || height <= 0 || depth <= 0; }
  bool negative() const { return width < 0 || height < 0 || depth < 0; }
  uint64_t pixels() const;  // It stops at 2^56, which leaves room to count bytes.
  friend bool operator==(const Extent&, const Extent&) = default;

  int width = 0, height = 1, depth = 1;
};

struct Offset {
  int x = 0, y = 0, z = 0;
};

// Offsets saturate, so an absurd layout needs more bytes than any memory has.
struct PixelLayout {
  // Only with 3 `dimensions` do the settings for images count.
  PixelLayout(const PixelFormat& pixel_format, const PixelStorage& storage, Extent extent,
              int dimensions = 2);

  // The layout of a part, in the same memory.
  PixelLayout Part(Offset offset, Extent extent) const;
  // The same rows with no gaps between them.
  PixelLayout Compact() const;

  uint64_t RowOffset(int y, int z) const;
  uint64_t RowBytes() const;
  // From the program's pointer to the end of the last pixel.
  uint64_t Bytes() const;

  PixelFormat format;
  Extent size;
  bool swap_bytes, lsb_first;
  uint64_t start = 0, row_stride = 0, image_stride = 0;
  int first_bit = 0;  // Of a bitmap's row, in its first byte.
};

}  // namespace gltape::gl
