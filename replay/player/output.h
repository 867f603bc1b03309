// An output is a picture that leaves OpenGL: for the screen, or for the program itself.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "common/calls/meaning.h"
#include "common/tape/tape_reader.h"
#include "replay/raster/surface.h"

namespace gltape::player {

// Which bits of its pixels mean something, and what.
enum class Channels : uint8_t {
  kRgb,  // A window does not show alpha.
  kRgba,
  kDepth,    // With any stencil values, as a depth buffer holds them.
  kStencil,  // In the top byte.
  kBytes,    // Colour indexes, or data that is no picture to us, such as compressed blocks.
};

// What an output is, without its pixels.
struct OutputInfo {
  enum class Kind : uint8_t {
    kFrame,       // A frame's own picture: what its swap, or its flush, shows.
    kFront,       // Drawing on a front buffer, shown between the ends of frames.
    kUnshown,     // Drawing that was not yet shown when the program, or its drawable, ended.
    kReadPixels,  // To the program's memory or to a pack buffer, as is the next.
    kTexture,
  };

  // Drawing on a front buffer that is shown only because its context leaves the drawable.
  bool is_by_leaving() const { return VerbOf(call_id) == Verb::kBindsContext; }

  Kind kind = Kind::kFrame;
  Channels channels = Channels::kRgb;
  CallId call_id{};  // Of the call or note at which it leaves. None at the end of the tape.
  uint64_t call = 0;
  // What comes after the last frame counts for that frame. In a tape without frames, it is 0.
  uint64_t frame = 0;
  bool is_after_frames = false;
  uint32_t number = 0;  // 0 for the frame's own picture. A frame's other outputs count from 1.

  uint32_t thread = 0, context = 0;
  uint32_t maker = 0;     // The thread that made the context.
  uint32_t drawable = 0;  // That it is a picture of, unless one of the next two is set.
  uint32_t framebuffer = 0, texture = 0;
  std::optional<uint64_t> order;  // Of the drawable, as in noteDrawableOrder.
  raster::Rect area;              // The part of that which it holds,
  int rows_above = 0;             // and how far that is from the top.
  // Of a read-back: its format and type, and how its rows lie in the program's memory.
  std::string packing;
};

// The driver's own picture of an output.
struct Witness {
  struct Digest {
    uint64_t pixels = 0, ignored = 0;  // As in noteDigest.
  };

  raster::Image image;  // Empty where a baseline keeps only the digest.
  std::optional<Digest> digest;
  // What a partial swap did not show is no evidence: there, the image has the replay's pixels.
  raster::Rect shown = raster::kEverywhere;
  // Its place among the tape's noteSnapshot and noteFrontSnapshot, if it is one of those.
  std::optional<uint64_t> snapshot;
};

struct Output : OutputInfo {
  // The next call may draw on it. Null for a read-back in a frame that nobody asked for.
  std::shared_ptr<raster::Surface> surface;
  std::optional<Witness> witness;
};

// How many frames hold a tape's outputs: a whole tape that has calls but no frame has a frame 0.
uint64_t FramesWithOutputs(const TapeSummary& tape);
// Whether it has all that the program did after its last frame.
bool HasEnd(const TapeSummary& tape);

// Like "frame 3", or "frame 0, output 1 (glReadPixels at call 24)".
std::string Label(const OutputInfo& output);
// Like "swap", "front buffer" or "depth read-back".
std::string KindName(const OutputInfo& output);

// As colours for people to look at: depths, stencil values and indexes become greys.
raster::Image Viewable(raster::Image image, Channels channels);

}  // namespace gltape::player
