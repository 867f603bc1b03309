#include "replay/inspect/diff/pixels.h"

#include <algorithm>
#include <array>
#include <vector>

#include "replay/raster/planes.h"

namespace gltape::inspect {
namespace {

using player::Channels;
using raster::Image;
using raster::kBlockPixels;
using raster::kBlockSize;
using raster::LaneX;
using raster::LaneY;
using raster::Rect;

constexpr int kFullScale = 255;

uint64_t CountCovered(std::vector<Rect> areas, int height) {
  std::ranges::sort(areas, {}, &Rect::x0);
  uint64_t count = 0;
  for (int y = 0; y < height; ++y) {
    int end = 0;
    for (const Rect& area : areas) {
      if (y < area.y0 || y >= area.y1 || area.x1 <= end) continue;
      count += area.x1 - std::max(area.x0, end);
      end = area.x1;
    }
  }
  return count;
}

// Takes the pixels in the renderer's own tiles, whose loops become vector instructions.
class Comparison {
 public:
  Comparison(const Rect& bounds, Channels channels, const Tolerance& tolerance, Image* mask)
      : bounds_(bounds), channels_(channels), tolerated_(tolerance.levels), mask_(mask) {
    for (const Area& area : tolerance.ignored) {
      const int top = bounds.y1 - area.y;
      const Rect rect = Intersect(bounds, {area.x, top - area.height, area.x + area.width, top});
      if (!rect.empty()) ignored_.push_back(rect);
    }
  }

  void AddTile(const Rect& tile, const uint32_t* a, const uint32_t* b) {
    if (channels_ == Channels::kRgb) {
      raster::MeasureLevels(a, b, levels_);
    } else {
      for (int i = 0; i < raster::kTilePixels; ++i) levels_[i] = LevelsApart(a[i], b[i], channels_);
    }
    Drop(Intersect(tile, {bounds_.x1, tile.y0, tile.x1, tile.y1}));
    Drop(Intersect(tile, {tile.x0, bounds_.y1, tile.x1, tile.y1}));
    for (const Rect& area : ignored_) Drop(Intersect(tile, area));
    uint8_t most = 0;
    uint16_t changed = 0;
    uint32_t distance = 0;
    for (const uint8_t level : levels_) {
      const uint8_t counted = level > tolerated_ ? level : 0;
      most = std::max(most, level);
      changed += counted != 0 ? 1 : 0;
      distance += counted;
    }
    result_.levels = std::max<int>(result_.levels, most);
    result_.changed += changed;
    result_.distance += distance;
    if (changed == 0) return;
    // From the top down, since the box has come from below.
    for (int y = tile.y1 - kBlockSize; y >= tile.y0; y -= kBlockSize) {
      for (int x = tile.x0; x < tile.x1; x += kBlockSize) {
        const Rect block = {x, y, x + kBlockSize, y + kBlockSize};
        if (mask_ != nullptr || Enclose(box_, block) != box_) Mark(block);
      }
    }
  }

  PixelDifference Finish() {
    result_.pixels =
        static_cast<uint64_t>(bounds_.x1) * bounds_.y1 - CountCovered(ignored_, bounds_.y1);
    if (!box_.empty()) result_.box = {box_.x0, bounds_.y1 - box_.y1, box_.width(), box_.height()};
    return result_;
  }

 private:
  void Drop(const Rect& area) {
    for (int y = area.y0; y < area.y1 && !area.empty(); ++y) {
      for (int x = area.x0; x < area.x1; ++x) levels_[raster::OffsetInTile(x, y)] = 0;
    }
  }

  void Mark(const Rect& block) {
    const uint8_t* const levels = &levels_[raster::OffsetInTile(block.x0, block.y0)];
    uint8_t most = 0;
    for (int i = 0; i < kBlockPixels; ++i) most = std::max(most, levels[i]);
    for (int i = 0; i < kBlockPixels && most > tolerated_; ++i) {
      if (levels[i] <= tolerated_) continue;
      const int x = block.x0 + LaneX(i), y = block.y0 + LaneY(i);
      box_ = Enclose(box_, {x, y, x + 1, y + 1});
      if (mask_ != nullptr) mask_->Row(y)[x] = 1;
    }
  }

  const Rect bounds_;
  const Channels channels_;
  const uint8_t tolerated_;
  Image* const mask_;
  std::vector<Rect> ignored_;
  Rect box_ = {raster::kMaxSize, raster::kMaxSize, 0, 0};
  PixelDifference result_;
  raster::Levels levels_{};  // Of the tile in hand.
};

PixelDifference Resized(int width, int height) {
  const uint64_t pixels = static_cast<uint64_t>(width) * height;
  return {pixels, pixels, pixels * kFullScale, kFullScale, {0, 0, width, height}, true};
}

// The colours that a tile shows, which may be put in `room`.
const uint32_t* ColorsOf(raster::Surface& surface, raster::TilePlace place, raster::Plane& room) {
  const raster::Tile& tile = surface.tile(place);
  if (tile.words() != nullptr && surface.samples() == 1) return tile.words();
  if (tile.words() != nullptr) {
    raster::AverageSamples(tile.words(), room);
  } else {
    raster::FillPlanes(&room, 1, tile.fill(), ~0u);
  }
  return room.words;
}

}  // namespace

int LevelsApart(uint32_t a, uint32_t b, Channels channels) {
  const auto apart = [a, b](int shift, uint32_t mask = kFullScale) {
    const uint32_t x = a >> shift & mask, y = b >> shift & mask;
    return static_cast<int>(std::max(x, y) - std::min(x, y));
  };
  constexpr int kDepthsPerLevel = raster::kDepthBits / kFullScale;
  const int color = std::max({apart(0), apart(8), apart(16)});
  switch (channels) {
    case Channels::kRgb: return color;
    case Channels::kRgba: return std::max(color, apart(24));
    case Channels::kDepth:
      if (apart(raster::kStencilShift) != 0) return kFullScale;
      return (apart(0, raster::kDepthBits) + kDepthsPerLevel - 1) / kDepthsPerLevel;
    default: return a == b ? 0 : kFullScale;  // Such numbers are names, and none is near another.
  }
}

bool PixelDifference::Exceeds(const Tolerance& tolerance) const {
  return is_resized || !tolerance.Allows(changed, pixels);
}

PixelDifference Compare(const TiledPicture& a, const TiledPicture& b, const Tolerance& tolerance,
                        Image* mask) {
  const Rect bounds = Enclose(a.surface->bounds(), b.surface->bounds());
  if (mask != nullptr) *mask = Image(bounds.x1, bounds.y1);
  if (a.surface->bounds() != b.surface->bounds()) {
    if (mask != nullptr) std::ranges::fill(mask->words, 1);
    return Resized(bounds.x1, bounds.y1);
  }
  Comparison comparison(bounds, b.channels, tolerance, mask);
  raster::Plane room_a{}, room_b{};
  ForEachTile(bounds, [&](raster::TilePlace place) {
    const std::optional<uint64_t>& hash = a.surface->tile(place).hash;
    if (hash && hash == b.surface->tile(place).hash) return;
    const uint32_t* const colors_a = ColorsOf(*a.surface, place, room_a);
    const uint32_t* const colors_b = ColorsOf(*b.surface, place, room_b);
    comparison.AddTile(place.area(), colors_a, colors_b);
  });
  return comparison.Finish();
}

std::optional<Point> ChooseChangedPixel(const TiledPicture& a, const TiledPicture& b,
                                        const TiledPicture& goal, const Tolerance& tolerance) {
  Image mask;
  const Area box = Compare(a, b, tolerance, &mask).box;
  const auto is_changed = [&](int x, int y) {
    return x >= 0 && y >= 0 && x < mask.width && y < mask.height ? mask.Row(y)[x] : 0;
  };
  std::optional<Point> best;
  uint32_t most = 0;
  const auto search = [&](int step_x, int step_y) {
    for (int y = mask.height - box.y - box.height; y < mask.height - box.y; y += step_y) {
      for (int x = box.x; x < box.x + box.width; ++x) {
        if (mask.Row(y)[x] == 0) continue;
        const uint32_t wanted = goal.ColorAt({x, y});
        const int gain = LevelsApart(b.ColorAt({x, y}), wanted, b.channels) -
                         LevelsApart(a.ColorAt({x, y}), wanted, b.channels);
        const uint32_t around = is_changed(x - 1, y) + is_changed(x + 1, y) + is_changed(x, y - 1) +
                                is_changed(x, y + 1);
        const uint32_t score = gain > 0 ? around * kFullScale + gain : 0;
        if (score > most) best = {x, y};
        most = std::max(most, score);
        x += step_x - 1;
      }
    }
  };
  // Of many, a sample will nearly always do.
  constexpr int kSamplesAcross = 64;
  search(1 + box.width / kSamplesAcross, 1 + box.height / kSamplesAcross);
  if (!best) search(1, 1);
  return best;
}

}  // namespace gltape::inspect
