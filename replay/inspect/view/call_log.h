// Plays some calls of one frame one by one, and notes all that the viewer shows of them.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>

#include "common/base/deflate.h"
#include "replay/inspect/view/picture_log.h"
#include "replay/inspect/view/state_log.h"
#include "replay/inspect/view/texture_log.h"
#include "replay/inspect/view/view.h"
#include "replay/player/reference.h"

namespace gltape::inspect {

// Its own stream, which cli/web/viewer/calls.js reads:
//
//   calls      A line for each row, which is a call, a note, or an output that is no call's result:
//              its Mark, its text, after a vertical tab the program's own words for a debug group,
//              marker or label, and after a tab its fault if it has one.
class CallLog {
 public:
  CallLog(TapeReader& reader, player::Reference& reference, player::Player& player,
          const ViewBudget& budget)
      : reader_(reader), reference_(reference), player_(player), budget_(budget) {}

  // The reader stands before the first of `calls`. It stops after the last, unless the budget ends
  // or the player fails first. Call it once.
  FrameDetail Play(Range::Span calls);

  // Takes each output that leaves during Play.
  void AddOutput(const player::Output& output);

  uint64_t pixels() const { return pictures_.pixels(); }

 private:
  enum class Mark : char {
    kCall = ' ',
    kNote = '/',
    kOutput = '>',
    kDraw = '*',
    kDrawWithoutPicture = '-',
    kGroup = '(',
    kGroupEnd = ')',
    kMarker = '#',  // Or a label.
  };

  void AddRow(const Call& call, double done);
  Mark MarkOf(const Call& call, double done) const;
  double PicturesSpent() const;
  void PlayEndOfTape();
  std::string PlayForFault(const Call& call);
  void LookAtState(const Call& call);
  void LookAtTextures(gl::Context& gl);
  void LookAtTarget(PictureLog::Cause cause);
  std::string TargetOf(uint32_t drawable, uint32_t framebuffer,
                       const raster::Surface& surface) const;
  std::string TargetOf(const player::Output& output) const;
  bool AddPicture(PictureLog::Cause cause, const std::string& target, raster::Surface& surface);

  TapeReader& reader_;
  player::Reference& reference_;
  player::Player& player_;
  const ViewBudget& budget_;

  int64_t row_ = StateLog::kStart;
  int64_t output_row_ = StateLog::kStart;  // The last.
  bool shows_read_back_ = false;
  FrameDetail detail_;
  Deflater calls_;
  StateLog state_;
  TextureLog textures_;
  std::array<std::string, raster::kTextureUnits> sampled_;
  PictureLog pictures_;
};

// With its drawing finished, and with greys for values that are no colours.
std::shared_ptr<raster::Surface> ViewableSurface(player::Reference& reference,
                                                 const player::Output& output);

}  // namespace gltape::inspect
