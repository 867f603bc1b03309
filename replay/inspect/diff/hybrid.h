// Plays the tape after, with some of its edits undone: what would it have drawn without them?
#pragma once

#include <span>
#include <vector>

#include "replay/inspect/common/pixel_watch.h"
#include "replay/inspect/diff/cursor.h"
#include "replay/inspect/diff/survey.h"

namespace gltape::inspect {

// Marks the numbers that an observer is given for the calls of the tape before.
inline constexpr uint64_t kFromBefore = uint64_t{1} << 62;

class Hybrid {
 public:
  // `undone` are edits of the survey's script, in order. The readers may stand anywhere.
  Hybrid(const Survey& survey, std::span<const uint32_t> undone, const Readers& tapes, int threads);

  // Plays only these rounds, and returns the picture of the mismatch's output, which is in the
  // last. Empty if that fails, or if `watch`, which is shown the drawing that leads to it, has seen
  // enough.
  TiledPicture Play(std::span<const uint64_t> rounds, const Mismatch& mismatch, PixelWatch* watch);

 private:
  bool PlayRound(uint64_t round);
  bool IsLeftAlone(Side side, const Call& call, Position position) const;
  void UndoUpTo(Position position, uint64_t round);
  void PlayRun(Position position);
  void PlayCall(Side side, const Call& call, Position position);
  void PlayFromBefore(const Call& call, Position position);
  gl::Context* CurrentContext();

  const Survey& survey_;
  const Script& script_;
  std::span<const uint32_t> undone_;  // Those still ahead.
  Cursor before_;
  Replay after_;
  PixelWatch* watch_ = nullptr;
  Position skipped_end_ = 0;
  bool ok_ = true;
  TiledPicture shot_;
  std::vector<uint32_t> names_;
  std::vector<Region> regions_;
};

}  // namespace gltape::inspect
