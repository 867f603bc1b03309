// Plays some calls of one frame one by one, and notes all that the viewer shows of them.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>

#include "common/deflate.h"
#include "replay/inspect/view/picture_log.h"
#include "replay/inspect/view/state_log.h"
#include "replay/inspect/view/texture_log.h"
#include "replay/inspect/view/view.h"
#include "replay/player/reference.h"

namespace gltape::inspect {

// Its own stream, which cli/viewer/calls.js reads:
//
//   calls      A line for each row, which is a call or a note: its Mark, its text and, after a tab,
//              its fault if it has one.
class CallLog {
 public:
  CallLog(TapeReader& reader, player::Reference& reference, player::Player& player,
          const ViewBudget& budget)
      : reader_(reader), reference_(reference), player_(player), budget_(budget) {}

  // The reader stands before the first of `calls`. It stops after the last, unless the budget ends
  // or the player fails first. Call it once.
  FrameDetail Play(Range::Span calls);

  uint64_t pixels() const { return pictures_.pixels(); }

 private:
  enum class Mark : char { kCall = ' ', kNote = '/', kDraw = '*', kDrawWithoutPicture = '-' };

  void AddRow(const Call& call, double done);
  Mark MarkOf(const Call& call, double done) const;
  std::string PlayForFault(const Call& call);
  void LookAtState(const Call& call);
  void LookAtTextures(gl::Context& gl);
  void LookAtTarget(PictureLog::Cause cause);
  void LookAtResult();
  void AddPicture(PictureLog::Cause cause, uint32_t drawable,
                  const std::shared_ptr<raster::Surface>& surface);

  TapeReader& reader_;
  player::Reference& reference_;
  player::Player& player_;
  const ViewBudget& budget_;

  int64_t row_ = StateLog::kStart;
  FrameDetail detail_;
  Deflater calls_;
  StateLog state_;
  TextureLog textures_;
  std::array<std::string, raster::kTextureUnits> sampled_;
  PictureLog pictures_;
};

// Waits for all drawing so far.
void FinishDrawing(player::Reference& reference, const std::shared_ptr<raster::Surface>& surface);

}  // namespace gltape::inspect
