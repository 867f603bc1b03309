#include "replay/gl/pixels/resample.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "replay/gl/pixels/packing.h"

namespace gltape::gl {
namespace {

// Two channels fit a word with room to multiply and add.
constexpr uint32_t kEvenChannels = 0x00ff00ff;

uint32_t MixColors(uint32_t a, uint32_t b, uint32_t weight) {
  const auto mix = [&](int shift) {
    const uint32_t sum =
        (a >> shift & kEvenChannels) * (256 - weight) + (b >> shift & kEvenChannels) * weight;
    return ((sum + 0x00800080) >> 8 & kEvenChannels) << shift;
  };
  return mix(0) | mix(8);
}

uint32_t MixDepths(uint32_t a, uint32_t b, uint32_t weight) {
  const uint32_t sum =
      (a & raster::kDepthBits) * (256 - weight) + (b & raster::kDepthBits) * weight;
  return (sum + 128) >> 8 | (a & raster::kStencilBits);
}

uint32_t Average(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  const auto average = [&](int shift) {
    const uint32_t sum = (a >> shift & kEvenChannels) + (b >> shift & kEvenChannels) +
                         (c >> shift & kEvenChannels) + (d >> shift & kEvenChannels);
    return ((sum + 0x00020002) >> 2 & kEvenChannels) << shift;
  };
  return average(0) | average(8);
}

raster::Image HalveEvenColors(const raster::Image& source) {
  raster::Image half(source.width / 2, source.height / 2);
  for (int y = 0; y < half.height; ++y) {
    const uint32_t* below = source.Row(2 * y);
    const uint32_t* above = source.Row(2 * y + 1);
    for (uint32_t& word : std::span(half.Row(y), half.width)) {
      word = Average(below[0], below[1], above[0], above[1]);
      below += 2;
      above += 2;
    }
  }
  return half;
}

Tap TapAt(double position, int size, raster::Filter filter) {
  const auto pixel = [size](double x) { return std::clamp(raster::Truncate(x), 0, size - 1); };
  if (filter == raster::Filter::kNearest) return {pixel(position), pixel(position)};
  const double low = std::floor(position - 0.5);
  return {pixel(low), pixel(low + 1), raster::Round<uint32_t>((position - 0.5 - low) * 256)};
}

// An odd side is filtered at the new pixels' centres, as llvmpipe does.
std::vector<Tap> HalvingTaps(int size) {
  const int half = std::max(size / 2, 1);
  return Stretch({0, static_cast<double>(size)}, {0, static_cast<double>(half)}, size, 0, half,
                 raster::Filter::kLinear)
      .taps;
}

}  // namespace

TapRun Stretch(Segment source, Segment target, int source_size, int low, int high,
               raster::Filter filter) {
  const auto first_centre_from = [](double x) { return raster::Truncate(std::ceil(x - 0.5)); };
  low = std::max(low, first_centre_from(std::min(target.start, target.end)));
  high = std::min(high, first_centre_from(std::max(target.start, target.end)));
  TapRun run;
  if (source.start == source.end) return run;
  for (int i = low; i < high; ++i) {
    const double position = source.start + (i + 0.5 - target.start) * (source.end - source.start) /
                                               (target.end - target.start);
    if (!(position >= 0 && position <= source_size)) continue;
    if (run.taps.empty()) run.first = i;
    run.taps.push_back(TapAt(position, source_size, filter));
  }
  return run;
}

raster::Image Resample(const raster::Image& source, PixelKind kind, std::span<const Tap> columns,
                       std::span<const Tap> rows, std::span<const Tap> slices) {
  const auto mix = [kind](Tap tap, auto fetch) -> uint32_t {
    if (tap.weight == 0) return fetch(tap.low);
    return kind == PixelKind::kColor ? MixColors(fetch(tap.low), fetch(tap.high), tap.weight)
                                     : MixDepths(fetch(tap.low), fetch(tap.high), tap.weight);
  };
  raster::Image result(static_cast<int>(columns.size()), static_cast<int>(rows.size()),
                       static_cast<int>(slices.size()), *source.format);
  ForEachRow(SizeOf(result), [&](int row, int slice) {
    uint32_t* word = result.Row(row, slice);
    for (const Tap column : columns) {
      *word++ = mix(slices[slice], [&](int z) {
        return mix(rows[row],
                   [&](int y) { return mix(column, [&](int x) { return source.Row(y, z)[x]; }); });
      });
    }
  });
  return result;
}

raster::Image Halve(const raster::Image& source, PixelKind kind) {
  const bool even = source.width % 2 == 0 && source.height % 2 == 0 && source.depth == 1;
  if (even && kind == PixelKind::kColor) return HalveEvenColors(source);
  return Resample(source, kind, HalvingTaps(source.width), HalvingTaps(source.height),
                  HalvingTaps(source.depth));
}

}  // namespace gltape::gl
