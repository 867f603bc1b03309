// Moving vertices between arrays of Vec4 and vectors.
#if defined(GLTAPE_RASTER_ATTRIBUTES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_ATTRIBUTES_INL_H
#undef GLTAPE_RASTER_ATTRIBUTES_INL_H
#else
#define GLTAPE_RASTER_ATTRIBUTES_INL_H
#endif

#include "replay/raster/simd-inl.h"
#include "replay/raster/vertex_fetcher.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

// The vertices end up shuffled among the lanes, but storing puts them back.
SIMD_INLINE Floats4 LoadVertices(const Vec4* from) {
  constexpr int kStep = kLanes / 4;
  return Transposed({hn::LoadU(kFloats, &from->x), hn::LoadU(kFloats, &(from + kStep)->x),
                     hn::LoadU(kFloats, &(from + kStep + kStep)->x),
                     hn::LoadU(kFloats, &(from + kLanes - kStep)->x)});
}

// To any aligned array of 16-byte things.
template <typename T>
SIMD_INLINE void StoreVertices(const Floats4& values, T* to) {
  static_assert(sizeof(T) == sizeof(Vec4));
  const Floats4 rows = Transposed(values);
  auto* out = reinterpret_cast<float*>(to);
  Store(rows.x, out);
  Store(rows.y, out += kLanes);
  Store(rows.z, out += kLanes);
  Store(rows.w, out + kLanes);
}

// One vector of a batch's vertices.
struct Inputs {
  SIMD_INLINE Floats4 operator[](int attribute) const {
    if (!batch.Varies(attribute)) return Splat((*batch.constants)[attribute]);
    const Vec4* const stream = batch.values[attribute];
    if (first + kLanes <= batch.count) return LoadVertices(stream + first);
    Vec4 padded[kLanes];
#pragma GCC unroll 16
    for (uint32_t i = 0; i < kLanes; ++i) {
      padded[i] = stream[std::min(first + i, batch.count - 1)];
    }
    return LoadVertices(padded);
  }

  const VertexBatch& batch;
  uint32_t first;
};

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
