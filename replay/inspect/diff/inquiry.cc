#include "replay/inspect/diff/inquiry.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "replay/inspect/diff/search.h"

namespace gltape::inspect {
namespace {

// The inquiry may do this share of the survey's work. The fewer the frames, the less that is and
// the sooner a diff is over, so then it gets more: the second figure, divided by their number.
constexpr uint64_t kShareOfSurvey = 8;
constexpr uint64_t kBudgetForOneFrame = 32'000'000;
// These are examined past the budget too, while they have few causes.
constexpr size_t kLeastFramesExamined = 3, kFewCauses = 2;
constexpr size_t kMaxCausesWithEvidence = 4;

using Failed = const Survey::DifferingFrame*;

bool Has(const Changes& changes, uint32_t change) {
  return std::ranges::count(changes, change) != 0;
}

class Inquiry {
 public:
  Inquiry(Survey& survey, const DiffOptions& options, const Readers& tapes)
      : survey_(survey), changes_(survey.script.changes()), options_(options), tapes_(tapes) {
    for (const Survey::DifferingFrame& frame : survey.differing) {
      if (frame.failed && !frame.difference.is_resized) failed_.push_back(&frame);
    }
    uint64_t work = 0;
    for (const FrameFacts& frame : survey.frames) work += 2 * frame.work;
    budget_ = std::max(work / kShareOfSurvey, kBudgetForOneFrame / (survey.compared_frames + 1));
  }

  absl::StatusOr<Findings> Run() {
    for (Failed frame = failed_.empty() ? nullptr : failed_.front(); frame != nullptr;
         frame = ChooseNextFrame()) {
      if (absl::Status status = Examine(*frame); !status.ok()) return status;
    }
    std::ranges::stable_sort(findings_.causes, {}, &Findings::Cause::frame);
    AssignFrames();
    for (uint32_t change = 0; change < changes_.size(); ++change) {
      findings_.is_harmless.push_back(IsHarmless(change));
    }
    return std::move(findings_);
  }

 private:
  // What is known of the frame, or else of the last one before it that was examined.
  const std::pair<const uint64_t, Culprits>& VerdictFor(uint64_t frame) const {
    return *std::prev(verdicts_.upper_bound(frame));
  }

  // Whether the frame may have other causes than the last one before it that was examined.
  bool BringsNews(Failed frame, Failed previous) const {
    const auto& [examined, verdict] = VerdictFor(frame->number);
    if (examined == frame->number) return false;
    size_t candidates = 0;
    bool is_new = previous->number + 1 != frame->number;
    for (uint32_t i = 0; i < changes_.size(); ++i) {
      const Range& frames = changes_[i].frames;
      if (changes_[i].is_inert || frames.first() > frame->number) continue;
      ++candidates;
      is_new = is_new || frames.first() > previous->number ||
               (Has(verdict.guilty, i) &&
                frames.Contains(frame->number) != frames.Contains(previous->number));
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
    return verdicts_.contains(failed_.back()->number) ? nullptr : failed_.back();
  }

  absl::Status Examine(const Survey::DifferingFrame& frame) {
    Trials trials(survey_, frame, options_, tapes_);
    Culprits verdict;
    if (!verdicts_.empty()) verdict.guilty = VerdictFor(frame.number).second.guilty;
    const bool may_be_same = std::ranges::all_of(verdict.guilty, [&](uint32_t change) {
      return verdict.guilty.size() == 1 || changes_[change].frames.Contains(frame.number) ||
             !changes_[change].frames.Contains(VerdictFor(frame.number).first);
    });
    if (verdict.guilty.empty() || !may_be_same || !trials.AreAllThereIs(verdict.guilty)) {
      if (absl::Status status = trials.Prepare(); !status.ok()) return status;
      verdict = FindCulprits(trials, budget_);
      const bool is_hopeless = !verdict.is_complete && trials.work() >= budget_;
      if (is_hopeless) verdict.guilty.resize(std::min(verdict.guilty.size(), kFewCauses + 1));
      for (const uint32_t change : verdict.guilty) AddCause(trials, change, verdict);
    }
    verdicts_[frame.number] = verdict;
    budget_ -= std::min(budget_, trials.work());
    return absl::OkStatus();
  }

  void AddCause(Trials& trials, uint32_t change, const Culprits& verdict) {
    const uint64_t frame = trials.frame().number;
    auto& causes = findings_.causes;
    const auto known = std::ranges::find(causes, change, &Findings::Cause::change);
    if (known != causes.end() && known->frame < frame) return;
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
      const uint64_t changed = trials.Try(trials.EditsOf(undone)).changed;
      cause.evidence.cause.set_proven(changed != 0);
      cause.evidence.cause.set_changed_pixels(changed != 0 ? changed
                                                           : trials.frame().difference.changed);
    }
    causes.push_back(std::move(cause));
    if (causes.size() <= options_.kept_images) {
      survey_.shots[frame] = {trials.shot(kBefore), trials.shot(kAfter)};
    }
  }

  void AssignFrames() {
    for (const Failed frame : failed_) {
      const Changes& guilty = VerdictFor(frame->number).second.guilty;
      if (guilty.empty()) findings_.unexplained.Add(frame->number);
      for (Findings::Cause& cause : findings_.causes) {
        if (Has(guilty, cause.change)) cause.frames.Add(frame->number);
      }
    }
  }

  // It was ruled out in the first failed frame that could show it, or there is no such frame.
  bool IsHarmless(uint32_t change) const {
    if (changes_[change].is_inert) return true;
    const auto first = std::ranges::partition_point(survey_.differing, [&](const auto& frame) {
      return frame.number < changes_[change].frames.first();
    });
    const auto failed =
        std::ranges::find(first, survey_.differing.end(), true, &Survey::DifferingFrame::failed);
    if (failed == survey_.differing.end()) return true;
    const auto verdict = verdicts_.find(failed->number);
    return verdict != verdicts_.end() &&
           (verdict->second.is_complete || Has(verdict->second.harmless, change));
  }

  Survey& survey_;
  const std::vector<Change>& changes_;
  const DiffOptions& options_;
  const Readers& tapes_;
  std::vector<Failed> failed_;
  std::map<uint64_t, Culprits> verdicts_;  // By frame.
  Findings findings_;
  uint64_t budget_ = 0;  // What is left of it.
};

}  // namespace

absl::StatusOr<Findings> FindCauses(Survey& survey, const DiffOptions& options,
                                    const Readers& tapes) {
  return Inquiry(survey, options, tapes).Run();
}

}  // namespace gltape::inspect
