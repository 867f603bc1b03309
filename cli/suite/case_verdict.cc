#include "cli/suite/case_verdict.h"

#include "absl/strings/str_cat.h"
#include "cli/reports/results.h"
#include "common/base/text.h"
#include "common/recording/record_settings.h"
#include "replay/inspect/common/output_log.h"
#include "replay/inspect/trim/trim.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

struct Comparison {
  Result result;
  bool is_weak = false;  // A baseline made now would vouch for more.
};

TapeSummary SummaryOf(const char* tape) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(tape);
  return reader.ok() ? (*reader)->summary() : TapeSummary();
}

// What a pass does not prove.
void Warn(const inspect::DiffResult& diff, bool is_weak, Result& result) {
  if (is_weak) {
    result.add_warnings(
        absl::StrCat("the baseline lacks ",
                     diff.uncompared != 0 ? "some of the outputs" : "the driver's own pictures",
                     "; --update would make it stronger"));
  }
  if (!FileIdentity(NumberedTape(kNewTape, 1)).empty()) {
    result.add_warnings(
        "the command drew in several processes, and only the first was compared; give each a case "
        "of its own");
  }
  if (diff.report.incomplete() && diff.unwitnessed != 0) {
    result.add_warnings(absl::StrCat(
        "the replay is incomplete, and the recording lacks the driver's own picture of ",
        Counted(diff.unwitnessed, "output"), ", so a change there may go unseen"));
  } else if (diff.is_flat && !diff.report.incomplete()) {
    result.add_warnings("every picture that was compared is of one flat colour");
  }
}

// The baseline's faults are told apart from the new tape's, since --update can mend them.
absl::StatusOr<Comparison> CompareWith(const char* old_tape, const Case& item) {
  const TapeSummary old = SummaryOf(old_tape);
  inspect::DiffOptions options = item.comparison;
  options.kept_images = kFramesPictured;
  // Without a range, a diff is content with the frames that a baseline was trimmed to.
  if (!options.frames && old.trimming && !SummaryOf(kNewTape).trimming)
    options.frames = Range::All();
  const absl::StatusOr<inspect::DiffResult> diff = inspect::DiffTapes(old_tape, kNewTape, options);
  if (!diff.ok()) return diff.status();
  absl::StatusOr<Result> result = CaseOfDiff(*diff);
  if (!result.ok()) return result.status();
  const report::Gaps& gaps = diff->report.after().gaps();
  if (!item.tape.empty() && !HasLastFrame(item) && !gaps.unfinished().empty()) {
    return Comparison{
        Verdict(Result::CRASHED, "the recorded program died in " + gaps.unfinished())};
  }
  if (result->verdict() == Result::DIFFERENT) return Comparison{*std::move(result)};
  if (result->verdict() != Result::PASSED && !item.allow_incomplete) {
    return Comparison{Verdict(Result::INCOMPLETE, DescribeGaps(diff->report))};
  }
  Comparison passed{Verdict(Result::PASSED, ""),
                    diff->newly_witnessed + diff->uncompared != 0 ||
                        (old.format_version == 1 && item.tape.empty())};
  *passed.result.mutable_warnings() = result->warnings();
  Warn(*diff, passed.is_weak, passed.result);
  return passed;
}

absl::StatusOr<Range> FramesToKeep(const Case& item, TapeReader& reader) {
  const TapeSummary& tape = reader.summary();
  const Range asked = item.comparison.frames.value_or(Range::All());
  Range frames = asked.Within(player::FramesWithOutputs(tape));
  if (asked.names_last()) {
    const absl::StatusOr<inspect::OutputLog> log = inspect::ListOutputs(reader);
    if (!log.ok()) return log.status();
    frames = frames.Union(log->LastFrames());
  }
  // State includes the objects that no frame uses, which a trim would drop.
  if (item.comparison.fail_on_state && !frames.empty())
    frames = Range::All().Within(frames.last() + 1);
  if (tape.trimming) frames = frames.Intersection(tape.trimming->kept);
  if (frames.empty()) return absl::OutOfRangeError("its tape is trimmed to other frames");
  return frames;
}

absl::Status WriteBaseline(const Case& item) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(kNewTape);
  if (!reader.ok()) return reader.status();
  const absl::StatusOr<Range> frames = FramesToKeep(item, **reader);
  if (!frames.ok()) return frames.status();
  return inspect::TrimTape(**reader, {*frames, item.comparison.tolerance}, kNewBaseline).status();
}

Result Accept(const Case& item, Result comparison) {
  if (absl::Status status = WriteBaseline(item); !status.ok()) return Broken(status);
  // A baseline is worth keeping only if the case then passes.
  const absl::StatusOr<Comparison> trial = CompareWith(kNewBaseline, item);
  if (!trial.ok()) return Broken(trial.status());
  if (trial->result.verdict() != Result::PASSED) return trial->result;
  comparison.set_verdict(Result::UPDATED);
  *comparison.mutable_warnings() = trial->result.warnings();
  const std::string reason = comparison.has_diff() ? "; " + comparison.diff().summary() : "";
  comparison.set_message("wrote " + Printable(item.baseline) + reason);
  return comparison;
}

Comparison Compare(const Case& item, const absl::Status& baseline) {
  const absl::StatusOr<Comparison> found = baseline.ok() ? CompareWith(kOldTape, item) : baseline;
  if (found.ok()) return *found;
  if (baseline.ok()) {
    const absl::StatusOr<Comparison> alone = CompareWith(kNewTape, item);
    if (!alone.ok()) return {Broken(alone.status())};
  }
  return {Verdict(Result::NO_BASELINE, absl::StrCat("no baseline: ", found.status().message(),
                                                    "; --update writes one"))};
}

}  // namespace

Result Verdict(Result::Verdict verdict, absl::string_view message) {
  Result result;
  result.set_verdict(verdict);
  result.set_message(Printable(std::string(message)));
  return result;
}

Result Broken(const absl::Status& status) { return Verdict(Result::BROKEN, status.message()); }

Result Judge(const Case& item, const absl::Status& baseline, bool update) {
  auto [result, is_weak] = Compare(item, baseline);
  const bool may_mend = is_weak || result.verdict() == Result::DIFFERENT ||
                        result.verdict() == Result::NO_BASELINE ||
                        result.verdict() == Result::INCOMPLETE;  // Perhaps only the baseline is.
  return update && may_mend ? Accept(item, std::move(result)) : result;
}

}  // namespace gltape::cli
