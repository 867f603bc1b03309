// Plays the tape after, with some of its edits undone: what would it have drawn without them?
#pragma once

#include <span>
#include <vector>

#include "replay/inspect/diff/cursor.h"
#include "replay/inspect/diff/replay.h"
#include "replay/inspect/diff/script.h"
#include "replay/inspect/pixel_watch.h"

namespace gltape::inspect {

// Marks the numbers that an observer is given for the calls of the tape before.
inline constexpr uint64_t kFromBefore = uint64_t{1} << 62;

class Hybrid {
 public:
  // `undone` are edits of the script, in order. The readers may stand anywhere.
  Hybrid(const Script& script, std::span<const uint32_t> undone, const Readers& tapes, int threads);

  // Plays only these frames, and returns the last one's picture. Empty if that fails, or if
  // `watch`, which is shown the last frame, has seen enough.
  Shot Play(std::span<const uint64_t> frames, PixelWatch* watch);

 private:
  bool PlayFrame(uint64_t frame);
  void UndoUpTo(Position position, uint64_t frame);
  void PlayRun(Position position);
  void PlayFromBefore(const Call& call, Position position);
  gl::Context* CurrentContext();

  const Script& script_;
  std::span<const uint32_t> undone_;  // Those still ahead.
  Cursor before_;
  Replay after_;
  PixelWatch* watch_ = nullptr;
  Position skipped_end_ = 0;
  bool ok_ = true;
  std::vector<uint32_t> names_;
};

}  // namespace gltape::inspect
