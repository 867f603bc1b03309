#include "replay/raster/schedule/pending_picture.h"

#include <xxhash.h>
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h>
#endif

#include <cstring>

#include "replay/raster/planes.h"

namespace gltape::raster {
namespace {

// Depends only on the colours inside the surface, however they got there. A tile of one colour has
// that colour for its hash, so one that was only cleared costs nothing.
uint64_t Hash(const Surface& surface, const Tile& tile, const Rect& inside) {
  const uint32_t* words = tile.words();
  if (words == nullptr) return tile.fill();
  Plane own;
  if (surface.samples() > 1) words = ResolveSamples(surface.format(), words, own);
  const int rows = (inside.height() + kBlockSize - 1) & -kBlockSize;
  const size_t bytes = sizeof(uint32_t) * rows * kTileSize;
  if (inside.width() != kTileSize || inside.height() != rows) {
    std::memmove(own.words, words, bytes);
    for (int y = 0; y < rows; ++y) {
      for (int x = y < inside.height() ? inside.width() : 0; x < kTileSize; ++x) {
        own.words[OffsetInTile(x, y)] = own.words[0];
      }
    }
    words = own.words;
  }
  const bool one_color = std::memcmp(words, words + 1, bytes - sizeof(uint32_t)) == 0;
  return one_color ? words[0] : XXH3_64bits(words, bytes);
}

}  // namespace

PendingPicture::PendingPicture(std::shared_ptr<Surface> surface, bool with_image)
    : surface_(std::move(surface)) {
  const Rect bounds = surface_->bounds();
  const Format& format = surface_->format();
  hashes_.resize(static_cast<size_t>(format.words) * TilesAcross(bounds.x1) *
                 TilesAcross(bounds.y1));
  if (with_image) picture_->image = Image(bounds.x1, bounds.y1, 1, format);
}

void PendingPicture::TakeTile(TilePlace place) {
  const Rect bounds = surface_->bounds();
  const int words = surface_->format().words;
  for (int word = 0; word < words; ++word) {
    Tile& tile = surface_->tile(place, word);
    if (!tile.hash) tile.hash = Hash(*surface_, tile, Intersect(place.area(), bounds));
    hashes_[(place.row * TilesAcross(bounds.x1) + place.column) * words + word] = *tile.hash;
  }
  if (!picture_->image.words.empty()) surface_->Read(place, bounds, {}, picture_->image);
}

void PendingPicture::Finish() {
  const Rect bounds = surface_->bounds();
  hashes_.push_back(static_cast<uint64_t>(bounds.x1) << 32 | bounds.y1);
  picture_->hash = XXH3_64bits(hashes_.data(), hashes_.size() * sizeof(uint64_t));
}

}  // namespace gltape::raster
