#include "replay/inspect/diff/trials.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "replay/inspect/diff/fingerprint.h"
#include "replay/inspect/diff/hybrid.h"

namespace gltape::inspect {
namespace {

// Of the frames that define objects, so many of the first and of the last are played.
constexpr size_t kDefiningFrames = 3;
// Of those that are the last to make a call of some shape, and so may leave it in force.
constexpr size_t kLastWordFrames = 6;
// For starting a renderer, finding the frames and comparing two pictures.
constexpr uint64_t kWorkOfTrial = kWorkOfFrame;

}  // namespace

Trials::Trials(const Survey& survey, const Survey::DifferingFrame& frame,
               const DiffOptions& options, const Readers& tapes)
    : survey_(survey), frame_(frame), options_(options), tapes_(tapes) {
  Abridge();
}

// Most frames leave nothing behind that the next does not set again. So we guess which do, and
// believe the guess only if it gives both pictures bit for bit.
void Trials::Abridge() {
  const uint64_t last = frame_.number;
  std::set<uint64_t> frames = {0, last - std::min<uint64_t>(last, 1), last};
  std::vector<uint64_t> defining;
  for (uint64_t frame = 0; frame < last; ++frame) {
    if (survey_.frames[frame].defines_objects) defining.push_back(frame);
  }
  const size_t count = std::min(defining.size(), kDefiningFrames);
  frames.insert(defining.begin(), defining.begin() + count);
  frames.insert(defining.end() - count, defining.end());
  ShapeSet later;
  for (uint64_t frame = last, taken = 0; frame-- > 0 && taken <= kLastWordFrames;) {
    const ShapeSet& shapes = survey_.frames[frame].shapes;
    if ((shapes & ~later).none()) continue;
    later |= shapes;
    frames.insert(frame);
    ++taken;
  }
  for (const Change& change : survey_.script.changes()) {
    if (!change.is_inert && change.frames.first() < last) frames.insert(change.frames.first());
  }
  played_.assign(frames.begin(), frames.end());
}

absl::Status Trials::Prepare() {
  if (played_.size() <= frame_.number && Reproduce(kAfter) && Reproduce(kBefore)) {
    return absl::OkStatus();
  }
  played_.resize(frame_.number + 1);
  std::iota(played_.begin(), played_.end(), 0);
  if (const auto kept = survey_.shots.find(frame_.number); kept != survey_.shots.end()) {
    shots_ = kept->second;
    return absl::OkStatus();
  }
  absl::Status status = PlayInFull(kBefore);
  status.Update(PlayInFull(kAfter));
  return status;
}

bool Trials::Reproduce(Side side) {
  shots_[side] = Play(side == kBefore ? EditsOf(Candidates()) : Edits());
  return shots_[side] && shots_[side].hash == frame_.hashes[side];
}

absl::Status Trials::PlayInFull(Side side) {
  tapes_[side]->Rewind();
  Replay replay(tapes_[side], options_.threads);
  replay.reference.SetLazy(true);
  if (!replay.player.PlayThroughFrame(frame_.number)) {
    return absl::AbortedError(survey_.tapes[side].path + " changed while it was being compared");
  }
  shots_[side] = replay.Shoot();
  for (const uint64_t frame : played_) work_ += survey_.frames[frame].work;
  return absl::OkStatus();
}

bool Trials::AreAllThereIs(const Changes& changes) {
  const Shot picture = Play(EditsOf(changes));
  return picture && picture.hash == frame_.hashes[kBefore];
}

Changes Trials::Candidates() const {
  Changes candidates;
  const std::vector<Change>& changes = survey_.script.changes();
  for (uint32_t i = 0; i < changes.size(); ++i) {
    if (!changes[i].is_inert && changes[i].frames.first() <= frame_.number) candidates.push_back(i);
  }
  return candidates;
}

Edits Trials::EditsOf(const Changes& changes) const {
  Edits edits;
  for (const uint32_t change : changes) {
    for (const uint32_t edit : survey_.script.changes()[change].edits) {
      const uint64_t frame = survey_.script.edits()[edit].frame;
      if (frame > frame_.number) break;
      if (std::ranges::binary_search(played_, frame)) edits.push_back(edit);
    }
  }
  return edits;
}

Outcome Trials::Try(Edits undone) {
  std::ranges::sort(undone);
  const auto [known, is_new] = outcomes_.try_emplace(Digest(std::as_bytes(std::span(undone))));
  if (is_new) known->second = Judge(Play(std::move(undone)));
  return known->second;
}

Outcome Trials::Judge(const Shot& picture) const {
  if (!picture) return {};
  const PixelDifference& whole = frame_.difference;
  if (picture.hash == frame_.hashes[kBefore]) return {Outcome::kAsBefore, 0, whole.changed};
  if (picture.hash == frame_.hashes[kAfter]) return {Outcome::kAsAfter, whole.distance, 0};
  const PixelDifference left = Compare(shots_[kBefore], picture, tolerance());
  const uint64_t changed = Compare(picture, shots_[kAfter], tolerance()).changed;
  if (!left.Exceeds(tolerance())) return {Outcome::kAsBefore, left.distance, changed};
  return {changed == 0 ? Outcome::kAsAfter : Outcome::kNeither, left.distance, changed};
}

Shot Trials::Play(Edits undone, PixelWatch* watch) {
  for (const uint64_t frame : played_) work_ += survey_.frames[frame].work;
  work_ += kWorkOfTrial;
  std::ranges::sort(undone);
  return Hybrid(survey_.script, undone, tapes_, options_.threads).Play(played_, watch);
}

}  // namespace gltape::inspect
