#include "replay/raster/planes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/planes.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/color-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

void FillPlane(Plane& plane, uint32_t value, uint32_t mask) {
  const Words set = Splat(value & mask), kept = Splat(~mask);
  if (mask == ~0u) {
#pragma GCC unroll 4
    for (int i = 0; i < kTilePixels; i += kLanes) Store(set, plane.words + i);
    return;
  }
  for (int i = 0; i < kTilePixels; i += kLanes) {
    Store((Load(plane.words + i) & kept) | set, plane.words + i);
  }
}

void AverageFour(const uint32_t* samples, Plane& mean) {
  for (int i = 0; i < kTilePixels; i += kLanes) {
    Channels sum = {SplatHalves(2), SplatHalves(2)};
    for (int plane = 0; plane < 4 * kTilePixels; plane += kTilePixels) {
      const Channels sample = Split(Load(samples + plane + i));
      sum = {sum.red_blue + sample.red_blue, sum.green_alpha + sample.green_alpha};
    }
    Store(Join({hn::ShiftRight<2>(sum.red_blue), hn::ShiftRight<2>(sum.green_alpha)}),
          mean.words + i);
  }
}

void MeasureApart(const uint32_t* a, const uint32_t* b, Levels& levels) {
  const hn::Repartition<uint8_t, hn::DFromV<Words>> bytes;
  const hn::Rebind<uint8_t, hn::DFromV<Words>> narrow;
  for (int i = 0; i < kTilePixels; i += kLanes) {
    const auto x = hn::BitCast(bytes, Load(a + i)), y = hn::BitCast(bytes, Load(b + i));
    const Ints apart = hn::BitCast(kInts, hn::SaturatedSub(x, y) | hn::SaturatedSub(y, x));
    const Ints red = apart & Splat(255), green = hn::ShiftRight<8>(apart) & Splat(255),
               blue = hn::ShiftRight<16>(apart) & Splat(255);
    hn::StoreU(hn::DemoteTo(narrow, hn::Max(hn::Max(red, green), blue)), narrow, &levels[i]);
  }
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

void FillPlanes(Plane* planes, int count, uint32_t value, uint32_t mask) {
  for (int i = 0; i < count; ++i) SIMD_DISPATCH(FillPlane)(planes[i], value, mask);
}

const uint32_t* ResolveSamples(const Format& format, const uint32_t* samples, Plane& room) {
  switch (format.encoding) {
    case Format::Encoding::kUnorm8: AverageSamples(samples, room); return room.words;
    case Format::Encoding::kDepth24Stencil8: break;
  }
  return samples;
}

void AverageSamples(const uint32_t* samples, Plane& mean) {
  SIMD_DISPATCH(AverageFour)(samples, mean);
}

void MeasureLevels(const uint32_t* a, const uint32_t* b, Levels& levels) {
  SIMD_DISPATCH(MeasureApart)(a, b, levels);
}

}  // namespace gltape::raster
#endif
