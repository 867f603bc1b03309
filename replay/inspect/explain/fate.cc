#include "replay/inspect/explain/fate.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/calls/enum_names.h"
#include "replay/gl/context.h"
#include "replay/gl/texture/texture_object.h"
#include "replay/gl/texture/units.h"
#include "replay/inspect/common/report.h"

namespace gltape::inspect {
namespace {

using Fate = raster::Fragment::Fate;
using Event = report::Explanation::Event;

static_assert(static_cast<int>(Fate::kFailedDepthTest) == Event::FAILED_DEPTH_TEST);

double Depth(uint32_t word) {
  return static_cast<double>(word & raster::kDepthBits) / raster::kDepthBits;
}

// With enough digits to tell any two depths apart.
std::string DepthText(uint32_t word) {
  char text[16];
  std::snprintf(text, sizeof text, "%.8f", Depth(word));
  return text;
}

bool WritesAllColors(const gl::Context& gl) {
  const std::array<bool, 4>& mask = gl.fragment.color_mask;
  return mask[0] && mask[1] && mask[2];
}

// What went into its colour after lighting.
std::string Ingredients(gl::Context& gl) {
  std::vector<std::string> parts;
  for (const auto& unit : gl.textures.units) {
    if (const gl::TextureObject* texture = gl::AppliedTexture(gl, unit)) {
      parts.push_back(absl::StrCat("texture ", texture->name));
    } else if (unit.enabled != decltype(unit.enabled){}) {
      parts.emplace_back("no texture, since the enabled one is incomplete");
    }
  }
  if (gl.fragment.fog.enabled) parts.emplace_back("fog");
  return parts.empty() ? "" : " (with " + absl::StrJoin(parts, ", ") + ")";
}

std::string DescribeWrite(gl::Context& gl, const raster::Fragment& fragment) {
  const gl::FragmentState& state = gl.fragment;
  const std::string own = ColorText(fragment.color) + Ingredients(gl);
  const std::string result = absl::StrCat(", leaving ", ColorText(fragment.color_after));
  if (state.logic_op.color_enabled) {
    return absl::StrCat("combined ", own, " with ", ColorText(fragment.color_before), " by ",
                        EnumName(state.logic_op.operation), result);
  }
  if (state.blend.enabled) {
    return absl::StrCat("blended ", own, " of alpha ", fragment.color >> 24, " with ",
                        ColorText(fragment.color_before), " by ",
                        EnumName(state.blend.source_rgb, "BlendingFactor"), ", ",
                        EnumName(state.blend.target_rgb, "BlendingFactor"), result);
  }
  return absl::StrCat("wrote ", own, WritesAllColors(gl) ? "" : " through a colour mask" + result);
}

std::string Summary(gl::Context& gl, const raster::Fragment& fragment) {
  const gl::FragmentState& state = gl.fragment;
  switch (fragment.fate) {
    case Fate::kWritten: return DescribeWrite(gl, fragment);
    case Fate::kCleared: return "cleared, leaving " + ColorText(fragment.color_after);
    case Fate::kScissored:
      return "failed the scissor test: the box is " + absl::StrJoin(state.scissor.box, ", ");
    case Fate::kStippled: return "was left out by the stipple";
    case Fate::kFailedAlphaTest:
      return absl::StrCat("failed the alpha test ", EnumName(state.alpha_test.function),
                          ": its alpha is ", raster::UnpackColor(fragment.color).w,
                          ", the reference ", state.alpha_test.reference);
    case Fate::kFailedStencilTest:
      return absl::StrCat("failed the stencil test ", EnumName(state.stencil.function),
                          ": the reference is ", state.stencil.reference, ", the buffer's value ",
                          fragment.depth_stencil_before >> raster::kStencilShift, ", the mask 0x",
                          absl::Hex(state.stencil.value_mask & 255));
    case Fate::kFailedDepthTest:
      return absl::StrCat("failed the depth test ", EnumName(state.depth.function),
                          ": its depth is ", DepthText(fragment.depth), ", the buffer's ",
                          DepthText(fragment.depth_stencil_before));
  }
  return {};
}

}  // namespace

std::string ColorText(uint32_t color) {
  return absl::StrCat(color & 255, " ", color >> 8 & 255, " ", color >> 16 & 255);
}

Event DescribeFragment(gl::Context& gl, const raster::Fragment& fragment) {
  Event event;
  event.set_fate(static_cast<Event::Fate>(fragment.fate));
  event.set_summary(Summary(gl, fragment));
  event.set_back_facing(fragment.back_facing);
  AddChannels(fragment.color, *event.mutable_fragment());
  AddChannels(fragment.color_before, *event.mutable_before());
  AddChannels(fragment.color_after, *event.mutable_after());
  event.set_depth(Depth(fragment.depth));
  event.set_stored_depth(Depth(fragment.depth_stencil_before));
  event.set_stored_stencil(fragment.depth_stencil_before >> raster::kStencilShift);
  return event;
}

bool HidesWhatWasThere(const gl::Context& gl, const raster::Fragment& fragment) {
  if (!WritesAllColors(gl)) return false;
  if (fragment.fate == Fate::kCleared) return fragment.color_after != fragment.color_before;
  return fragment.fate == Fate::kWritten && !gl.fragment.blend.enabled &&
         !gl.fragment.logic_op.color_enabled;
}

}  // namespace gltape::inspect
