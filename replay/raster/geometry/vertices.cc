// The vertex stage: OpenGL 1.5, sections 2.11 and 2.14.
#include <cmath>

#include "replay/raster/geometry/draw.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/geometry/vertices.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/geometry/lighting-inl.h"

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

SIMD_INLINE Words Outside(const Floats4& clip, const Projection& projection) {
  return OutsideSides(clip, clip.w, clip.w, kViewPlanes) |
         OutsideSides(clip, clip.w * projection.guard_x, clip.w * projection.guard_y,
                      kGuardPlanes) |
         Unless(hn::And(hn::Neg(clip.w) <= clip.z, clip.w > Splat(0.0f)), kNearPlane) |
         Unless(clip.z <= clip.w, kFarPlane);
}

SIMD_INLINE Floats Snap(Floats x) { return AsFloats(hn::NearestInt((x - 0.5f) * kSubpixels)); }

bool UsesNormal(TexGen mode) { return mode >= TexGen::kSphere; }

class Shader {
 public:
  Shader(const Draw& draw, const VertexSlots& layout)
      : draw_(draw), program_(*draw.vertex_program), layout_(layout) {
    needs_normal_ = program_.lighting.enabled;
    needs_eye_ = program_.needs_eye || draw.pipeline->has_fog();
    for (const TextureUnit& unit : draw.pipeline->units) {
      for (const TexGen mode : unit.coordinates.generate) {
        needs_normal_ |= UsesNormal(mode);
        needs_eye_ |= mode >= TexGen::kEyeLinear;
      }
    }
    if (needs_normal_) to_normal_ = NormalMatrix();
  }

  SIMD_INLINE void Shade(const Inputs& inputs, int sides, Vec4* out) const {
    const Floats4 eye = needs_eye_ ? draw_.matrices.modelview * inputs[kPosition] : Splat(Vec4{});
    const Floats4 normal = needs_normal_ ? EyeNormal(inputs[kNormal]) : Splat(Vec4{});
    int slot = kFirstTexSlot;
    for (const TextureUnit& unit : draw_.pipeline->units) {
      StoreVertices(TexCoords(unit, inputs, eye, normal), &Slot(out, slot++));
    }
    if (draw_.pipeline->has_fog()) {
      const Floats fog = hn::Abs(program_.state.fog_from_coord ? inputs[kFogCoord].x : eye.z);
      StoreVertices({fog, fog, fog, fog}, &Slot(out, slot));
    }
    if (!program_.lighting.enabled) {
      const Floats4 secondary = layout_.colors > 1 ? inputs[kSecondaryColor] : Splat(Vec4{});
      return StoreColors({inputs[kColor], secondary}, &Slot(out, layout_.front));
    }
    for (const Sides side : {kFront, kBack}) {
      if ((sides & side) == 0) continue;
      const LitSide lit(inputs, side == kFront ? kFrontMaterial : kBackMaterial, eye,
                        normal * Splat(side == kFront ? 1.0f : -1.0f));
      Colors colors = lit.Rgba();
      if (program_.state.color_index) colors.primary.x = lit.Index();
      StoreColors(colors, &Slot(out, side == kFront ? layout_.front : layout_.back));
    }
  }

 private:
  // Its columns are the rows that a normal is multiplied by.
  Mat4 NormalMatrix() const {
    Mat4 inverse = Inverse(draw_.matrices.modelview);
    const Vec4 row = {inverse.columns[0].z, inverse.columns[1].z, inverse.columns[2].z, 0};
    if (program_.state.normals == Normals::kRescaled && Dot3(row, row) > 0) {
      for (Vec4& column : inverse.columns) column = column * (1 / std::sqrt(Dot3(row, row)));
    }
    return inverse;
  }

  SIMD_INLINE Floats4 EyeNormal(const Floats4& given) const {
    const Floats4 normal = {Dot3(given, Splat(to_normal_.columns[0])),
                            Dot3(given, Splat(to_normal_.columns[1])),
                            Dot3(given, Splat(to_normal_.columns[2])), Splat(0.0f)};
    return program_.state.normals == Normals::kNormalized ? Normalize3(normal) : normal;
  }

  SIMD_INLINE static Floats4 TexCoords(const TextureUnit& unit, const Inputs& inputs,
                                       const Floats4& eye, const Floats4& normal) {
    const TexCoordState& state = unit.coordinates;
    Floats4 coords = inputs[kTexCoord0 + unit.index];
    if (state.generate != TexCoordState().generate)
      coords = Generate(state, coords, inputs, eye, normal);
    return state.matrix * coords;
  }

  HWY_NOINLINE static Floats4 Generate(const TexCoordState& state, const Floats4& given,
                                       const Inputs& inputs, const Floats4& eye,
                                       const Floats4& normal) {
    const Floats4 view = Normalize3(eye);
    const Floats4 reflection = view - normal * (Dot3(normal, view) * 2);
    const Floats4 sphere =
        Normalize3({reflection.x, reflection.y, reflection.z + 1, reflection.w}) * Splat(0.5f) +
        Splat(Vec4{0.5, 0.5, 0, 0});
    Floats4 coords = given;
    int i = 0;
    for (const auto part : {&Floats4::x, &Floats4::y, &Floats4::z, &Floats4::w}) {
      const Floats4 plane = Splat(state.planes[i]);
      switch (state.generate[i++]) {
        case TexGen::kOff: break;
        case TexGen::kObjectLinear: coords.*part = Dot4(plane, inputs[kPosition]); break;
        case TexGen::kEyeLinear: coords.*part = Dot4(plane, eye); break;
        case TexGen::kSphere: coords.*part = sphere.*part; break;
        case TexGen::kReflection: coords.*part = reflection.*part; break;
        case TexGen::kNormal: coords.*part = normal.*part; break;
      }
    }
    return coords;
  }

  SIMD_INLINE void StoreColors(Colors colors, Vec4* out) const {
    if (program_.state.color_index) {
      // An index keeps its low 8 bits, and travels as the red that packs to it.
      const Floats index = colors.primary.x - hn::Floor(colors.primary.x * (1.0f / 256)) * 256;
      colors.primary = {index / Splat(255.0f), Splat(0.0f), Splat(0.0f), Splat(1.0f)};
    }
    StoreVertices(Saturate(colors.primary), out);
    if (layout_.colors > 1) StoreVertices(Saturate(colors.secondary), &Slot(out, 1));
  }

  const Draw& draw_;
  const VertexProgram& program_;
  const VertexSlots layout_;
  bool needs_normal_, needs_eye_;
  Mat4 to_normal_;
};

}  // namespace

void PlaceAll(const Draw& draw, const Projection& projection, const Vertices& vertices,
              Placement* placements) {
  const VertexState& state = draw.vertex_program->state;
  const Rect& reach = projection.reach;
  for (uint32_t i = 0; i < draw.vertex_count; i += kLanes) {
    const Floats4 position = Inputs{draw, i}[kPosition], clip = projection.to_clip * position;
    Words outside = Outside(clip, projection);
    for (int plane = 0; plane < state.clip_plane_count; ++plane) {
      const Floats distance =
          Dot4(Splat(state.clip_planes[plane]), draw.matrices.modelview * position);
      outside = outside | Unless(distance >= Splat(0.0f), kUserPlanes + plane);
    }
    const Floats one_over_w = 1 / clip.w;
    Floats4 window = clip * one_over_w * Splat(projection.scale) + Splat(projection.offset);
    window.x = Clamp(window.x, static_cast<float>(reach.x0), static_cast<float>(reach.x1));
    window.y = Clamp(window.y, static_cast<float>(reach.y0), static_cast<float>(reach.y1));
    window.w = one_over_w;
    StoreVertices(window, vertices[i]);
    StoreVertices({Snap(window.x), Snap(window.y), AsFloats(outside), AsFloats(outside)},
                  placements + i);
  }
}

void ShadeNeeded(const Draw& draw, const Vertices& vertices, std::span<const uint8_t> sides) {
  const Shader shader(draw, vertices.layout);
  for (uint32_t i = 0; i < draw.vertex_count; i += kLanes) {
    const uint8_t needed = sides[i / kGroupVertices];
    if (needed != 0) shader.Shade({draw, i}, needed, vertices[i]);
  }
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

void PlaceVertices(const Draw& draw, const Projection& projection, const Vertices& vertices,
                   Placement* placements) {
  SIMD_DISPATCH(PlaceAll)(draw, projection, vertices, placements);
}

void ShadeVertices(const Draw& draw, const Vertices& vertices, std::span<const uint8_t> sides) {
  SIMD_DISPATCH(ShadeNeeded)(draw, vertices, sides);
}

}  // namespace gltape::raster
#endif
