#include "replay/raster/surface.h"

#include <algorithm>
#include <utility>

#include "replay/raster/device.h"
#include "replay/raster/planes.h"

namespace gltape::raster {
namespace {

void ReadRow(const uint32_t* row, int x, int end, uint32_t* out) {
  for (; x < end && x % kBlockSize != 0; ++x) *out++ = row[OffsetInTile(x, 0)];
  for (const uint32_t* block = row + OffsetInTile(x, 0); x + kBlockSize <= end;
       x += kBlockSize, block += kBlockPixels, out += kBlockSize) {
    std::copy_n(block, 2, out);
    std::copy_n(block + OffsetInTile(2, 0), 2, out + 2);
  }
  for (; x < end; ++x) *out++ = row[OffsetInTile(x, 0)];
}

}  // namespace

Planes PlanePool::Take(int count) {
  std::vector<Planes>& spare = spare_[count > 1 ? 1 : 0];
  if (spare.empty()) return Planes(new Plane[count]);
  Planes planes = std::move(spare.back());
  spare.pop_back();
  return planes;
}

void PlanePool::Give(Planes planes, int count) {
  constexpr size_t kMostSpare = 64;
  std::vector<Planes>& spare = spare_[count > 1 ? 1 : 0];
  if (planes.use_count() == 1 && spare.size() < kMostSpare) spare.push_back(std::move(planes));
}

uint32_t* Tile::Open(uint32_t changed, PlanePool& pool) {
  if (memory_.use_count() != 1) {
    const Planes shared = std::exchange(memory_, pool.Take(samples_));
    if (shared) {
      std::copy_n(shared.get(), samples_, memory_.get());
    } else {
      FillPlanes(memory_.get(), samples_, fill_, ~0u);
    }
  }
  varying_ |= changed;
  if (changed != 0) hash.reset();
  return memory_[0].words;
}

void Tile::Clear(uint32_t value, uint32_t mask, PlanePool& pool) {
  if ((varying_ & ~mask) != 0) {
    Open(mask, pool);
    FillPlanes(memory_.get(), samples_, value, mask);
  } else {
    pool.Give(std::move(memory_), samples_);
  }
  fill_ = MergeBits(fill_, value, mask);
  varying_ &= ~mask;
  hash.reset();
}

void Tile::ShareFrom(const Tile& other, PlanePool& pool) {
  pool.Give(std::move(memory_), samples_);
  *this = other;
}

Surface::Surface(int width, int height, int samples, uint32_t fill)
    : bounds_{0, 0, width, height},
      samples_(samples),
      tiles_(static_cast<size_t>(TilesAcross(width)) * TilesAcross(height), Tile(samples, fill)) {}

template <typename Source>
void Surface::Store(TilePlace place, const Rect& area, std::optional<int> sample, uint32_t mask,
                    Source source) {
  const Rect part = Intersect(area, Intersect(place.area(), bounds_));
  PlanePool none;
  uint32_t* plane = tile(place).Open(mask, none);
  for (int i = 0; i < samples_; ++i, plane += kTilePixels) {
    if (sample.value_or(i) % samples_ != i) continue;
    for (int y = part.y0; y < part.y1; ++y) {
      for (int x = part.x0; x < part.x1; ++x) {
        uint32_t& word = plane[OffsetInTile(x, y)];
        word = MergeBits(word, source(x, y), mask);
      }
    }
  }
}

void Surface::Clear(TilePlace place, const Rect& area, uint32_t value, uint32_t mask,
                    PlanePool& pool) {
  const Rect whole = Intersect(place.area(), bounds_);
  if (Intersect(area, whole) == whole) return tile(place).Clear(value, mask, pool);
  Store(place, area, {}, mask, [value](int, int) { return value; });
}

void Surface::Write(TilePlace place, const Rect& area, std::optional<int> sample,
                    const Image& image, uint32_t mask) {
  Store(place, area, sample, mask,
        [&](int x, int y) { return image.Row(y - area.y0)[x - area.x0]; });
}

void Surface::Read(TilePlace place, const Rect& area, std::optional<int> sample, Image& image) {
  const Rect part = Intersect(area, Intersect(place.area(), bounds_));
  const uint32_t* words = tile(place).words();
  Plane resolved;
  if (words != nullptr && sample) {
    words += static_cast<ptrdiff_t>(*sample % samples_) * kTilePixels;
  } else if (words != nullptr && samples_ > 1) {
    AverageSamples(words, resolved);
    words = resolved.words;
  }
  for (int y = part.y0; y < part.y1; ++y) {
    uint32_t* out = image.Row(y - area.y0) + (part.x0 - area.x0);
    if (words == nullptr) {
      std::fill_n(out, part.width(), tile(place).fill());
      continue;
    }
    ReadRow(words + OffsetInTile(0, y), part.x0, part.x1, out);
  }
}

std::shared_ptr<Surface> MakeSurface(int width, int height, int samples, uint32_t fill) {
  return std::make_shared<Surface>(Clamp(width, 0, kMaxSize), Clamp(height, 0, kMaxSize),
                                   samples > 1 ? kSamples : 1, fill);
}

std::shared_ptr<Surface> SurfaceOf(const Image& image) {
  auto surface = std::make_shared<Surface>(image.width, image.height, 1, 0);
  const Rect area = surface->bounds();
  ForEachTile(area, [&](TilePlace place) { surface->Write(place, area, {}, image, ~0u); });
  return surface;
}

Image ImageOf(Surface& surface, const Rect& area) {
  Image image(area.width(), area.height());
  ForEachTile(Intersect(area, surface.bounds()),
              [&](TilePlace place) { surface.Read(place, area, {}, image); });
  return image;
}

}  // namespace gltape::raster
