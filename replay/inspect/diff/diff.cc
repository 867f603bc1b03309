#include "replay/inspect/diff/diff.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "replay/inspect/diff/overlap.h"
#include "replay/inspect/diff/reporter.h"

namespace gltape::inspect {
namespace {

absl::StatusOr<Readers> Open(const std::string& before, const std::string& after) {
  absl::StatusOr<std::unique_ptr<TapeReader>> a = TapeReader::Open(before);
  if (!a.ok()) return a.status();
  absl::StatusOr<std::unique_ptr<TapeReader>> b = TapeReader::Open(after);
  if (!b.ok()) return b.status();
  for (const TapeReader* tape : {a->get(), b->get()}) {
    if (!tape->known_damage().ok()) return tape->known_damage();
  }
  return Readers{*std::move(a), *std::move(b)};
}

bool HasFailed(const Survey& survey) {
  return std::ranges::any_of(survey.mismatches, &Mismatch::failed);
}

// Most tapes are in step, and one survey does all the work. Only where its logs show that they are
// not, or `last` leaves open which frames are wanted, are the outputs paired first.
class Differ {
 public:
  Differ(const Readers& tapes, const DiffOptions& options, Range frames)
      : tapes_(tapes),
        options_(options),
        frames_(std::move(frames)),
        last_(options.frames && options.frames->names_last()),
        record_{{OutputLog(tapes[kBefore]->summary()), OutputLog(tapes[kAfter]->summary())}, {}} {}

  absl::StatusOr<DiffResult> Run() {
    std::optional<Survey> first;
    if (!last_) {
      const Route route =
          Route::InStep({tapes_[kBefore]->summary(), tapes_[kAfter]->summary()}, frames_);
      absl::StatusOr<Survey> survey = SurveyTapes(tapes_, route, options_);
      if (!survey.ok()) return survey.status();
      record_.logs = survey->logs;
      Learn(*survey);
      first = *std::move(survey);
    }
    if (absl::Status status = ListWhatIsUnknown(); !status.ok()) return status;
    record_.pairing = PairOutputs(record_.logs, frames_, last_);
    CheckCounts();
    const bool is_in_step = IsInStep();
    absl::Status status = is_in_step ? ExamineInStep(std::move(first)) : ExamineLanes();
    // The windows may have taken other turns, and be in step only by chance.
    if (status.ok() && is_in_step && record_.pairing.lanes.size() > 1 && !IsExplained()) {
      std::list<Examination> in_step = std::exchange(record_.examinations, {});
      status = ExamineLanes();
      if (!IsExplained()) record_.examinations = std::move(in_step);
    }
    if (!status.ok()) return status;

    DiffResult result = MakeResult(record_, options_, tapes_);
    const report::Diff& diff = result.report;
    if (diff.compared_frames() + diff.compared_outputs() != 0 || diff.failed() ||
        (options_.fail_on_calls && !options_.frames) ||
        (diff.incomplete() && diff.before().frames() + diff.after().frames() != 0)) {
      return result;
    }
    return absl::OutOfRangeError(
        diff.before().frames() + diff.after().frames() == 0
            ? "neither tape has a whole frame to compare, or any other picture"
            : "the tapes have no picture in common in those frames");
  }

 private:
  void Learn(const Survey& survey) {
    for (const Side side : kSides) {
      for (const auto& [entry, facts] : survey.output_facts[side])
        record_.output_facts[side][entry] = facts;
      player::Gaps& gaps = record_.gaps[side];
      gaps.is_cut = survey.gaps[side].is_cut;
      if (survey.gaps[side].unfinished) gaps.unfinished = survey.gaps[side].unfinished;
      for (const auto& [name, count] : survey.gaps[side].missing) {
        gaps.missing[name] = std::max(gaps.missing[name], count);
      }
    }
  }

  // What several threads made is told apart by its pictures, in whichever frames they came.
  absl::Status ListWhatIsUnknown() {
    for (const Side side : kSides) {
      OutputLog& log = record_.logs[side];
      const auto list = [&](const Range& hashed) {
        absl::StatusOr<OutputLog> listed = ListOutputs(*tapes_[side], hashed);
        if (!listed.ok()) return listed.status();
        log = *std::move(listed);
        return absl::OkStatus();
      };
      if (absl::Status status = last_ ? list({}) : absl::OkStatus(); !status.ok()) return status;
      const Range pictured = log.tape.trimming ? log.tape.trimming->kept : Range::All();
      const bool lacks_hashes = std::ranges::any_of(log.entries, [&](const OutputLog::Entry& one) {
        return !one.hash && pictured.Contains(one.frame);
      });
      if (!lacks_hashes || (!HasRacingSources(log) && log.threads.size() <= 1)) continue;
      if (absl::Status status = list(pictured); !status.ok()) return status;
    }
    return absl::OkStatus();
  }

  // A survey of tapes with one source each stops where the shorter does.
  void CheckCounts() {
    const TapeSummary &before = record_.logs[kBefore].tape, &after = record_.logs[kAfter].tape;
    const TapeSummary& shorter = before.frames < after.frames ? before : after;
    const Range wanted = frames_.Within(std::max(before.frames, after.frames));
    const bool is_race = std::ranges::any_of(
        record_.logs, [](const OutputLog& log) { return log.threads.size() > 1; });
    if (last_ || is_race || !wanted.NextFrom(shorter.frames) || shorter.is_cut) return;
    std::string failure = absl::StrCat(
        "there ", after.frames == 1 ? "is " : "are ", WithCommas(after.frames),
        after.frames == 1 ? " frame" : " frames", " instead of ", WithCommas(before.frames));
    std::vector<std::string>& failures = record_.pairing.failures;
    std::erase_if(failures, [](const std::string& other) { return other.starts_with("there "); });
    failures.push_back(std::move(failure));
  }

  template <typename Test>
  bool AllPairs(Test test) const {
    return std::ranges::all_of(record_.pairing.lanes, [&](const OutputPairing::Lane& lane) {
      return std::ranges::all_of(lane.pairs, test);
    });
  }

  const OutputLog::Entry& At(Side side, const OutputPairing::Pair& pair) const {
    return record_.logs[side].entries[pair[side]];
  }

  bool IsKnownEqual(const OutputPairing::Pair& pair) const {
    const auto a = record_.output_facts[kBefore].find(pair[kBefore]);
    const auto b = record_.output_facts[kAfter].find(pair[kAfter]);
    return a != record_.output_facts[kBefore].end() && b != record_.output_facts[kAfter].end() &&
           At(kBefore, pair).hash == At(kAfter, pair).hash &&
           (!a->second.witness || !b->second.witness || a->second.witness == b->second.witness);
  }

  bool IsInStep() const {
    const auto& [before, after] = record_.logs;
    return before.threads.size() <= 1 && after.threads.size() <= 1 &&
           AllPairs([this](const OutputPairing::Pair& pair) {
             return At(kBefore, pair).frame_of_call() == At(kAfter, pair).frame_of_call();
           });
  }

  bool IsExplained() const {
    return std::ranges::all_of(record_.examinations, [](const Examination& one) {
      return one.findings.unexplained.empty() &&
             std::ranges::all_of(one.findings.causes, [](const Findings::Cause& cause) {
               return cause.evidence.cause.proven();
             });
    });
  }

  absl::Status ExamineInStep(std::optional<Survey> first) {
    if (first && AllPairs([&](const OutputPairing::Pair& pair) {
          const auto facts = first->output_facts[kAfter].find(pair[kAfter]);
          return facts != first->output_facts[kAfter].end() &&
                 facts->second.partner == pair[kBefore];
        })) {
      DropOtherPairs(*first);
      return FindCausesIn(*std::move(first));
    }
    first.reset();
    return SurveyAndFindCauses(Route::InStep(record_.logs, record_.pairing));
  }

  absl::Status ExamineLanes() {
    for (const OutputPairing::Lane& lane : record_.pairing.lanes) {
      const auto is_equal = [this](const OutputPairing::Pair& pair) { return IsKnownEqual(pair); };
      if (!options_.fail_on_calls && !options_.fail_on_state &&
          std::ranges::all_of(lane.pairs, is_equal)) {
        record_.has_compared_calls = false;
        continue;
      }
      if (absl::Status status = SurveyAndFindCauses(Route::Along(record_.logs, lane, last_));
          !status.ok()) {
        return status;
      }
    }
    return absl::OkStatus();
  }

  // The first survey may have compared outputs that turned out to be no pair.
  void DropOtherPairs(Survey& survey) const {
    std::set<OutputPairing::Pair> pairs;
    for (const OutputPairing::Lane& lane : record_.pairing.lanes) {
      pairs.insert(lane.pairs.begin(), lane.pairs.end());
    }
    std::erase_if(survey.mismatches,
                  [&](const Mismatch& one) { return !pairs.contains(one.pair); });
    std::erase_if(survey.ignored, [&](const auto& one) { return !pairs.contains(one.first); });
  }

  absl::Status SurveyAndFindCauses(Route route) {
    absl::StatusOr<Survey> survey = SurveyTapes(tapes_, std::move(route), options_);
    if (!survey.ok()) return survey.status();
    Learn(*survey);
    return FindCausesIn(*std::move(survey));
  }

  // Of two ways to pair the objects, the one that needs fewer edits is the likelier story.
  absl::Status FindCausesIn(Survey survey) {
    if (HasFailed(survey) && survey.script.renaming().is_doubtful()) {
      absl::StatusOr<Survey> by_name =
          SurveyTapes(tapes_, survey.route, options_, Renaming::Priority::kName);
      if (!by_name.ok()) return by_name.status();
      DropOtherPairs(*by_name);
      if (by_name->script.edits().size() < survey.script.edits().size())
        survey = *std::move(by_name);
    }
    Examination& examination =
        record_.examinations.emplace_back(Examination{std::move(survey), {}});
    absl::StatusOr<Findings> findings = FindCauses(examination.survey, options_, tapes_);
    if (!findings.ok()) return findings.status();
    examination.findings = *std::move(findings);
    return absl::OkStatus();
  }

  const Readers& tapes_;
  const DiffOptions& options_;
  const Range frames_;
  const bool last_;
  Record record_;
};

}  // namespace

absl::StatusOr<DiffResult> DiffTapes(const std::string& before, const std::string& after,
                                     const DiffOptions& options) {
  const absl::StatusOr<Readers> tapes = Open(before, after);
  if (!tapes.ok()) return tapes.status();
  absl::StatusOr<Range> frames = ChooseFrames(*tapes, options.frames);
  if (!frames.ok()) return frames.status();
  return Differ(*tapes, options, *std::move(frames)).Run();
}

}  // namespace gltape::inspect
