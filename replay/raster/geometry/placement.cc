#include "replay/raster/geometry/placement.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/geometry/placement.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/geometry/attributes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

// NaN is outside everything.
SIMD_INLINE Words Unless(hn::Mask<decltype(kFloats)> inside, int plane) {
  return Select(inside, Splat(0u), Splat(1u << plane));
}

SIMD_INLINE Words OutsideSides(const Floats4& clip, Floats x, Floats y, int first_plane) {
  return Unless(hn::Neg(x) <= clip.x, first_plane) | Unless(clip.x <= x, first_plane + 1) |
         Unless(hn::Neg(y) <= clip.y, first_plane + 2) | Unless(clip.y <= y, first_plane + 3);
}

SIMD_INLINE Words Outside(const Floats4& clip, const ViewportTransform& viewport) {
  return OutsideSides(clip, clip.w, clip.w, kViewPlanes) |
         OutsideSides(clip, clip.w * viewport.guard_x, clip.w * viewport.guard_y, kGuardPlanes) |
         Unless(hn::And(hn::Neg(clip.w) <= clip.z, clip.w > Splat(0.0f)), kNearPlane) |
         Unless(clip.z <= clip.w, kFarPlane);
}

SIMD_INLINE Floats Snap(Floats x) { return AsFloats(hn::NearestInt((x - 0.5f) * kSubpixels)); }

SIMD_INLINE Words OutsideUserPlanes(const PlacedVertices& placed, uint32_t first) {
  const Floats zero = Splat(0.0f);
  Words outside = Splat(0u);
  int plane = kUserPlanes;
  for (const Vec4& equation : placed.outputs.clip_planes) {
    const Floats distance = Dot4(Splat(equation), LoadVertices(placed.positions.eye + first));
    outside = outside | Unless(distance >= zero, plane++);
  }
  for (int i = 0; i < placed.outputs.clip_distances; ++i) {
    const Floats4 four = LoadVertices(placed.positions.clip_distances[i / 4] + first);
    const Floats distances[] = {four.x, four.y, four.z, four.w};
    outside = outside | Unless(distances[i % 4] >= zero, plane++);
  }
  return outside;
}

}  // namespace

void PlaceAll(const PlacedVertices& placed) {
  // As copies, they need not be read again after each store.
  const ViewportTransform viewport = placed.viewport;
  const Vertices vertices = placed.vertices;
  const Rect& reach = viewport.reach;
  const bool has_user_planes =
      !placed.outputs.clip_planes.empty() || placed.outputs.clip_distances != 0;
  for (uint32_t i = 0; i < placed.count; i += kLanes) {
    const Floats4 clip = LoadVertices(placed.positions.clip + i);
    Words outside = Outside(clip, viewport);
    if (has_user_planes) outside = outside | OutsideUserPlanes(placed, i);
    const Floats one_over_w = 1 / clip.w;
    Floats4 window = clip * one_over_w * Splat(viewport.scale) + Splat(viewport.offset);
    window.x = Clamp(window.x, static_cast<float>(reach.x0), static_cast<float>(reach.x1));
    window.y = Clamp(window.y, static_cast<float>(reach.y0), static_cast<float>(reach.y1));
    window.w = one_over_w;
    StoreVertices(window, vertices[i]);
    StoreVertices({Snap(window.x), Snap(window.y), AsFloats(outside), AsFloats(outside)},
                  placed.placements + i);
  }
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

ViewportTransform::ViewportTransform(const PrimitiveState& state) {
  const Rect& viewport = state.viewport;
  scale = {static_cast<float>(viewport.width()) / 2, static_cast<float>(viewport.height()) / 2,
           (state.depth_far - state.depth_near) / 2, 0};
  offset = {static_cast<float>(viewport.x0) + scale.x, static_cast<float>(viewport.y0) + scale.y,
            (state.depth_far + state.depth_near) / 2, 0};
  guard_x = 1 + (kGuardBand - 1) / std::max(scale.x, 1.0f);
  guard_y = 1 + (kGuardBand - 1) / std::max(scale.y, 1.0f);
  reach = {viewport.x0 - kGuardBand, viewport.y0 - kGuardBand, viewport.x1 + kGuardBand,
           viewport.y1 + kGuardBand};
}

void Place(const PlacedVertices& placed) { SIMD_DISPATCH(PlaceAll)(placed); }

}  // namespace gltape::raster
#endif
