#include "replay/inspect/common/pixel_rule.h"

#include <algorithm>

namespace gltape::inspect {
namespace {

// Whether a channel of `word` lies outside what `image` has around (x, y, z).
bool IsOutside(uint32_t word, const raster::Image& image, int x, int y, int z, uint32_t mask,
               int tolerance) {
  for (int shift = 0; shift < 32; shift += 8) {
    const auto channel = [=](uint32_t of) { return static_cast<int>((of & mask) >> shift & 255); };
    int least = 255, most = 0;
    for (int row = std::max(y - 1, 0); row <= std::min(y + 1, image.height - 1); ++row) {
      for (int column = std::max(x - 1, 0); column <= std::min(x + 1, image.width - 1); ++column) {
        least = std::min(least, channel(image.Row(row, z)[column]));
        most = std::max(most, channel(image.Row(row, z)[column]));
      }
    }
    if (channel(word) < least - tolerance || channel(word) > most + tolerance) return true;
  }
  return false;
}

}  // namespace

uint64_t PixelVerdict::allowed() const {
  return std::max(drawn, std::min<uint64_t>(pixels, 1000)) / 100;
}

PixelVerdict ComparePixels(const raster::Image& a, const raster::Image& b, uint32_t mask,
                           int tolerance, raster::Image* off) {
  if (off != nullptr) *off = raster::Image(a.width, a.height, a.depth);
  PixelVerdict verdict{.pixels = a.words.size()};
  if (verdict.pixels == 0) return verdict;
  const uint32_t a_ground = *a.Row(a.height - 1), b_ground = *b.Row(b.height - 1);
  for (int row = 0; row < a.height * a.depth; ++row) {
    const int y = row % a.height, z = row / a.height;
    for (int x = 0; x < a.width; ++x) {
      const uint32_t a_word = a.Row(y, z)[x], b_word = b.Row(y, z)[x];
      verdict.drawn += (((a_word ^ a_ground) | (b_word ^ b_ground)) & mask) != 0;
      if (((a_word ^ b_word) & mask) == 0) continue;
      const bool is_off = IsOutside(a_word, b, x, y, z, mask, tolerance) ||
                          IsOutside(b_word, a, x, y, z, mask, tolerance);
      verdict.off += is_off;
      if (off != nullptr) off->Row(y, z)[x] = is_off;
    }
  }
  return verdict;
}

}  // namespace gltape::inspect
