#include "common/base/png.h"

#include <png.h>

#include <cstring>
#include <memory>

namespace gltape {

absl::StatusOr<std::string> EncodePng(int width, int height, std::span<const uint32_t> pixels) {
  constexpr int kChannels = 3;
  const auto rgb = std::make_unique_for_overwrite<char[]>(kChannels * pixels.size() + 1);
  for (size_t i = 0; i < pixels.size(); ++i) std::memcpy(&rgb[kChannels * i], &pixels[i], 4);

  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width;
  image.height = height;
  image.format = PNG_FORMAT_RGB;
  image.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  const auto file = std::make_unique_for_overwrite<char[]>(size);
  const int bottom_up_stride = -kChannels * width;
  if (png_image_write_to_memory(&image, file.get(), &size, 0, rgb.get(), bottom_up_stride,
                                nullptr) == 0) {
    return absl::InternalError(std::string("cannot make a PNG: ") + image.message);
  }
  return std::string(file.get(), size);
}

}  // namespace gltape
