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

Surface::Surface(int width, int height, int samples, PixelBits fill, const Format& format)
    : bounds_{0, 0, width, height}, samples_(samples), format_(&format) {
  const int count = TilesAcross(width) * TilesAcross(height) * format.words;
  tiles_.reserve(count);
  for (int i = 0; i < count; ++i) tiles_.emplace_back(samples, WordOf(fill, i % format.words));
}

template <typename Source>
void Surface::Store(TilePlace place, int word, const Rect& area, std::optional<int> sample,
                    uint32_t mask, Source source) {
  const Rect part = Intersect(area, Intersect(place.area(), bounds_));
  PlanePool none;
  uint32_t* plane = tile(place, word).Open(mask, none);
  for (int i = 0; i < samples_; ++i, plane += kTilePixels) {
    if (sample.value_or(i) % samples_ != i) continue;
    for (int y = part.y0; y < part.y1; ++y) {
      const auto row = source(y);
      for (int x = part.x0; x < part.x1; ++x) {
        uint32_t& stored = plane[OffsetInTile(x, y)];
        stored = MergeBits(stored, row(x), mask);
      }
    }
  }
}

void Surface::Clear(TilePlace place, const Rect& area, PixelBits value, PixelBits mask,
                    PlanePool& pool) {
  const Rect whole = Intersect(place.area(), bounds_);
  for (int word = 0; word < format_->words; ++word) {
    const uint32_t fill = WordOf(value, word);
    if (Intersect(area, whole) == whole) {
      tile(place, word).Clear(fill, WordOf(mask, word), pool);
    } else {
      Store(place, word, area, {}, WordOf(mask, word),
            [fill](int /*y*/) { return [fill](int /*x*/) { return fill; }; });
    }
  }
}

void Surface::ShareFrom(TilePlace place, Surface& other, PlanePool& pool) {
  for (int word = 0; word < format_->words; ++word) {
    tile(place, word).ShareFrom(other.tile(place, word), pool);
  }
}

void Surface::Write(TilePlace place, const Rect& area, std::optional<int> sample,
                    const Image& image, PixelBits mask) {
  const ptrdiff_t step = format_->words, left = area.x0;
  for (int word = 0; word < step; ++word) {
    Store(place, word, area, sample, WordOf(mask, word), [&](int y) {
      return [step, left, row = image.Row(y - area.y0) + word](int x) {
        return row[(x - left) * step];
      };
    });
  }
}

void Surface::Read(TilePlace place, const Rect& area, std::optional<int> sample, Image& image) {
  const Rect part = Intersect(area, Intersect(place.area(), bounds_));
  const ptrdiff_t step = format_->words;
  for (int word = 0; word < step; ++word) {
    const Tile& source = tile(place, word);
    const uint32_t* words = source.words();
    Plane resolved;
    if (words != nullptr && sample) {
      words += static_cast<ptrdiff_t>(*sample % samples_) * kTilePixels;
    } else if (words != nullptr && samples_ > 1) {
      words = ResolveSamples(*format_, words, resolved);
    }
    for (int y = part.y0; y < part.y1; ++y) {
      uint32_t* out = image.Row(y - area.y0) + (part.x0 - area.x0) * step + word;
      if (step > 1) {
        for (int x = part.x0; x < part.x1; ++x) {
          out[(x - part.x0) * step] = words != nullptr ? words[OffsetInTile(x, y)] : source.fill();
        }
      } else if (words != nullptr) {
        ReadRow(words + OffsetInTile(0, y), part.x0, part.x1, out);
      } else {
        std::fill_n(out, part.width(), source.fill());
      }
    }
  }
}

std::shared_ptr<Surface> MakeSurface(int width, int height, int samples, PixelBits fill,
                                     const Format& format) {
  return std::make_shared<Surface>(Clamp(width, 0, kMaxSize), Clamp(height, 0, kMaxSize),
                                   samples > 1 ? kSamples : 1, fill, format);
}

std::shared_ptr<Surface> SurfaceOf(const Image& image) {
  auto surface = std::make_shared<Surface>(image.width, image.height, 1, 0, *image.format);
  const Rect area = surface->bounds();
  ForEachTile(area, [&](TilePlace place) { surface->Write(place, area, {}, image, kAllBits); });
  return surface;
}

Image ImageOf(Surface& surface, const Rect& area) {
  Image image(area.width(), area.height(), 1, surface.format());
  ForEachTile(Intersect(area, surface.bounds()),
              [&](TilePlace place) { surface.Read(place, area, {}, image); });
  return image;
}

}  // namespace gltape::raster
