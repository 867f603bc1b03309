#include "replay/raster/fragment/plain_texture.h"

#include <algorithm>

#include "replay/raster/surface.h"

namespace gltape::raster {
namespace {

constexpr size_t kMostTexelsToCopy = size_t{256} * 256;
static_assert(kMostTexelsToCopy >= kMaxSize, "A 1D texture must have a margin.");

// The texel that stands in for number `i`, which may be one past either end. -1 is the border.
int Wrapped(int i, int size, Wrap wrap) {
  if (i >= 0 && i < size) return i;
  if (wrap == Wrap::kClamp) return -1;
  return (i < 0) == (wrap == Wrap::kRepeat) ? size - 1 : 0;
}

Image RoomWithMargin(const Image& image, const Texture& texture) {
  Image copy(image.width + 2, image.height + 2);
  // A vector may overshoot.
  copy.words.assign(copy.words.size() + kBlockPixels, WordOf(texture.border, 0));
  return copy;
}

void CopyWithMargin(const Image& image, const Texture& texture, Image& copy) {
  for (int y = -1; y <= image.height; ++y) {
    const int row = Wrapped(y, image.height, texture.wrap[1]);
    if (row < 0) continue;
    uint32_t* const out = copy.Row(y + 1) + 1;
    std::copy_n(image.Row(row), image.width, out);
    for (const int x : {-1, image.width}) {
      const int column = Wrapped(x, image.width, texture.wrap[0]);
      if (column >= 0) out[x] = out[column];
    }
  }
}

}  // namespace

bool PlainTexture::Suits(const Texture& texture) {
  return (texture.type == Texture::Type::k1D || texture.type == Texture::Type::k2D) &&
         &texture.format() == &kRgba8 &&
         (texture.max_anisotropy <= 1 || texture.mip_filter == MipFilter::kNone) &&
         texture.wrap[0] != Wrap::kClampToBorder && texture.wrap[1] != Wrap::kClampToBorder;
}

PlainTexture::PlainTexture(const Texture& texture) {
  const bool filters = texture.magnify == Filter::kLinear || texture.minify == Filter::kLinear;
  copies.reserve(texture.images.size());
  for (const auto& image : texture.images) {
    const int margin = filters && image->words.size() <= kMostTexelsToCopy ? 1 : 0;
    const Image& stored =
        margin != 0 ? copies.emplace_back(RoomWithMargin(*image, texture)) : *image;
    const size_t skipped = stored.Offset(margin, margin, 0);
    const auto x = static_cast<float>(image->width * 256),
               y = static_cast<float>(image->height * 256);
    levels.push_back({image.get(),
                      stored.words.data() + skipped,
                      stored.width,
                      margin,
                      image->width,
                      image->height,
                      static_cast<int>(stored.words.size() - skipped),
                      {x, y, -x, -y}});
  }
}

void PlainTexture::FillCopies(const Texture& texture) {
  auto copy = copies.begin();
  for (const PlainLevel& level : levels) {
    if (level.margin != 0) CopyWithMargin(*level.image, texture, *copy++);
  }
}

}  // namespace gltape::raster
