// What turns a mesh into shapes in the window.
#pragma once

#include <array>
#include <cstdint>

#include "replay/raster/fixed_varyings.h"
#include "replay/raster/linear.h"
#include "replay/raster/mesh.h"

namespace gltape::raster {

inline constexpr int kLights = 8;
inline constexpr int kClipPlanes = 8;
inline constexpr float kMaxPointSize = 255;
inline constexpr float kMaxLineWidth = 255;

struct Matrices {
  Mat4 modelview, projection;
};

// In eye coordinates.
struct Light {
  Vec4 ambient{}, diffuse{}, specular{};
  Vec4 position{0, 0, 1, 0};
  Vec4 spot_direction{0, 0, -1, 0};
  float spot_exponent = 0;
  float spot_cutoff = 180;                       // In degrees; 180 for no cone.
  std::array<float, 3> attenuation = {1, 0, 0};  // Constant, linear, quadratic.
};

struct Lighting {
  bool enabled = false;
  bool two_sided = false;
  bool local_viewer = false;
  bool separate_specular = false;
  AttributeSet follows_color = 0;  // The material attributes that kColor replaces.
  Vec4 ambient{};
  int light_count = 0;
  std::array<Light, kLights> lights;  // The enabled ones come first.
};

enum class TexGen : uint8_t { kOff, kObjectLinear, kEyeLinear, kSphere, kReflection, kNormal };

struct TexCoordState {
  std::array<TexGen, 4> generate{};  // For s, t, r and q.
  std::array<Vec4, 4> planes{};      // For the two linear modes.
  Mat4 matrix;
};

enum class Normals : uint8_t { kAsGiven, kRescaled, kNormalized };

struct VertexState {
  Normals normals = Normals::kAsGiven;
  bool color_index = false;     // Colours are indexes, of 8 bits once lit.
  bool fog_from_coord = false;  // Rather than from the distance to the eye.
  int clip_plane_count = 0;
  std::array<Vec4, kClipPlanes> clip_planes{};  // In eye coordinates; the enabled ones come first.
};

enum class PolygonMode : uint8_t { kPoint, kLine, kFill };

struct PointState {
  float size = 1;
  float min_size = 0, max_size = kMaxPointSize;
  float fade_threshold = 1;
  std::array<float, 3> attenuation = {1, 0, 0};
  bool smooth = false;
  bool sprite = false;
  bool sprite_t_upwards = false;  // Otherwise t is 0 at the top.
  uint8_t sprite_units = 0;       // Bit n: unit n takes its coordinates from the sprite.
};

struct LineState {
  float width = 1;
  bool smooth = false;
  bool stippled = false;
  uint16_t stipple_pattern = 0xffff;
  int stipple_factor = 1;
};

struct PolygonState {
  bool is_filled() const { return modes[0] == PolygonMode::kFill && modes[1] == modes[0]; }

  bool front_is_clockwise = false;
  // For the front and the back.
  std::array<bool, 2> culled{};
  std::array<PolygonMode, 2> modes = {PolygonMode::kFill, PolygonMode::kFill};
  std::array<bool, 3> offset{};  // By PolygonMode.
  float offset_factor = 0, offset_units = 0;
  bool stippled = false;
  std::array<uint32_t, 32> stipple{};  // Bit x % 32 of row y % 32 lets pixel x, y through.
};

struct PrimitiveState {
  Rect viewport;  // At most kMaxSize a side, and within 2 * kMaxSize of the origin.
  float depth_near = 0, depth_far = 1;
  bool flat = false;
  bool multisample = true;  // Counts only on a target with samples.
  PointState point;
  LineState line;
  PolygonState polygon;
};

}  // namespace gltape::raster
