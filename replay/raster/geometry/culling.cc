#include "replay/raster/geometry/culling.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/geometry/culling.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/geometry/attributes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

constexpr size_t kStretch = 128;

// Some primitives, with their vertices' placements lined up for vectors.
struct alignas(64) Stretch {
  Placement corners[3][kStretch];
  Survivor verdicts[kStretch];
};

struct Corners {
  SIMD_INLINE explicit Corners(const Placement* first) {
    const Floats4 fields = LoadVertices(reinterpret_cast<const Vec4*>(first));
    x = AsInts(fields.x);
    y = AsInts(fields.y);
    outside = AsInts(fields.z);
    tag = AsInts(fields.w);
  }

  Ints x, y, outside, tag;
};

// The pixels from `first` up to `end` along one axis, as in PixelsWithin.
struct Extent {
  SIMD_INLINE Extent(Ints a, Ints b, Ints c, int reach, int low, int high) {
    first =
        hn::ShiftRight<kSubpixelBits>(hn::Min(hn::Min(a, b), c) + Splat(kSubpixels - 1 - reach));
    end = hn::ShiftRight<kSubpixelBits>(hn::Max(hn::Max(a, b), c) + Splat(kSubpixels - 1 + reach));
    compact = end - first < Splat(kCompactSize);
    first = hn::Max(first, Splat(low));
    end = hn::Min(end, Splat(high));
  }

  Ints first, end;
  Mask compact;
};

SIMD_INLINE Ints Way(Survivor::Way way) { return Splat(static_cast<int32_t>(way)); }

SIMD_INLINE void Judge(const Culling& culling, Stretch& stretch, size_t i) {
  const Corners a(&stretch.corners[0][i]), b(&stretch.corners[1][i]), c(&stretch.corners[2][i]);
  const Extent x(a.x, b.x, c.x, culling.sample_reach, culling.limit.x0, culling.limit.x1);
  const Extent y(a.y, b.y, c.y, culling.sample_reach, culling.limit.y0, culling.limit.y1);
  const Ints zero = Splat(0), dropped = Way(Survivor::kDropped);
  // Unsigned, since it wraps for a triangle that is not compact.
  const Ints area =
      AsInts(AsWords(b.x - a.x) * AsWords(c.y - a.y) - AsWords(b.y - a.y) * AsWords(c.x - a.x));

  Ints way =
      Select(area > zero, culling.culled[0] ? dropped : Way(Survivor::kAnticlockwise), dropped);
  way = Select(area < zero, culling.culled[1] ? dropped : Way(Survivor::kClockwise), way);
  way = Select(hn::And(x.compact, y.compact), way, Way(Survivor::kLarge));
  way = Select(hn::And(x.first < x.end, y.first < y.end), way, dropped);
  const Ints crossed = (a.outside | b.outside | c.outside) & AsInts(Splat(~kViewSides));
  way = Select((crossed | b.tag) == zero, way, Way(Survivor::kGeneral));
  way = Select((a.outside & b.outside & c.outside) == zero, way, dropped);
  StoreVertices({AsFloats(a.tag), AsFloats(way), AsFloats(x.first | hn::ShiftLeft<16>(y.first)),
                 AsFloats(x.end | hn::ShiftLeft<16>(y.end))},
                &stretch.verdicts[i]);
}

}  // namespace

// Whether a triangle survives is as good as random, so no branch depends on it.
Survivor* CullAll(const Culling& culling, std::span<const Primitive> primitives,
                  const Placement* placements, Survivor* next) {
  Stretch stretch;
  for (size_t first = 0; first < primitives.size(); first += kStretch) {
    const size_t count = std::min(kStretch, primitives.size() - first);
    const size_t padded = (count + kLanes - 1) / kLanes * kLanes;
    for (size_t i = 0; i < padded; ++i) {
      const Primitive& primitive = primitives[first + std::min(i, count - 1)];
#pragma GCC unroll 3
      for (int k = 0; k < 3; ++k) stretch.corners[k][i] = placements[primitive.vertices[k]];
      stretch.corners[0][i].tag = first + i;
      stretch.corners[1][i].tag =
          culling.filled && primitive.kind == Primitive::Kind::kTriangle ? 0 : 1;
    }
    for (size_t i = 0; i < padded; i += kLanes) Judge(culling, stretch, i);
    for (const Survivor& verdict : std::span(stretch.verdicts, count)) {
      *next = verdict;
      next += verdict.way != Survivor::kDropped ? 1 : 0;
    }
  }
  return next;
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

std::span<const Survivor> Cull(const Culling& culling, std::span<const Primitive> primitives,
                               const Placement* placements, Arena& scratch) {
  auto* const survivors = scratch.Allocate<Survivor>(primitives.size());
  return {survivors, SIMD_DISPATCH(CullAll)(culling, primitives, placements, survivors)};
}

}  // namespace gltape::raster
#endif
