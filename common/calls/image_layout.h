// Where the pixels of an image lie in a program's memory. OpenGL 1.5, sections 3.6.4 and 4.3.2.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace gltape {

// The state of glPixelStore that moves pixels, for packing or for unpacking.
struct PixelStore {
  int alignment = 4;
  int row_length = 0;
  int skip_pixels = 0;
  int skip_rows = 0;
  int image_height = 0;  // These two apply only to 3D images.
  int skip_images = 0;
};

struct ImageDescription {
  int width = 0;
  int height = 1;
  int depth = 1;
  uint32_t format = 0;
  uint32_t type = 0;
};

// In bytes, from the pointer that the program passes.
struct ImageLayout {
  size_t RowOffset(size_t image, size_t row) const {
    return start + image * image_stride + row * row_stride;
  }
  // One past the last byte that GL touches. The last row has no padding.
  size_t End() const { return RowOffset(images - 1, rows - 1) + row_size; }
  bool HasGaps() const { return End() != images * rows * row_size || start != 0; }

  size_t start = 0;
  size_t row_size = 0, row_stride = 0, rows = 0;
  size_t image_stride = 0, images = 0;
};

// Nothing for an empty image, a format or type that is unknown, or a size beyond any memory.
std::optional<ImageLayout> LayOutImage(const ImageDescription& shape, const PixelStore& store);

}  // namespace gltape
