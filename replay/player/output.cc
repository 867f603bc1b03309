#include "replay/player/output.h"

#include "absl/strings/str_cat.h"
#include "common/base/text.h"

namespace gltape::player {
namespace {

using Kind = OutputInfo::Kind;

std::string HowItLeaves(const OutputInfo& output) {
  const std::string place = " at call " + WithCommas(output.call);
  if (output.kind == Kind::kFront) return "the front buffer" + place;
  if (output.kind != Kind::kUnshown) return std::string(Describe(output.call_id).name) + place;
  return output.framebuffer != 0
             ? absl::StrCat("what framebuffer ", output.framebuffer, " never showed")
             : absl::StrCat("what drawable ", output.drawable, " never showed");
}

}  // namespace

uint64_t FramesWithOutputs(const TapeSummary& tape) {
  return tape.frames == 0 && tape.calls != 0 && !tape.is_cut ? 1 : tape.frames;
}

bool HasEnd(const TapeSummary& tape) {
  return !tape.is_cut && (!tape.trimming || tape.trimming->whole.Contains(tape.frames));
}

std::string Label(const OutputInfo& output) {
  if (output.number == 0) return absl::StrCat("frame ", output.frame);
  return absl::StrCat("frame ", output.frame, ", output ", output.number, " (", HowItLeaves(output),
                      ")");
}

std::string KindName(const OutputInfo& output) {
  switch (output.kind) {
    case Kind::kFrame: return RoleOf(output.call_id) == Role::kSwap ? "swap" : "flush";
    case Kind::kFront: return "front buffer";
    case Kind::kUnshown: return "unshown drawing";
    case Kind::kTexture: return "texture read-back";
    case Kind::kReadPixels: break;
  }
  if (output.channels == Channels::kStencil) return "stencil read-back";
  return output.channels == Channels::kDepth ? "depth read-back" : "colour read-back";
}

raster::Image Viewable(raster::Image image, Channels channels) {
  if (channels != Channels::kDepth && channels != Channels::kStencil) return image;
  const int shift = channels == Channels::kDepth ? 16 : raster::kStencilShift;
  for (uint32_t& word : image.words) word = (word >> shift & 255) * 0x010101 | raster::kAlphaBits;
  return image;
}

}  // namespace gltape::player
