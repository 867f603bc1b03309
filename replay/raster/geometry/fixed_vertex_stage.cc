#include "replay/raster/geometry/fixed_vertex_stage.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/geometry/fixed_vertex_stage.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/geometry/lighting-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

bool UsesNormal(TexGen mode) { return mode >= TexGen::kSphere; }

class Shader {
 public:
  Shader(const FixedVertexState& fixed, std::span<const TextureUnit> units,
         const FixedVaryings& varyings, const Mat4& modelview, const VaryingLayout& layout)
      : fixed_(fixed), units_(units), varyings_(varyings), modelview_(modelview), layout_(layout) {
    needs_normal_ = fixed_.lighting.enabled;
    needs_eye_ = fixed_.needs_eye || varyings_.fog;
    for (const TextureUnit& unit : units_) {
      for (const TexGen mode : unit.coordinates.generate) {
        needs_normal_ |= UsesNormal(mode);
        needs_eye_ |= mode >= TexGen::kEyeLinear;
        needs_position_ |= mode == TexGen::kObjectLinear;
      }
    }
    if (needs_normal_) to_normal_ = NormalMatrix();
  }

  AttributeSet attributes() const {
    return needs_eye_ || needs_position_ ? kAllAttributes : kAllAttributes & ~Only(kPosition);
  }

  SIMD_INLINE void Shade(const Inputs& inputs, int sides, Vec4* out) const {
    const Floats4 eye = needs_eye_ ? modelview_ * inputs[kPosition] : Splat(Vec4{});
    const Floats4 normal = needs_normal_ ? EyeNormal(inputs[kNormal]) : Splat(Vec4{});
    int nth = 0;
    for (const TextureUnit& unit : units_) {
      StoreVertices(TexCoords(unit, inputs, eye, normal),
                    &Slot(out, FixedVaryings::TexCoordSlot(nth++)));
    }
    if (varyings_.fog) {
      const Floats fog = hn::Abs(fixed_.state.fog_from_coord ? inputs[kFogCoord].x : eye.z);
      StoreVertices({fog, fog, fog, fog}, &Slot(out, varyings_.fog_slot()));
    }
    if (!fixed_.lighting.enabled) {
      const Floats4 secondary = layout_.colors > 1 ? inputs[kSecondaryColor] : Splat(Vec4{});
      return StoreColors({inputs[kColor], secondary}, &Slot(out, layout_.front));
    }
    for (const Sides side : {kFront, kBack}) {
      if ((sides & side) == 0) continue;
      const LitSide lit(fixed_, inputs, side == kFront ? kFrontMaterial : kBackMaterial, eye,
                        normal * Splat(side == kFront ? 1.0f : -1.0f));
      Colors colors = lit.Rgba();
      if (fixed_.state.color_index) colors.primary.x = lit.Index();
      StoreColors(colors, &Slot(out, side == kFront ? layout_.front : layout_.back));
    }
  }

 private:
  // Its columns are the rows that a normal is multiplied by.
  Mat4 NormalMatrix() const {
    Mat4 inverse = Inverse(modelview_);
    const Vec4 row = {inverse.columns[0].z, inverse.columns[1].z, inverse.columns[2].z, 0};
    if (fixed_.state.normals == Normals::kRescaled && Dot3(row, row) > 0) {
      for (Vec4& column : inverse.columns) column = column * (1 / std::sqrt(Dot3(row, row)));
    }
    return inverse;
  }

  SIMD_INLINE Floats4 EyeNormal(const Floats4& given) const {
    const Floats4 normal = {Dot3(given, Splat(to_normal_.columns[0])),
                            Dot3(given, Splat(to_normal_.columns[1])),
                            Dot3(given, Splat(to_normal_.columns[2])), Splat(0.0f)};
    return fixed_.state.normals == Normals::kNormalized ? Normalize3(normal) : normal;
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
    if (fixed_.state.color_index) {
      // An index keeps its low 8 bits, and travels as the red that packs to it.
      const Floats index = colors.primary.x - hn::Floor(colors.primary.x * (1.0f / 256)) * 256;
      colors.primary = {index / Splat(255.0f), Splat(0.0f), Splat(0.0f), Splat(1.0f)};
    }
    StoreVertices(Saturate(colors.primary), out);
    if (layout_.colors > 1) StoreVertices(Saturate(colors.secondary), &Slot(out, 1));
  }

  const FixedVertexState& fixed_;
  const std::span<const TextureUnit> units_;
  const FixedVaryings varyings_;
  const Mat4& modelview_;
  const VaryingLayout layout_;
  bool needs_normal_, needs_eye_, needs_position_ = false;
  Mat4 to_normal_;
};

// Each vertex keeps four lanes to itself, which spares transposing them there and back. The sums
// are those of `matrix * position`.
void TransformPositions(const Mat4& matrix, const VertexBatch& batch, Vec4* all) {
  const auto column = [&](int i) { return &matrix.columns[i].x; };
  const Floats x = hn::LoadDup128(kFloats, column(0)), y = hn::LoadDup128(kFloats, column(1)),
               z = hn::LoadDup128(kFloats, column(2)), w = hn::LoadDup128(kFloats, column(3));
  Vec4* const out = all + batch.first;
  const uint32_t count = batch.count;
  uint32_t i = 0;
  if (batch.Varies(kPosition)) {
    const Vec4* const in = batch.values[kPosition];
    for (; i + kLanes / 4 <= count; i += kLanes / 4) {
      const Floats v = hn::LoadU(kFloats, &in[i].x);
      Store(x * hn::Broadcast<0>(v) + y * hn::Broadcast<1>(v) + z * hn::Broadcast<2>(v) +
                w * hn::Broadcast<3>(v),
            &out[i].x);
    }
  }
  for (; i < count; ++i) out[i] = matrix * batch.At(kPosition, i);
}

}  // namespace

void TransformAll(const Matrices& matrices, VertexFetcher& fetcher,
                  const VertexPositions& positions) {
  const Mat4 to_clip = matrices.projection * matrices.modelview;
  while (const VertexBatch* const batch = fetcher.Next(Only(kPosition))) {
    TransformPositions(to_clip, *batch, positions.clip);
    if (positions.eye != nullptr) TransformPositions(matrices.modelview, *batch, positions.eye);
  }
}

void ShadeAll(const FixedVertexState& fixed, const Pipeline& pipeline, const Mat4& modelview,
              VertexFetcher& fetcher, std::span<const uint8_t> sides, const Vertices& vertices) {
  const Shader shader(fixed, pipeline.units, FixedVaryingsOf(pipeline), modelview, vertices.layout);
  while (const VertexBatch* const batch = fetcher.Next(shader.attributes())) {
    for (uint32_t i = 0; i < batch->count; i += kLanes) {
      const uint32_t vertex = batch->first + i;
      shader.Shade({*batch, i}, sides[vertex / kGroupVertices], vertices[vertex]);
    }
  }
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {
namespace {

ReadyLight Ready(const Light& light) {
  ReadyLight ready{light};
  ready.local = light.position.w != 0;
  ready.position =
      ready.local ? light.position * (1 / light.position.w) : Normalize3(light.position);
  ready.halfway = Normalize3(ready.position + Vec4{0, 0, 1, 0});
  ready.attenuated = ready.local && light.attenuation != Light().attenuation;
  ready.shines = Dot3(light.specular, light.specular) != 0;
  ready.spot = light.spot_cutoff != 180;
  if (ready.spot) {
    ready.spot_direction = Normalize3(light.spot_direction);
    ready.spot_cosine = static_cast<float>(SinCosDegrees(light.spot_cutoff).cosine);
  }
  return ready;
}

}  // namespace

FixedVertexState::FixedVertexState(const VertexState& vertex_state, const Lighting& lighting_state)
    : state(vertex_state), lighting(lighting_state) {
  if (!lighting.enabled) return;
  needs_eye = lighting.local_viewer;
  for (int i = 0; i < lighting.light_count; ++i) {
    lights[i] = Ready(lighting.lights[i]);
    needs_eye |= lights[i].local;
  }
}

FixedVaryings FixedVaryingsOf(const Pipeline& pipeline) {
  return {static_cast<int>(pipeline.units.size()), pipeline.has_fog(),
          pipeline.fragment.adds_secondary_color};
}

VertexOutputs FixedVertexStage::Outputs() const {
  const Lighting& lighting = fixed_.lighting;
  VertexOutputs outputs = {
      .varyings = FixedVaryingsOf(pipeline_).Layout(lighting.enabled && lighting.two_sided),
      .same_colors = !lighting.enabled && (varying_ & (Only(kColor) | Only(kSecondaryColor))) == 0,
      .clip_planes = std::span(fixed_.state.clip_planes).first(fixed_.state.clip_plane_count)};
  int nth = 0;
  for (const TextureUnit& unit : pipeline_.units) {
    const uint64_t replaced = pipeline_.primitive.point.sprite_units >> unit.index & 1;
    outputs.varyings.sprite_slots |= replaced << FixedVaryings::TexCoordSlot(nth++);
  }
  return outputs;
}

void FixedVertexStage::Transform(VertexFetcher& fetcher, const VertexPositions& positions) const {
  SIMD_DISPATCH(TransformAll)(matrices_, fetcher, positions);
}

void FixedVertexStage::Shade(VertexFetcher& fetcher, std::span<const uint8_t> sides,
                             const Vertices& vertices) const {
  SIMD_DISPATCH(ShadeAll)(fixed_, pipeline_, matrices_.modelview, fetcher, sides, vertices);
}

void StoreRasterVaryings(const Pipeline& pipeline, const WindowVertex& raster, Vec4* vertex) {
  const FixedVaryings varyings = FixedVaryingsOf(pipeline);
  for (int i = 0; i < varyings.units; ++i) {
    Slot(vertex, FixedVaryings::TexCoordSlot(i)) = raster.tex_coords[pipeline.units[i].index];
  }
  if (varyings.fog) Slot(vertex, varyings.fog_slot()).x = std::abs(raster.fog);
  if (varyings.secondary_color) Slot(vertex, varyings.Layout().front + 1) = raster.secondary_color;
}

}  // namespace gltape::raster
#endif
