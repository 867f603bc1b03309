#include "replay/gl/pixels/pixel_layout.h"

#include <algorithm>

namespace gltape::gl {
namespace {

// base + count * stride, or the largest number.
uint64_t Advance(uint64_t base, uint64_t count, uint64_t stride) {
  uint64_t result = 0;
  const bool overflows = __builtin_mul_overflow(count, stride, &result) ||
                         __builtin_add_overflow(base, result, &result);
  return overflows ? UINT64_MAX : result;
}

uint64_t BytesOf(const PixelFormat& format, uint64_t pixels) {
  return format.is_bitmap() ? (pixels + 7) / 8 : pixels * format.pixel_size();
}

}  // namespace

uint64_t Extent::pixels() const {
  return empty() ? 0 : std::min(Advance(0, uint64_t{1} * width * height, depth), uint64_t{1} << 56);
}

PixelLayout::PixelLayout(const PixelFormat& pixel_format, const PixelStorage& storage,
                         Extent extent, int dimensions)
    : format(pixel_format),
      swap_bytes(storage.swap_bytes && pixel_format.element_size > 1),
      lsb_first(storage.lsb_first) {
  const uint64_t row = BytesOf(format, storage.row_length > 0 ? storage.row_length : extent.width);
  row_stride = (row + storage.alignment - 1) & ~(storage.alignment - uint64_t{1});
  image_stride =
      Advance(0, storage.image_height > 0 ? storage.image_height : extent.height, row_stride);
  *this = Part({storage.skip_pixels, storage.skip_rows, dimensions == 3 ? storage.skip_images : 0},
               extent);
}

PixelLayout PixelLayout::Part(Offset offset, Extent extent) const {
  PixelLayout part = *this;
  part.size = extent;
  part.start = RowOffset(offset.y, offset.z);
  if (format.is_bitmap()) {
    const int64_t bit = int64_t{first_bit} + offset.x;
    part.start = Advance(part.start, bit / 8, 1);
    part.first_bit = static_cast<int>(bit % 8);
  } else {
    part.start = Advance(part.start, offset.x, format.pixel_size());
  }
  return part;
}

PixelLayout PixelLayout::Compact() const {
  PixelLayout compact = *this;
  compact.start = 0;
  compact.row_stride = RowBytes();
  compact.image_stride = Advance(0, size.height, compact.row_stride);
  return compact;
}

uint64_t PixelLayout::RowOffset(int y, int z) const {
  return Advance(Advance(start, y, row_stride), z, image_stride);
}

uint64_t PixelLayout::RowBytes() const { return BytesOf(format, int64_t{first_bit} + size.width); }

uint64_t PixelLayout::Bytes() const {
  return size.empty() ? 0 : Advance(RowOffset(size.height - 1, size.depth - 1), 1, RowBytes());
}

}  // namespace gltape::gl
