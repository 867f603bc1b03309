// Experiments on one failed picture: replays of the tape after, with chosen edits undone.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "replay/inspect/common/pixel_watch.h"
#include "replay/inspect/diff/survey.h"

namespace gltape::inspect {

using Edits = std::vector<uint32_t>;    // Indexes into the script's edits, in any order.
using Changes = std::vector<uint32_t>;  // The same for its changes.

struct Outcome {
  enum Verdict : uint8_t {
    kAsBefore,  // The frame would pass.
    kAsAfter,   // Nothing that counts is different.
    kNeither
  };

  Verdict verdict = kNeither;
  uint64_t distance = UINT64_MAX;  // From the picture before.
  uint64_t changed = 0;            // Pixels that differ from the picture after.
  bool is_exact = false;           // The verdict holds without any tolerance.
};

class Trials {
 public:
  // All trials share the readers, which spares them decompressing the same chunks again.
  Trials(const Survey& survey, const Mismatch& mismatch, const DiffOptions& options,
         const Readers& tapes);

  // A quick test of whether these changes account for the frame exactly. False may be wrong.
  bool AreAllThereIs(const Changes& changes);
  // Finds the fewest rounds that must be played, and both pictures. What follows needs it.
  absl::Status Prepare();

  // Those that could matter to the frame.
  Changes Candidates() const;
  Edits EditsOf(const Changes& changes) const;

  Outcome Try(Edits undone);
  // Empty if the replay fails or the watch ends it.
  TiledPicture Play(Edits undone, PixelWatch* watch = nullptr);

  const Survey& survey() const { return survey_; }
  const Mismatch& mismatch() const { return mismatch_; }
  uint64_t last_round() const { return mismatch_.place.round; }
  const TiledPicture& shot(Side side) const { return shots_[side]; }
  const Tolerance& tolerance() const { return tolerance_; }
  uint64_t work() const { return work_; }  // Spent so far.

 private:
  void Abridge();
  Outcome Judge(const TiledPicture& picture) const;
  bool Reproduce(Side side);
  absl::Status PlayInFull(Side side);

  const Survey& survey_;
  const Mismatch& mismatch_;
  const Tolerance tolerance_;
  const DiffOptions& options_;
  const Readers& tapes_;
  std::vector<uint64_t> played_;  // Rounds, in order.
  std::array<TiledPicture, 2> shots_;
  std::unordered_map<uint64_t, Outcome> outcomes_;  // By a digest of the edits.
  uint64_t work_ = 0;
};

}  // namespace gltape::inspect
