// The lighting equations: OpenGL 1.5, sections 2.14.1 and 2.14.5.
#if defined(GLTAPE_RASTER_LIGHTING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_LIGHTING_INL_H
#undef GLTAPE_RASTER_LIGHTING_INL_H
#else
#define GLTAPE_RASTER_LIGHTING_INL_H
#endif

#include "replay/raster/geometry/attributes-inl.h"
#include "replay/raster/geometry/fixed_vertex_stage.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

struct Colors {
  Floats4 primary, secondary;
};

// One side of one vector of vertices. The lights are summed first and meet the material once, so a
// material that varies costs no more than a constant one.
class LitSide {
 public:
  // `material` is kFrontMaterial or kBackMaterial, and `normal` points out of that side.
  SIMD_INLINE LitSide(const FixedVertexState& fixed, const Inputs& inputs, int material,
                      const Floats4& eye, const Floats4& normal)
      : inputs_(inputs),
        fixed_(fixed),
        material_(material),
        ambient_(Splat(fixed_.lighting.ambient)),
        diffuse_(Splat(Vec4{})),
        specular_(diffuse_) {
    const Vec4& constant = (*inputs.batch.constants)[Source(kSpecular)];
    glossy_ = fixed_.state.color_index || inputs.batch.Varies(Source(kSpecular)) ||
              Dot3(constant, constant) != 0;
    for (int i = 0; i < fixed_.lighting.light_count; ++i) Add(fixed_.lights[i], eye, normal);
  }

  SIMD_INLINE Colors Rgba() const {
    const Floats4 diffuse = Term(kDiffuse);
    Colors colors = {Term(kEmission) + Term(kAmbient) * ambient_ + diffuse * diffuse_,
                     glossy_ ? Term(kSpecular) * specular_ : specular_};
    if (!fixed_.lighting.separate_specular) {
      colors = {colors.primary + colors.secondary, Splat(Vec4{})};
    }
    colors.primary.w = diffuse.w;
    colors.secondary.w = Splat(1.0f);
    return colors;
  }

  SIMD_INLINE Floats Index() const {
    const Floats4 luminance = Splat(Vec4{0.30f, 0.59f, 0.11f, 0}), index = Term(kIndexes);
    const Floats diffuse = Dot3(diffuse_, luminance);
    const Floats specular = hn::Min(Dot3(specular_, luminance), Splat(1.0f));
    const Floats lit =
        index.x + diffuse * (1 - specular) * (index.y - index.x) + specular * (index.z - index.x);
    return Select(lit < index.z, lit, index.z);
  }

 private:
  int Source(MaterialTerm term) const {
    return (fixed_.lighting.follows_color >> (material_ + term) & 1) != 0 ? kColor
                                                                          : material_ + term;
  }
  SIMD_INLINE Floats4 Term(MaterialTerm term) const { return inputs_[Source(term)]; }

  SIMD_INLINE void Add(const ReadyLight& light, const Floats4& eye, const Floats4& normal) {
    Floats4 to_light = Splat(light.position);
    Floats strength = Splat(1.0f);
    if (light.local) {
      to_light = to_light - eye;
      const Floats square = AtLeast(Dot3(to_light, to_light), 0x1p-126f),
                   distance = hn::Sqrt(square);
      to_light = to_light * (1 / distance);
      const auto& [constant, linear, quadratic] = light.attenuation;
      if (light.attenuated) strength = 1 / (distance * linear + square * quadratic + constant);
    }
    if (light.spot) {
      const Floats cosine = hn::Neg(Dot3(to_light, Splat(light.spot_direction)));
      strength = hn::IfThenElseZero(cosine >= Splat(light.spot_cosine),
                                    strength * Pow(cosine, Splat(light.spot_exponent)));
    }
    const Floats incidence = Dot3(normal, to_light);
    ambient_ = ambient_ + Splat(light.ambient) * strength;
    diffuse_ = diffuse_ + Splat(light.diffuse) * (AtLeast(incidence, 0) * strength);
    if (!glossy_ || !light.shines) return;
    const Floats gloss = Pow(Dot3(normal, Halfway(light, to_light, eye)), Term(kShininess).x);
    specular_ = specular_ + Splat(light.specular) *
                                hn::IfThenElseZero(incidence > Splat(0.0f), gloss * strength);
  }

  SIMD_INLINE Floats4 Halfway(const ReadyLight& light, const Floats4& to_light,
                              const Floats4& eye) const {
    if (fixed_.lighting.local_viewer) return Normalize3(to_light - Normalize3(eye));
    if (!light.local) return Splat(light.halfway);
    return Normalize3({to_light.x, to_light.y, to_light.z + 1, to_light.w});
  }

  const Inputs& inputs_;
  const FixedVertexState& fixed_;
  const int material_;
  bool glossy_;
  Floats4 ambient_, diffuse_, specular_;
};

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
