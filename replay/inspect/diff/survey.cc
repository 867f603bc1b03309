#include "replay/inspect/diff/survey.h"

#include <deque>
#include <unordered_map>

#include "replay/inspect/diff/overlap.h"
#include "replay/inspect/diff/state_diff.h"

namespace gltape::inspect {
namespace {

constexpr size_t kMaxStateChanges = 1000;
// The renderers work on so many later frames while one is compared, unless that takes much memory.
constexpr size_t kFramesAhead = 2;
constexpr int64_t kMaxSamplesAhead = int64_t{3840} * 2160;

// A frame of both tapes, which may not be drawn yet.
struct PendingFrame {
  bool is_large() const {
    return std::ranges::any_of(copies, [](const auto& copy) {
      return int64_t{copy->bounds().x1} * copy->bounds().y1 * copy->samples() > kMaxSamplesAhead;
    });
  }

  uint64_t number = 0;
  std::array<std::shared_ptr<raster::Surface>, 2> copies;
  std::array<std::shared_ptr<const raster::Picture>, 2> pictures;
};

Area SizeOf(const Shot& shot) {
  return {0, 0, shot.surface->bounds().x1, shot.surface->bounds().y1};
}

class Surveyor {
 public:
  Surveyor(const Readers& tapes, const DiffOptions& options, std::array<Plan, 2> plans)
      : options_(options),
        plans_(std::move(plans)),
        replays_{Replay(tapes[kBefore], options.threads), Replay(tapes[kAfter], options.threads)},
        readers_{StepReader(replays_[kBefore], kBefore, plans_[kBefore]),
                 StepReader(replays_[kAfter], kAfter, plans_[kAfter])} {}

  absl::StatusOr<Survey> Run(Range wanted) {
    for (const Side side : kSides) {
      survey_.tapes[side] = replays_[side].reader->summary();
      if (options_.threads != 1) replays_[side].reader->ReadAhead();
    }
    const auto& [before, after] = survey_.tapes;
    const uint64_t common = std::min(before.frames, after.frames);
    is_trimmed_ = before.trimming || after.trimming;
    survey_.wanted = std::move(wanted);
    survey_.is_partial = options_.frames || is_trimmed_;

    const Range compared = survey_.wanted.Within(common);
    for (uint64_t frame = 0; compared.NextFrom(frame); ++frame) {
      if (!PlayFrame(frame, compared.Contains(frame))) return status();
      if (!compared.Contains(frame)) continue;
      if (options_.fail_on_state || !compared.NextFrom(frame + 1)) CompareState(frame);
    }
    while (!pending_.empty()) CompareOldest();
    if (!status().ok()) return status();
    const bool have_same_end = before.frames == after.frames && !before.is_cut && !after.is_cut;
    if (!survey_.is_partial && have_same_end && !PlayFrame(common, false)) return status();
    for (const Side side : kSides) survey_.gaps[side] = replays_[side].player.gaps();
    return std::move(survey_);
  }

 private:
  absl::Status status() const {
    absl::Status status = replays_[kBefore].player.status();
    status.Update(replays_[kAfter].player.status());
    return status;
  }

  // One tape's frame is drawn while the other's is read, and both while their calls are compared.
  bool PlayFrame(uint64_t frame, bool is_compared) {
    PendingFrame taken{frame, std::move(spare_copies_), {}};
    std::array<bool, 2> is_over{};
    for (Replay& replay : replays_) replay.reference.SetLazy(!is_compared);
    while (!is_over[kBefore] || !is_over[kAfter]) {
      for (const Side side : kSides) {
        if (is_over[side]) continue;
        is_over[side] = readers_[side].ReadOn();
        if (!status().ok()) return false;
        if (!is_over[side] || !is_compared) continue;
        taken.pictures[side] = replays_[side].StartShot(taken.copies[side]);
      }
      survey_.script.Compare(readers_[kBefore], readers_[kAfter], frame,
                             is_over[kBefore] && is_over[kAfter]);
    }
    if (is_trimmed_) survey_.script.Anchor({readers_[kBefore].end(), readers_[kAfter].end()});
    const FrameFacts a = readers_[kBefore].TakeFacts(), b = readers_[kAfter].TakeFacts();
    survey_.frames.push_back({kWorkOfFrame + std::max(a.work, b.work),
                              a.defines_objects || b.defines_objects, a.shapes | b.shapes});
    if (is_compared) pending_.push_back(std::move(taken));
    while (!pending_.empty() && (pending_.size() > kFramesAhead || pending_.back().is_large())) {
      CompareOldest();
    }
    if (options_.progress) options_.progress(frame);
    return true;
  }

  void CompareOldest() {
    const auto [frame, copies, pictures] = std::move(pending_.front());
    pending_.pop_front();
    for (const Side side : kSides) replays_[side].reference.Wait(*pictures[side]);
    ComparePictures(frame, {pictures[kBefore]->hash, copies[kBefore]},
                    {pictures[kAfter]->hash, copies[kAfter]});
    spare_copies_ = copies;
  }

  void ComparePictures(uint64_t frame, const Shot& a, const Shot& b) {
    ++survey_.compared_frames;
    if (a.hash == b.hash) return;
    const PixelDifference difference = Compare(a, b, options_.tolerance);
    if (difference.levels == 0) return;
    const bool failed = difference.Exceeds(options_.tolerance);
    survey_.differing.push_back(
        {frame, failed, difference, {a.hash, b.hash}, {SizeOf(a), SizeOf(b)}});
    if (failed) survey_.script.Economize();
    if (failed && survey_.shots.size() < std::max<size_t>(options_.kept_images, 1)) {
      survey_.shots[frame] = {a.Copy(), b.Copy()};
    }
  }

  void CompareState(uint64_t frame) {
    if (survey_.script.edits().empty()) return;
    std::array<std::vector<Variable>, 2> states;
    for (const Side side : kSides) {
      if (gl::Context* gl = replays_[side].reference.current()) states[side] = ListState(*gl);
      if (is_trimmed_) std::erase_if(states[side], BelongsToObject);
    }
    const Renaming& renaming = survey_.script.renaming();
    const Position now = readers_[kBefore].end();
    RenameObjects(states[kBefore], [&](ObjectName name) {
      return name.first == ObjectClass::kDisplayList ? renaming.TranslateListBase(name.second, now)
                                                     : renaming.Translate(name, now);
    });
    for (report::Diff::Variable& variable : CompareStates(states[kBefore], states[kAfter])) {
      if (!state_places_.contains(variable.name())) {
        if (survey_.state.size() == kMaxStateChanges) continue;
        state_places_[variable.name()] = survey_.state.size();
        survey_.state.push_back({variable, {}});
      }
      survey_.state[state_places_[variable.name()]].frames.Add(frame);
    }
  }

  const DiffOptions& options_;
  const std::array<Plan, 2> plans_;
  bool is_trimmed_ = false;
  std::array<Replay, 2> replays_;
  std::array<StepReader, 2> readers_;
  std::deque<PendingFrame> pending_;
  std::array<std::shared_ptr<raster::Surface>, 2> spare_copies_;
  Survey survey_;
  std::unordered_map<std::string, size_t> state_places_;
};

}  // namespace

absl::StatusOr<Survey> SurveyTapes(const Readers& tapes, const DiffOptions& options) {
  for (const auto& tape : tapes) {
    if (!tape->known_damage().ok()) return tape->known_damage();
  }
  const bool has_frames = tapes[kBefore]->summary().frames + tapes[kAfter]->summary().frames != 0;
  if (!has_frames && (options.frames || !options.fail_on_calls)) {
    return absl::OutOfRangeError("neither tape has a whole frame to compare");
  }
  absl::StatusOr<Range> frames = ChooseFrames(tapes, options.frames);
  if (!frames.ok()) return frames.status();
  absl::StatusOr<std::array<Plan, 2>> plans = ChooseCalls(tapes);
  if (!plans.ok()) return plans.status();
  return std::make_unique<Surveyor>(tapes, options, *std::move(plans))->Run(*std::move(frames));
}

}  // namespace gltape::inspect
