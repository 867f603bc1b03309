#include "replay/inspect/diff/trials.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "replay/inspect/diff/fingerprint.h"
#include "replay/inspect/diff/hybrid.h"

namespace gltape::inspect {
namespace {

// Of the rounds that define objects, so many of the first and of the last are played.
constexpr size_t kDefiningRounds = 3;
// Of those that are the last to make a call of some signature, and so may leave it in force.
constexpr size_t kLastWordRounds = 6;
// For starting a renderer, finding the rounds and comparing two pictures.
constexpr uint64_t kWorkOfTrial = kWorkOfFrame;

}  // namespace

Trials::Trials(const Survey& survey, const Mismatch& mismatch, const DiffOptions& options,
               const Readers& tapes)
    : survey_(survey),
      mismatch_(mismatch),
      tolerance_(options.tolerance.For(mismatch.output)),
      options_(options),
      tapes_(tapes) {
  Abridge();
}

// Most rounds leave nothing behind that the next does not set again. So we guess which do, and
// believe the guess only if it gives both pictures bit for bit.
void Trials::Abridge() {
  const uint64_t last = last_round();
  std::set<uint64_t> rounds = {0, last - std::min<uint64_t>(last, 1), last};
  std::vector<uint64_t> defining;
  for (uint64_t round = 0; round < last; ++round) {
    if (survey_.rounds[round].defines_objects) defining.push_back(round);
  }
  const size_t count = std::min(defining.size(), kDefiningRounds);
  rounds.insert(defining.begin(), defining.begin() + count);
  rounds.insert(defining.end() - count, defining.end());
  SignatureSet later;
  for (uint64_t round = last, taken = 0; round-- > 0 && taken <= kLastWordRounds;) {
    const SignatureSet& signatures = survey_.rounds[round].signatures;
    if ((signatures & ~later).none()) continue;
    later |= signatures;
    rounds.insert(round);
    ++taken;
  }
  for (const Change& change : survey_.script.changes()) {
    if (!change.is_inert && change.rounds.first() < last) rounds.insert(change.rounds.first());
  }
  played_.assign(rounds.begin(), rounds.end());
}

absl::Status Trials::Prepare() {
  if (played_.size() <= last_round() && Reproduce(kAfter) && Reproduce(kBefore)) {
    return absl::OkStatus();
  }
  played_.resize(last_round() + 1);
  std::iota(played_.begin(), played_.end(), 0);
  if (const auto kept = survey_.shots.find(mismatch_.pair[kAfter]); kept != survey_.shots.end()) {
    shots_ = kept->second;
    return absl::OkStatus();
  }
  absl::Status status = PlayInFull(kBefore);
  status.Update(PlayInFull(kAfter));
  return status;
}

bool Trials::Reproduce(Side side) {
  shots_[side] = Play(side == kBefore ? EditsOf(Candidates()) : Edits());
  return shots_[side] && shots_[side].hash == mismatch_.hashes[side];
}

absl::Status Trials::PlayInFull(Side side) {
  tapes_[side]->Rewind();
  Replay replay(tapes_[side], options_.threads);
  const OutputLog::Entry& wanted = survey_.logs[side].entries[mismatch_.pair[side]];
  Range frames;
  frames.Add(wanted.frame);
  size_t entry = 0;
  shots_[side] = {};
  const player::OutputWatch watch(replay.player, replay.reference, {frames},
                                  [&](const player::Output& output) {
                                    if (entry++ == mismatch_.pair[side] && output.surface)
                                      shots_[side] = replay.TakePicture(output);
                                  });
  replay.reference.SetLazy(true);
  replay.player.PlayThroughFrame(wanted.frame_of_call());
  if (!shots_[side]) {
    return absl::AbortedError(tapes_[side]->summary().path +
                              " changed while it was being compared");
  }
  for (const uint64_t round : played_) work_ += survey_.rounds[round].work;
  return absl::OkStatus();
}

bool Trials::AreAllThereIs(const Changes& changes) {
  const TiledPicture picture = Play(EditsOf(changes));
  return picture && picture.hash == mismatch_.hashes[kBefore];
}

Changes Trials::Candidates() const {
  Changes candidates;
  const std::vector<Change>& changes = survey_.script.changes();
  for (uint32_t i = 0; i < changes.size(); ++i) {
    if (!changes[i].is_inert && changes[i].rounds.first() <= last_round()) candidates.push_back(i);
  }
  return candidates;
}

Edits Trials::EditsOf(const Changes& changes) const {
  Edits edits;
  for (const uint32_t change : changes) {
    for (const uint32_t edit : survey_.script.changes()[change].edits) {
      const uint64_t round = survey_.script.edits()[edit].round;
      if (round > last_round()) break;
      if (std::ranges::binary_search(played_, round)) edits.push_back(edit);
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

Outcome Trials::Judge(const TiledPicture& picture) const {
  if (!picture) return {};
  const PixelDifference& whole = mismatch_.difference;
  if (picture.hash == mismatch_.hashes[kBefore])
    return {Outcome::kAsBefore, 0, whole.changed, true};
  if (picture.hash == mismatch_.hashes[kAfter]) return {Outcome::kAsAfter, whole.distance, 0, true};
  const PixelDifference left = Compare(shots_[kBefore], picture, tolerance());
  const uint64_t changed = Compare(picture, shots_[kAfter], tolerance()).changed;
  if (!left.Exceeds(tolerance())) return {Outcome::kAsBefore, left.distance, changed};
  return {changed == 0 ? Outcome::kAsAfter : Outcome::kNeither, left.distance, changed};
}

TiledPicture Trials::Play(Edits undone, PixelWatch* watch) {
  for (const uint64_t round : played_) work_ += survey_.rounds[round].work;
  work_ += kWorkOfTrial;
  std::ranges::sort(undone);
  return Hybrid(survey_, undone, tapes_, options_.threads).Play(played_, mismatch_, watch);
}

}  // namespace gltape::inspect
