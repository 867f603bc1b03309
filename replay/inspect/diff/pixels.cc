#include "replay/inspect/diff/pixels.h"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <vector>

namespace gltape::inspect {
namespace {

using raster::Image;

constexpr int kFullScale = 255;
// Loops over so many pixels become vector instructions.
constexpr int kGroup = 16;

// In red, green or blue: a window does not show alpha.
inline uint32_t Levels(uint32_t a, uint32_t b) {
  const auto apart = [a, b](int shift) {
    const auto x = static_cast<uint8_t>(a >> shift), y = static_cast<uint8_t>(b >> shift);
    return static_cast<uint8_t>(x > y ? x - y : y - x);
  };
  return std::max({apart(0), apart(8), apart(16)});
}

// Counting from the top. Empty below the image.
std::span<const uint32_t> RowOf(const Image& image, int y) {
  if (y >= image.height) return {};
  return {image.Row(image.height - 1 - y), static_cast<size_t>(image.width)};
}

// One row at a time, in groups of pixels.
class Comparison {
 public:
  Comparison(int width, const Tolerance& tolerance)
      : tolerance_(tolerance), width_(width), levels_((width + kGroup - 1) / kGroup * kGroup) {}

  void AddRow(int y, std::span<const uint32_t> a, std::span<const uint32_t> b, uint32_t* mask) {
    const bool differs = !std::ranges::equal(a, b);
    if (differs) Measure(a, b);
    result_.pixels += width_ - Ignore(y);
    if (!differs) return;
    for (int x = 0; x < width_; x += kGroup) AddGroup(x, y);
    if (mask == nullptr) return;
    for (int x = 0; x < width_; ++x) mask[x] = levels_[x] > tolerance_.levels ? 1 : 0;
  }

  PixelDifference result() const { return result_; }

 private:
  void Measure(std::span<const uint32_t> a, std::span<const uint32_t> b) {
    const size_t common = std::min(a.size(), b.size());
    std::ranges::fill(levels_, 0);
    size_t x = 0;
    for (; x + kGroup <= common; x += kGroup) {
      if (std::memcmp(&a[x], &b[x], kGroup * sizeof(uint32_t)) == 0) continue;
      std::array<uint8_t, kGroup> group;
      for (int i = 0; i < kGroup; ++i) group[i] = Levels(a[x + i], b[x + i]);
      std::ranges::copy(group, &levels_[x]);
    }
    for (; x < common; ++x) levels_[x] = Levels(a[x], b[x]);
    std::fill_n(levels_.begin() + common, std::max(a.size(), b.size()) - common, kFullScale);
  }

  // Returns how many pixels of the row are ignored.
  int Ignore(int y) {
    if (tolerance_.ignored.empty()) return 0;
    std::vector<uint8_t> ignored(width_);
    for (const Area& area : tolerance_.ignored) {
      if (y < area.y || y - area.y >= area.height || area.x >= width_) continue;
      const int count = std::min(area.width, width_ - area.x);
      std::fill_n(ignored.begin() + area.x, count, 1);
      std::fill_n(levels_.begin() + area.x, count, 0);
    }
    return std::reduce(ignored.begin(), ignored.end(), 0);
  }

  void AddGroup(int x, int y) {
    const uint8_t* const group = &levels_[x];
    const auto tolerated = static_cast<uint8_t>(tolerance_.levels);
    uint8_t most = 0, changed = 0;
    uint16_t sum = 0;
    for (int i = 0; i < kGroup; ++i) {
      most = std::max(most, group[i]);
      changed += group[i] > tolerated ? 1 : 0;
      sum += group[i] > tolerated ? group[i] : 0;
    }
    result_.levels = std::max<int>(result_.levels, most);
    if (changed == 0) return;
    if (result_.changed == 0) box_ = {x + kGroup, y, 0, 0};
    result_.changed += changed;
    result_.distance += sum;
    box_.y1 = y + 1;
    for (int i = 0; i < kGroup && (x < box_.x0 || x + kGroup > box_.x1); ++i) {
      if (group[i] > tolerated) box_ = Enclose(box_, {x + i, y, x + i + 1, y + 1});
    }
    result_.box = {box_.x0, box_.y0, box_.width(), box_.height()};
  }

  const Tolerance& tolerance_;
  const int width_;
  std::vector<uint8_t> levels_;
  raster::Rect box_;
  PixelDifference result_;
};

}  // namespace

bool PixelDifference::Exceeds(const Tolerance& tolerance) const {
  return is_resized ||
         (changed > tolerance.pixels &&
          static_cast<double>(changed) > tolerance.share * static_cast<double>(pixels));
}

PixelDifference Compare(const Image& a, const Image& b, const Tolerance& tolerance, Image* mask) {
  const int width = std::max(a.width, b.width), height = std::max(a.height, b.height);
  if (mask != nullptr) *mask = Image(width, height);
  Comparison comparison(width, tolerance);
  for (int y = 0; y < height; ++y) {
    comparison.AddRow(y, RowOf(a, y), RowOf(b, y),
                      mask != nullptr ? mask->Row(height - 1 - y) : nullptr);
  }
  PixelDifference difference = comparison.result();
  difference.is_resized = a.width != b.width || a.height != b.height;
  return difference;
}

Point ChooseChangedPixel(const Image& a, const Image& b, const Tolerance& tolerance) {
  Image mask;
  Compare(a, b, tolerance, &mask);
  const auto weight = [&](int x, int y) -> uint32_t {
    const bool is_changed =
        x >= 0 && y >= 0 && x < mask.width && y < mask.height && mask.Row(y)[x] != 0;
    return is_changed ? kFullScale + Levels(a.Row(y)[x], b.Row(y)[x]) : 0;
  };
  Point best;
  uint32_t most = 0;
  for (int y = 0; y < mask.height; ++y) {
    for (int x = 0; x < mask.width; ++x) {
      if (mask.Row(y)[x] == 0) continue;
      const uint32_t score =
          weight(x, y) + weight(x - 1, y) + weight(x + 1, y) + weight(x, y - 1) + weight(x, y + 1);
      if (score > most) best = {x, y};
      most = std::max(most, score);
    }
  }
  return best;
}

}  // namespace gltape::inspect
