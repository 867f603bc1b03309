// The part of judge.h that is about what was drawn.
#include <algorithm>
#include <bit>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"
#include "common/tape/wire_parser.h"
#include "replay/gl/api.h"
#include "replay/gl/context.h"
#include "replay/gl/pixels/packing.h"
#include "replay/inspect/verify/judge.h"

namespace gltape::inspect {
namespace {

constexpr uint32_t kDepthTolerance = 1 << 14;  // A thousandth of a selection record's 2^24 steps.

bool IsOfTexture(const Call& call) { return MeaningOf(call.id).object == ObjectClass::kTexture; }

gl::Extent ImageExtent(gl::Context& gl, const Call& call) {
  if (!IsOfTexture(call)) {
    return {call.arguments[2].As<int>(), call.arguments[3].As<int>()};
  }
  const auto side = [&](GLenum pname) {
    GLint value = 0;
    gl::Reply reply(&value, 1);
    gl::api::GetTexLevelParameteriv(gl, call.arguments[0].As<GLenum>(),
                                    call.arguments[1].As<GLint>(), pname, reply);
    return value;
  };
  return {side(GL_TEXTURE_WIDTH), side(GL_TEXTURE_HEIGHT), side(GL_TEXTURE_DEPTH)};
}

raster::Image Unpacked(const gl::PixelLayout& layout, Bytes memory) {
  raster::Image image(layout.size.width, layout.size.height, layout.size.depth);
  gl::Unpack(layout, memory.data(), {}, layout.format.kind, image);
  return image;
}

// A record is the number of names, the least and greatest depth, and the names.
bool SelectionsAgree(std::span<const uint32_t> driver, std::span<const uint32_t> replay) {
  for (size_t start = 0, i = 0; i < replay.size(); ++i) {
    if (i == start + 3 + replay[start]) start = i;
    const bool is_depth = i == start + 1 || i == start + 2;
    const uint32_t distance = std::max(driver[i], replay[i]) - std::min(driver[i], replay[i]);
    if (is_depth ? distance >> 8 > kDepthTolerance : distance != 0) return false;
  }
  return true;
}

bool FeedbackAgrees(uint32_t driver_bits, uint32_t replay_bits) {
  const auto driver = std::bit_cast<float>(driver_bits), replay = std::bit_cast<float>(replay_bits);
  return driver_bits == replay_bits ||
         std::abs(driver - replay) <= 0.01f + 1e-4f * std::abs(replay);
}

}  // namespace

Verdict JudgePixels(const PixelVerdict& pixels) {
  if (pixels.matches()) return {Verdict::kSame};
  return {Verdict::kDiffers,
          absl::StrCat("an image with ", Counted(pixels.off, "pixel"), " off, of ", pixels.pixels)};
}

Verdict JudgeImage(gl::Context& gl, const Call& call, Bytes driver, Bytes replay) {
  const gl::PixelFormat format = gl::ParsePixelFormat(FindArgument(call, "format")->As<GLenum>(),
                                                      FindArgument(call, "type")->As<GLenum>());
  const bool is_volume = IsOfTexture(call) && call.arguments[0].bits == GL_TEXTURE_3D;
  const gl::PixelLayout layout(format, gl.pixels.pack, ImageExtent(gl, call), is_volume ? 3 : 2);
  if (layout.size.empty() || layout.Bytes() > std::min(driver.size(), replay.size())) {
    return {Verdict::kDiffers, "an image of " + Counted(replay.size(), "byte")};
  }
  const raster::Image theirs = Unpacked(layout, driver), ours = Unpacked(layout, replay);
  if (format.kind == gl::PixelKind::kColor) return JudgePixels(ComparePixels(theirs, ours, ~0u));
  // A depth counts by its top byte; an index or a stencil value must be exact.
  const bool has_depth = format.kind >= gl::PixelKind::kDepth;
  return JudgePixels(ComparePixels(theirs, ours, has_depth ? 0xffff0000 : ~0u, has_depth ? 1 : 0));
}

Verdict JudgeRecords(const gl::Context& gl, const Call& call, bool is_selection) {
  if (call.regions.empty()) return {Verdict::kSame};
  const Bytes recorded = call.regions[0].memory;
  std::span<const uint32_t> replay = gl.feedback.last_records;
  replay = replay.first(std::min(replay.size(), recorded.size() / 4));
  std::vector<uint32_t> driver(replay.size());
  for (size_t i = 0; i < driver.size(); ++i) driver[i] = wire::Load<uint32_t>(&recorded[4 * i]);
  if (is_selection ? SelectionsAgree(driver, replay)
                   : std::ranges::equal(driver, replay, FeedbackAgrees)) {
    return {Verdict::kSame};
  }
  return {Verdict::kDiffers, is_selection ? "other hit records" : "other feedback values"};
}

}  // namespace gltape::inspect
