#include "common/calls/image_layout.h"

#include <GL/gl.h>

#include "common/calls/argument_sizes.h"

namespace gltape {
namespace {

int FormatComponents(GLenum format) {
  switch (format) {
    case GL_COLOR_INDEX:
    case GL_STENCIL_INDEX:
    case GL_DEPTH_COMPONENT:
    case GL_RED:
    case GL_GREEN:
    case GL_BLUE:
    case GL_ALPHA:
    case GL_LUMINANCE:
    case GL_INTENSITY:
    case GL_RED_INTEGER:
    case GL_GREEN_INTEGER:
    case GL_BLUE_INTEGER:
    case GL_ALPHA_INTEGER: return 1;
    case GL_LUMINANCE_ALPHA:
    case GL_DEPTH_STENCIL:
    case GL_RG:
    case GL_RG_INTEGER: return 2;
    case GL_RGB:
    case GL_BGR:
    case GL_RGB_INTEGER:
    case GL_BGR_INTEGER: return 3;
    case GL_RGBA:
    case GL_BGRA:
    case GL_ABGR_EXT:
    case GL_RGBA_INTEGER:
    case GL_BGRA_INTEGER: return 4;
    default: return 0;
  }
}

// The bits of a type that holds a whole pixel; 0 for the others.
int PackedBits(GLenum type) {
  switch (type) {
    case GL_BITMAP: return 1;
    case GL_UNSIGNED_BYTE_3_3_2:
    case GL_UNSIGNED_BYTE_2_3_3_REV: return 8;
    case GL_UNSIGNED_SHORT_5_6_5:
    case GL_UNSIGNED_SHORT_5_6_5_REV:
    case GL_UNSIGNED_SHORT_4_4_4_4:
    case GL_UNSIGNED_SHORT_4_4_4_4_REV:
    case GL_UNSIGNED_SHORT_5_5_5_1:
    case GL_UNSIGNED_SHORT_1_5_5_5_REV: return 16;
    case GL_UNSIGNED_INT_8_8_8_8:
    case GL_UNSIGNED_INT_8_8_8_8_REV:
    case GL_UNSIGNED_INT_10_10_10_2:
    case GL_UNSIGNED_INT_2_10_10_10_REV:
    case GL_UNSIGNED_INT_24_8:
    case GL_UNSIGNED_INT_10F_11F_11F_REV:
    case GL_UNSIGNED_INT_5_9_9_9_REV: return 32;
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV: return 64;
    default: return 0;
  }
}

size_t PixelBits(GLenum format, GLenum type) {
  if (FormatComponents(format) == 0) return 0;
  return PackedBits(type) != 0 ? PackedBits(type) : 8 * FormatComponents(format) * TypeSize(type);
}

size_t DivideUp(size_t size, size_t unit) { return (size + unit - 1) / unit; }

}  // namespace

std::optional<ImageLayout> LayOutImage(const ImageDescription& shape, const PixelStore& store) {
  const size_t bits = PixelBits(shape.format, shape.type);
  if (bits == 0 || shape.width <= 0 || shape.height <= 0 || shape.depth <= 0) return std::nullopt;
  if (store.alignment <= 0 || (store.skip_pixels | store.skip_rows | store.skip_images) < 0) {
    return std::nullopt;
  }
  const size_t row_length = store.row_length > 0 ? store.row_length : shape.width;
  const size_t image_height = store.image_height > 0 ? store.image_height : shape.height;
  const size_t skipped_bits = store.skip_pixels * bits;
  ImageLayout layout;
  layout.rows = shape.height;
  layout.images = shape.depth;
  layout.row_size = DivideUp(skipped_bits % 8 + shape.width * bits, 8);
  layout.row_stride = DivideUp(DivideUp(row_length * bits, 8), store.alignment) * store.alignment;

  constexpr double kBeyondMemory = 0x1p48;
  const double rows = (1.0 * store.skip_images + shape.depth) * static_cast<double>(image_height) +
                      store.skip_rows + shape.height;
  if (rows * static_cast<double>(layout.row_stride) > kBeyondMemory) return std::nullopt;
  layout.image_stride = image_height * layout.row_stride;
  layout.start = layout.RowOffset(store.skip_images, store.skip_rows) + skipped_bits / 8;
  return layout;
}

}  // namespace gltape
