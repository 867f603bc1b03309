#include "replay/inspect/common/witness.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>

namespace gltape::inspect {
namespace {

using player::Channels;

std::vector<raster::Rect> IgnoredIn(const raster::Image& image, const Tolerance& tolerance) {
  std::vector<raster::Rect> regions;
  for (const Area& area : tolerance.ignored) {
    const int top = image.height - area.y;
    const raster::Rect region = Intersect(raster::Rect{0, 0, image.width, image.height},
                                          {area.x, top - area.height, area.x + area.width, top});
    if (!region.empty()) regions.push_back(region);
  }
  return regions;
}

void Blank(const Tolerance& tolerance, raster::Image& image) {
  for (const raster::Rect& region : IgnoredIn(image, tolerance)) {
    for (int y = region.y0; y < region.y1; ++y) {
      std::fill_n(image.Row(y) + region.x0, region.width(), 0);
    }
  }
}

uint64_t DigestOfRegions(const Tolerance& tolerance) {
  static_assert(sizeof(Area) == 4 * sizeof(int32_t));
  return XXH3_64bits(tolerance.ignored.data(), tolerance.ignored.size() * sizeof(Area));
}

}  // namespace

player::Witness::Digest DigestOf(const player::Witness& witness, Channels channels,
                                 const Tolerance& tolerance) {
  if (witness.digest) return *witness.digest;
  raster::Image image = witness.image;
  Blank(tolerance, image);
  const raster::Rect shown = Intersect(witness.shown, {0, 0, image.width, image.height});
  const uint32_t bits = channels == Channels::kRgb ? ~raster::kAlphaBits : ~0u;
  uint64_t digest = uint64_t{1} * image.width << 32 | image.height;
  for (int y = shown.y0; y < shown.y1 && !shown.empty(); ++y) {
    const std::span row(image.Row(y) + shown.x0, shown.width());
    for (uint32_t& word : row) word &= bits;
    digest = XXH3_64bits_withSeed(row.data(), row.size_bytes(), digest);
  }
  return {digest, DigestOfRegions(tolerance)};
}

PixelVerdict CompareLeniently(raster::Image a, raster::Image b, Channels channels,
                              const Tolerance& tolerance) {
  if (a.width != b.width || a.height != b.height) {
    const uint64_t pixels = std::max<uint64_t>({a.words.size(), b.words.size(), 1});
    return {.pixels = pixels, .drawn = pixels, .off = pixels};
  }
  Blank(tolerance, a);
  Blank(tolerance, b);
  const auto compare = [&](uint32_t bits, int levels) {
    return ComparePixels(a, b, bits, std::max(levels, tolerance.levels));
  };
  switch (channels) {
    case Channels::kRgb: return compare(~raster::kAlphaBits, kColorTolerance);
    case Channels::kRgba: return compare(~0u, kColorTolerance);
    case Channels::kDepth: return compare(0xffff0000, 1);  // A depth counts by its top byte.
    default: return compare(~0u, 0);
  }
}

}  // namespace gltape::inspect
