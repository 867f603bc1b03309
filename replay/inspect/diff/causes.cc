#include "replay/inspect/diff/causes.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "replay/inspect/diff/search.h"

namespace gltape::inspect {
namespace {

// The search for causes may do this share of the survey's work. The fewer the frames, the less that
// is and the sooner a diff is over, so then it gets more: the second figure, divided by their
// number.
constexpr uint64_t kShareOfSurvey = 8;
constexpr uint64_t kBudgetForOneFrame = 32'000'000;
// These are examined past the budget too, while they have few causes.
constexpr size_t kLeastFramesExamined = 3, kFewCauses = 2;
constexpr size_t kMaxCausesWithEvidence = 4;

using Failed = const Mismatch*;  // They lie in one vector, in order.
using Standing = Findings::Standing;

bool Has(const Changes& changes, uint32_t change) {
  return std::ranges::count(changes, change) != 0;
}

class CauseFinder {
 public:
  CauseFinder(Survey& survey, const DiffOptions& options, const Readers& tapes)
      : survey_(survey), changes_(survey.script.changes()), options_(options), tapes_(tapes) {
    for (const Mismatch& one : survey.mismatches) {
      if (one.failed && !one.difference.is_resized && !one.is_of_witnesses) failed_.push_back(&one);
    }
    uint64_t work = 0;
    for (const RoundFacts& round : survey.rounds) work += 2 * round.work;
    const uint64_t compared =
        std::ranges::count(survey.route.rounds, true, &Route::Round::is_wanted);
    budget_ = std::max(work / kShareOfSurvey, kBudgetForOneFrame / std::max<uint64_t>(compared, 2));
  }

  absl::StatusOr<Findings> Run() {
    for (Failed frame = failed_.empty() ? nullptr : failed_.front(); frame != nullptr;
         frame = ChooseNextFrame()) {
      if (absl::Status status = Examine(*frame); !status.ok()) return status;
    }
    std::ranges::stable_sort(findings_.causes, {}, &Findings::Cause::first);
    AssignFrames();
    for (uint32_t change = 0; change < changes_.size(); ++change) {
      findings_.standings.push_back(StandingOf(change));
    }
    return std::move(findings_);
  }

 private:
  // What is known of the frame, or else of the last one before it that was examined.
  const std::pair<const Failed, Culprits>& VerdictFor(Failed frame) const {
    return *std::prev(verdicts_.upper_bound(frame));
  }

  // Whether the frame may have other causes than the last one before it that was examined.
  bool BringsNews(Failed frame, Failed previous) const {
    const auto& [examined, verdict] = VerdictFor(frame);
    if (examined == frame) return false;
    const uint64_t round = frame->place.round, last_round = previous->place.round;
    size_t candidates = 0;
    bool is_new = last_round + 1 != round || frame->place.source != previous->place.source;
    for (uint32_t i = 0; i < changes_.size(); ++i) {
      const Range& rounds = changes_[i].rounds;
      if (changes_[i].is_inert || rounds.first() > round) continue;
      ++candidates;
      is_new = is_new || rounds.first() > last_round ||
               (Has(verdict.guilty, i) && rounds.Contains(round) != rounds.Contains(last_round));
    }
    return is_new && candidates > 1;
  }

  // Where the number of changed pixels jumps most, a new cause is likeliest. The last frame has the
  // best chance to show one that came on slowly.
  Failed ChooseNextFrame() const {
    const bool is_simple = verdicts_.size() < kLeastFramesExamined &&
                           findings_.causes.size() <= kFewCauses &&
                           verdicts_.begin()->second.is_complete;
    if (budget_ == 0 && !is_simple) return nullptr;
    Failed best = nullptr;
    double highest = 0;
    for (size_t i = 1; i < failed_.size(); ++i) {
      const auto changed = [](Failed frame) {
        return static_cast<double>(frame->difference.changed);
      };
      const double jump = std::abs(std::log(changed(failed_[i]) / changed(failed_[i - 1])));
      if ((best != nullptr && jump <= highest) || !BringsNews(failed_[i], failed_[i - 1])) continue;
      best = failed_[i];
      highest = jump;
    }
    const bool has_others =
        std::ranges::count(changes_, false, &Change::is_inert) > std::ssize(findings_.causes);
    if (best != nullptr || !has_others) return best;
    return verdicts_.contains(failed_.back()) ? nullptr : failed_.back();
  }

  absl::Status Examine(const Mismatch& frame) {
    Trials trials(survey_, frame, options_, tapes_);
    Culprits verdict;
    if (!verdicts_.empty()) verdict.guilty = VerdictFor(&frame).second.guilty;
    const bool may_be_same = std::ranges::all_of(verdict.guilty, [&](uint32_t change) {
      return verdict.guilty.size() == 1 || changes_[change].rounds.Contains(frame.place.round) ||
             !changes_[change].rounds.Contains(VerdictFor(&frame).first->place.round);
    });
    if (verdict.guilty.empty() || !may_be_same || !trials.AreAllThereIs(verdict.guilty)) {
      if (absl::Status status = trials.Prepare(); !status.ok()) return status;
      verdict = FindCulprits(trials, budget_);
      const bool is_hopeless = !verdict.is_complete && trials.work() >= budget_;
      if (is_hopeless) verdict.guilty.resize(std::min(verdict.guilty.size(), kFewCauses + 1));
      for (const uint32_t change : verdict.guilty) AddCause(trials, change, verdict);
      const Tolerance& tolerance = trials.tolerance();
      if ((tolerance.allows_changes() || !tolerance.ignored.empty()) &&
          !trials.Try(trials.EditsOf(verdict.guilty)).is_exact) {
        inexact_.insert(&frame);
      }
    }
    verdicts_[&frame] = verdict;
    budget_ -= std::min(budget_, trials.work());
    return absl::OkStatus();
  }

  void AddCause(Trials& trials, uint32_t change, const Culprits& verdict) {
    const Failed frame = &trials.mismatch();
    auto& causes = findings_.causes;
    const auto known = std::ranges::find(causes, change, &Findings::Cause::change);
    if (known != causes.end() && known->first < frame) return;
    if (known != causes.end()) causes.erase(known);
    Findings::Cause cause{change, changes_[change].edits.front(), frame, {}, {}};
    const bool can_afford = causes.empty() || trials.work() < budget_ ||
                            (verdict.is_complete && verdict.guilty.size() <= kFewCauses);
    if (can_afford && causes.size() < kMaxCausesWithEvidence) {
      cause.edit = FindFirstThatShows(trials, change, verdict.harmless);
      cause.evidence = GatherEvidence(trials, change, verdict.harmless,
                                      verdict.guilty.size() == 1 && verdict.is_complete);
    } else {
      Changes undone = verdict.harmless;
      undone.push_back(change);
      const Outcome outcome = trials.Try(trials.EditsOf(undone));
      const bool is_proven = outcome.changed != 0 && outcome.distance < frame->difference.distance;
      cause.evidence.cause.set_proven(is_proven);
      cause.evidence.cause.set_changed_pixels(is_proven ? outcome.changed
                                                        : frame->difference.changed);
    }
    causes.push_back(std::move(cause));
    if (causes.size() <= options_.kept_images) {
      survey_.shots[frame->pair[kAfter]] = {trials.shot(kBefore), trials.shot(kAfter)};
    }
  }

  void AssignFrames() {
    for (const Failed frame : failed_) {
      const Changes& guilty = VerdictFor(frame).second.guilty;
      if (guilty.empty()) findings_.unexplained.Add(frame->output.frame);
      for (Findings::Cause& cause : findings_.causes) {
        if (Has(guilty, cause.change)) cause.frames.Add(frame->output.frame);
      }
    }
  }

  // It is harmless if it was ruled out in the first failed picture that could show it, or no
  // picture from there on differs at all.
  Standing StandingOf(uint32_t change) const {
    const uint64_t first = changes_[change].rounds.first();
    const auto later = std::ranges::find_if(
        survey_.mismatches, [first](const Mismatch& one) { return one.place.round >= first; });
    const auto end = survey_.mismatches.end();
    // What gltape does not reproduce may have done anything.
    if (std::any_of(later, end, [](const Mismatch& one) { return one.is_of_witnesses; })) {
      return Standing::kNotExamined;
    }
    if (changes_[change].is_inert) return Standing::kHarmless;
    const auto failed = std::ranges::find(later, end, true, &Mismatch::failed);
    const uint64_t examined = failed != end ? failed->place.round : Range::kNoEnd;
    const bool is_hidden =
        later != failed || std::ranges::any_of(survey_.ignored, [&](const auto& one) {
          return one.second >= first && one.second < examined;
        });
    if (failed == end) return is_hidden ? Standing::kWithinTolerance : Standing::kHarmless;
    const auto verdict = verdicts_.find(&*failed);
    if (verdict == verdicts_.end() ||
        (!verdict->second.is_complete && !Has(verdict->second.harmless, change))) {
      return Standing::kNotExamined;
    }
    return is_hidden || inexact_.contains(&*failed) ? Standing::kWithinTolerance
                                                    : Standing::kHarmless;
  }

  Survey& survey_;
  const std::vector<Change>& changes_;
  const DiffOptions& options_;
  const Readers& tapes_;
  std::vector<Failed> failed_;
  std::map<Failed, Culprits> verdicts_;
  std::set<Failed> inexact_;  // Undoing their causes leaves differences that the tolerances hide.
  Findings findings_;
  uint64_t budget_ = 0;  // What is left of it.
};

}  // namespace

absl::StatusOr<Findings> FindCauses(Survey& survey, const DiffOptions& options,
                                    const Readers& tapes) {
  return CauseFinder(survey, options, tapes).Run();
}

}  // namespace gltape::inspect
