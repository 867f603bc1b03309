// What gives a fragment its colour, and decides whether and how it reaches the target.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "replay/raster/geometry_state.h"
#include "replay/raster/image.h"
#include "replay/raster/linear.h"

namespace gltape::raster {

// Bit 0 passes on less, bit 1 on equal and bit 2 on greater.
enum class Compare : uint8_t {
  kNever,
  kLess,
  kEqual,
  kLessEqual,
  kGreater,
  kNotEqual,
  kGreaterEqual,
  kAlways
};

enum class Filter : uint8_t { kNearest, kLinear };
enum class MipFilter : uint8_t { kNone, kNearest, kLinear };
enum class Wrap : uint8_t { kRepeat, kMirror, kClamp, kClampToEdge, kClampToBorder };

struct PlainTexture;

// Stands for a task that a device has queued, and for all that it queued earlier. 0 stands for
// none.
using Fence = uint64_t;

// A complete texture. It and its images must not change while the device holds them, which
// IsSoleOwner tells. Texels are stored as they are sampled: luminance in red, green and blue, a
// missing alpha as 255, missing colours as 0.
struct Texture {
  enum class Type : uint8_t { k1D, k2D, k3D, kCube, kRectangle };
  // For images of depths, which channels show the result.
  enum class Content : uint8_t { kColor, kDepthAsLuminance, kDepthAsIntensity, kDepthAsAlpha };

  const Format& format() const { return *images[0]->format; }

  Type type = Type::k2D;
  Content content = Content::kColor;
  // From the base level to the last one in use; for a cube, each level's +x -x +y -y +z -z faces.
  std::vector<std::shared_ptr<const Image>> images;
  Fence ready = 0;  // Until it has passed, only queued work may read their words.
  Filter magnify = Filter::kLinear, minify = Filter::kLinear;
  MipFilter mip_filter = MipFilter::kNone;
  std::array<Wrap, 3> wrap{};
  PixelBits border = 0;  // Stored as a texel is.
  float min_lod = -1000, max_lod = 1000;
  float max_anisotropy = 1;
  bool compares = false;  // Depths give 1 where `r compare depth` holds, and 0 elsewhere.
  Compare compare = Compare::kLessEqual;

  mutable std::shared_ptr<const PlainTexture> plain;  // The device's own. Leave it null.
};

// Every texture function, for the colour or for alpha, is one of these.
struct Combiner {
  enum class Function : uint8_t {
    kReplace,      // a
    kModulate,     // a b
    kAdd,          // a + b
    kAddSigned,    // a + b - 1/2
    kSubtract,     // a - b
    kInterpolate,  // a c + b (1 - c)
    kDot3,         // 4 (a - 1/2) . (b - 1/2)
    kDot3WithAlpha
  };
  // kUnit0 + n is the texel of unit n, which must be one of those in use.
  enum Source : uint8_t { kPrevious, kPrimary, kConstant, kTexture, kUnit0 };
  struct Operand {
    Source source = kPrevious;
    bool alpha = false;  // Takes alpha for each colour. Ignored when combining alpha.
    bool inverted = false;

    friend bool operator==(const Operand&, const Operand&) = default;
  };

  Function function = Function::kReplace;
  std::array<Operand, 3> operands{};
  float scale = 1;
};

struct TextureUnit {
  int index = 0;  // Its coordinates are attribute kTexCoord0 + index.
  TexCoordState coordinates;
  std::shared_ptr<const Texture> texture;
  float lod_bias = 0;  // The unit's and the texture's together.
  Combiner color, alpha;
  Vec4 constant{};
};

struct Fog {
  enum class Mode : uint8_t { kOff, kLinear, kExp, kExp2 };

  Mode mode = Mode::kOff;
  float start = 0, end = 1, density = 1;
  Vec4 color{};  // In colour-index mode, the fog's index in x.
};

struct AlphaTest {
  Compare compare = Compare::kAlways;
  float reference = 0;
};

struct Coverage {
  bool from_alpha = false;
  bool alpha_to_one = false;
  uint8_t sample_mask = 0xf;
};

struct StencilTest {
  enum class Op : uint8_t {
    kKeep,
    kZero,
    kReplace,
    kIncrement,
    kDecrement,
    kInvert,
    kIncrementWrap,
    kDecrementWrap
  };

  bool enabled = false;
  Compare compare = Compare::kAlways;
  uint8_t reference = 0, mask = 0xff, write_mask = 0xff;
  Op on_fail = Op::kKeep, on_depth_fail = Op::kKeep, on_pass = Op::kKeep;
};

// Off is kAlways with no writes.
struct DepthTest {
  Compare compare = Compare::kAlways;
  bool writes = false;
};

struct Blend {
  // Each odd factor is one minus the factor before it.
  enum class Factor : uint8_t {
    kZero,
    kOne,
    kSource,
    kOneMinusSource,
    kSourceAlpha,
    kOneMinusSourceAlpha,
    kTarget,
    kOneMinusTarget,
    kTargetAlpha,
    kOneMinusTargetAlpha,
    kConstant,
    kOneMinusConstant,
    kConstantAlpha,
    kOneMinusConstantAlpha,
    kSourceAlphaSaturate
  };
  enum class Equation : uint8_t { kAdd, kSubtract, kReverseSubtract, kMin, kMax };
  struct Function {
    Factor source = Factor::kOne, target = Factor::kZero;
    Equation equation = Equation::kAdd;

    friend bool operator==(const Function&, const Function&) = default;
  };

  Function color, alpha;  // The defaults do not blend.
  Vec4 constant{};
};

// A truth table: bit 0 is the result for source 1 and target 1, bit 1 for 1 and 0, bit 2 for 0 and
// 1, bit 3 for 0 and 0. These are the low bits of OpenGL's own constants.
inline constexpr uint8_t kLogicCopy = 0b0011;

struct FragmentState {
  Rect scissor = kEverywhere;
  bool adds_secondary_color = false;
  Fog fog;
  Coverage coverage;
  AlphaTest alpha_test;
  StencilTest stencil;
  DepthTest depth;
  Blend blend;
  uint8_t logic_op = kLogicCopy;    // Applied after blending; turn that off to use it.
  PixelBits color_mask = kAllBits;  // The bits of a pixel that are written.
};

}  // namespace gltape::raster
