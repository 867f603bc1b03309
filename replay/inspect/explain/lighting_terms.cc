// OpenGL 1.5, section 2.14.1, as it is written there. The renderer sums in another order, and never
// has the terms apart.
#include "replay/inspect/explain/lighting_terms.h"

#include <cmath>

#include "absl/strings/numbers.h"
#include "common/calls/call_printer.h"
#include "replay/gl/context.h"
#include "replay/gl/state/listing.h"

namespace gltape::inspect {
namespace {

using gl::NamedEnum;
using raster::Vec4;
using Explanation = report::Explanation;
using Numbers = google::protobuf::RepeatedField<double>;

// As the program wrote it: 0.8, not 0.800000011920929.
double Widen(float value) {
  double wide = value;
  const std::string text = FormatNumber(Scalar::kFloat, std::bit_cast<uint32_t>(value));
  return absl::SimpleAtod(text, &wide) ? wide : value;
}

void Put(Vec4 value, int count, Numbers& out) {
  for (int i = 0; i < count; ++i) out.Add(Widen(value[i]));
}

void Fill(const char* name, Vec4 value, int count, Setter setter, Explanation::Setting& out) {
  out.set_name(name);
  Put(value, count, *out.mutable_values());
  if (setter) out.mutable_set_by()->set_number(*setter);
}

float Power(float base, float exponent) {
  return exponent == 0 ? 1 : base > 0 ? static_cast<float>(raster::Pow(base, exponent)) : 0;
}

class Terms {
 public:
  Terms(const gl::Context& gl, const PixelWatch::Draw& draw, uint32_t index, bool back_facing,
        const Setters& setters)
      : gl_(gl),
        draw_(draw),
        index_(index),
        setters_(setters),
        uses_back_(back_facing && gl.lighting.two_sided),
        eye_(gl.transform.modelview.top * Input(raster::kPosition)),
        normal_(EyeNormal() * (uses_back_ ? -1.0f : 1.0f)) {
    if (eye_.w != 0) eye_ = eye_ * (1 / eye_.w);
  }

  Explanation::Vertex Explain() {
    out_.set_index(index_);
    out_.set_back_material(uses_back_);
    Put(eye_, 3, *out_.mutable_eye_position());
    Put(normal_, 3, *out_.mutable_eye_normal());
    AddMaterial();
    const Vec4 ambient = gl_.lighting.model_ambient;
    Fill("GL_LIGHT_MODEL_AMBIENT", ambient, 4, setters_.OfModelAmbient(),
         *out_.mutable_model_ambient());
    Add(Material(raster::kEmission), *out_.mutable_emission());
    Add(Material(raster::kAmbient) * ambient, *out_.mutable_scene_ambient());
    for (int i = 0; i < raster::kLights; ++i) {
      if (gl_.lighting.light_enabled[i]) AddLight(i, *out_.add_lights());
    }
    sum_.w = Material(raster::kDiffuse).w;
    Put(sum_, 4, *out_.mutable_color());
    return std::move(out_);
  }

 private:
  Vec4 Input(int attribute) const {
    const std::vector<Vec4>& stream = draw_.mesh->streams[attribute];
    return stream.empty() ? (*draw_.constants)[attribute] : stream[index_];
  }

  int SourceOf(raster::MaterialTerm term) const {
    const int attribute = (uses_back_ ? raster::kBackMaterial : raster::kFrontMaterial) + int{term};
    return (gl::TrackedMaterials(gl_.lighting) & gl::Only(attribute)) != 0 ? raster::kColor
                                                                           : attribute;
  }
  Vec4 Material(raster::MaterialTerm term) const { return Input(SourceOf(term)); }

  // Section 2.11.3.
  Vec4 EyeNormal() const {
    const raster::Mat4 inverse = raster::Inverse(gl_.transform.modelview.top);
    const Vec4 given = Input(raster::kNormal);
    const auto& [x, y, z, w] = inverse.columns;
    const Vec4 normal = {Dot3(given, x), Dot3(given, y), Dot3(given, z), 0},
               row = {x.z, y.z, z.z, 0};
    if (gl_.transform.normalize) return Normalize3(normal);
    const bool rescales = gl_.transform.rescale_normal && Dot3(row, row) > 0;
    return rescales ? normal * (1 / std::sqrt(Dot3(row, row))) : normal;
  }

  void Add(Vec4 term, Numbers& out) {
    Put(term, 3, out);
    sum_ = sum_ + term;
  }

  void AddMaterial() {
    constexpr const char* kNames[] = {"GL_AMBIENT", "GL_DIFFUSE", "GL_SPECULAR", "GL_EMISSION",
                                      "GL_SHININESS"};
    for (size_t i = 0; i < std::size(kNames); ++i) {
      const auto term = static_cast<raster::MaterialTerm>(i);
      const int source = SourceOf(term);
      Setter setter = setters_.OfAttribute(source, index_);
      if (!draw_.is_immediate && !draw_.mesh->streams[source].empty()) setter = draw_.id.made_at();
      Fill(kNames[i], Input(source), term == raster::kShininess ? 1 : 4, setter,
           *out_.add_material());
    }
  }

  // Attenuation and the spot light's cone.
  static float Strength(const raster::Light& light, Vec4 to_light) {
    float strength = 1;
    if (light.position.w != 0) {
      const auto& [constant, linear, quadratic] = light.attenuation;
      const float square = Dot3(to_light, to_light);
      strength = 1 / (constant + linear * std::sqrt(square) + quadratic * square);
    }
    if (light.spot_cutoff == 180) return strength;
    const float cosine = -Dot3(Normalize3(to_light), Normalize3(light.spot_direction));
    const bool is_inside = cosine >= raster::SinCosDegrees(light.spot_cutoff).cosine;
    return is_inside ? strength * Power(cosine, light.spot_exponent) : 0;
  }

  void AddLight(int index, Explanation::Light& out) {
    const raster::Light& light = gl_.lighting.lights[index];
    const Vec4 position = light.position;
    const Vec4 to_light = position.w != 0 ? position * (1 / position.w) - eye_ : position;
    const Vec4 to_viewer = gl_.lighting.local_viewer ? Normalize3(eye_ * -1) : Vec4{0, 0, 1, 0};
    const Vec4 halfway = Normalize3(Normalize3(to_light) + to_viewer);
    const float strength = Strength(light, to_light),
                incidence = Dot3(normal_, Normalize3(to_light));
    const float highlight =
        incidence > 0 ? Power(Dot3(normal_, halfway), Material(raster::kShininess).x) : 0;
    out.set_index(index);
    out.set_incidence(Widen(incidence));
    out.set_highlight(Widen(highlight));
    out.set_attenuation(Widen(strength));
    Add(Material(raster::kAmbient) * light.ambient * strength, *out.mutable_ambient());
    Add(Material(raster::kDiffuse) * light.diffuse * (strength * std::max(incidence, 0.0f)),
        *out.mutable_diffuse());
    Add(Material(raster::kSpecular) * light.specular * (strength * highlight),
        *out.mutable_specular());
    if (const Setter setter = setters_.OfLightSwitch(index))
      out.mutable_enabled_by()->set_number(*setter);
    AddSettings(index, light, out);
  }

  void AddSettings(int index, const raster::Light& light, Explanation::Light& out) const {
    const auto add = [&](NamedEnum pname, Vec4 value, int count) {
      Fill(pname.name, value, count, setters_.OfLight(index, pname.value), *out.add_settings());
    };
    const auto add_one = [&](NamedEnum pname, float value) { add(pname, {value, 0, 0, 0}, 1); };
    add(GLTAPE_NAMED(GL_AMBIENT), light.ambient, 4);
    add(GLTAPE_NAMED(GL_DIFFUSE), light.diffuse, 4);
    add(GLTAPE_NAMED(GL_SPECULAR), light.specular, 4);
    add(GLTAPE_NAMED(GL_POSITION), light.position, 4);
    add(GLTAPE_NAMED(GL_SPOT_DIRECTION), light.spot_direction, 3);
    add_one(GLTAPE_NAMED(GL_SPOT_EXPONENT), light.spot_exponent);
    add_one(GLTAPE_NAMED(GL_SPOT_CUTOFF), light.spot_cutoff);
    add_one(GLTAPE_NAMED(GL_CONSTANT_ATTENUATION), light.attenuation[0]);
    add_one(GLTAPE_NAMED(GL_LINEAR_ATTENUATION), light.attenuation[1]);
    add_one(GLTAPE_NAMED(GL_QUADRATIC_ATTENUATION), light.attenuation[2]);
  }

  const gl::Context& gl_;
  const PixelWatch::Draw& draw_;
  const uint32_t index_;
  const Setters& setters_;
  const bool uses_back_;
  Vec4 eye_;
  const Vec4 normal_;
  Vec4 sum_{};
  Explanation::Vertex out_;
};

}  // namespace

Explanation::Vertex ExplainVertex(const gl::Context& gl, const PixelWatch::Draw& draw,
                                  uint32_t index, bool back_facing, const Setters& setters) {
  return Terms(gl, draw, index, back_facing, setters).Explain();
}

}  // namespace gltape::inspect
