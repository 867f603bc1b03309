#include "cli/suite/case_verdict.h"

#include "absl/strings/str_cat.h"
#include "cli/reports/results.h"
#include "common/text.h"
#include "replay/inspect/trim/trim.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

bool IsTrimmed(const char* tape) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(tape);
  return reader.ok() && (*reader)->summary().trimming;
}

// The baseline's faults are told apart from the new tape's, since --update can mend them.
absl::StatusOr<Result> CompareWith(const char* old_tape, const Case& item) {
  inspect::DiffOptions options = item.comparison;
  options.kept_images = kFramesPictured;
  // Without a range, a diff is content with the frames that a baseline was trimmed to.
  if (!options.frames && IsTrimmed(old_tape) && !IsTrimmed(kNewTape)) options.frames = Range::All();
  const absl::StatusOr<inspect::DiffResult> diff = inspect::DiffTapes(old_tape, kNewTape, options);
  if (!diff.ok()) return diff.status();
  absl::StatusOr<Result> result = CaseOfDiff(*diff);
  if (!result.ok()) return result;
  const report::Gaps& gaps = diff->report.after().gaps();
  if (!item.tape.empty() && !HasLastFrame(item) && !gaps.unfinished().empty()) {
    return Verdict(Result::CRASHED, "the recorded program died in " + gaps.unfinished());
  }
  if (result->verdict() == Result::DIFFERENT) return result;
  if (result->verdict() == Result::PASSED || item.allow_incomplete) {
    return Verdict(Result::PASSED, "");
  }
  return Verdict(Result::INCOMPLETE, DescribeGaps(diff->report));
}

absl::Status WriteBaseline(const Case& item) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(kNewTape);
  if (!reader.ok()) return reader.status();
  const TapeSummary& tape = (*reader)->summary();
  Range frames = item.comparison.frames.value_or(Range::All()).Within(tape.frames);
  // State includes the objects that no frame uses, which a trim would drop.
  if (item.comparison.fail_on_state) frames = Range::All().Within(frames.last() + 1);
  if (tape.trimming) frames = frames.Intersection(tape.trimming->kept);
  if (frames.empty()) return absl::OutOfRangeError("its tape is trimmed to other frames");
  return inspect::TrimTape(**reader, frames, kNewBaseline).status();
}

Result Accept(const Case& item, Result comparison) {
  if (absl::Status status = WriteBaseline(item); !status.ok()) return Broken(status);
  // A baseline is worth keeping only if the case then passes.
  const absl::StatusOr<Result> trial = CompareWith(kNewBaseline, item);
  if (!trial.ok()) return Broken(trial.status());
  if (trial->verdict() != Result::PASSED) return *trial;
  comparison.set_verdict(Result::UPDATED);
  const std::string reason = comparison.has_diff() ? "; " + comparison.diff().summary() : "";
  comparison.set_message("wrote " + Printable(item.baseline) + reason);
  return comparison;
}

Result Compare(const Case& item, const absl::Status& baseline) {
  const absl::StatusOr<Result> result = baseline.ok() ? CompareWith(kOldTape, item) : baseline;
  if (result.ok()) return *result;
  if (baseline.ok()) {
    const absl::StatusOr<Result> alone = CompareWith(kNewTape, item);
    if (!alone.ok()) return Broken(alone.status());
  }
  return Verdict(Result::NO_BASELINE,
                 absl::StrCat("no baseline: ", result.status().message(), "; --update writes one"));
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
  Result result = Compare(item, baseline);
  const bool may_mend = result.verdict() == Result::DIFFERENT ||
                        result.verdict() == Result::NO_BASELINE ||
                        result.verdict() == Result::INCOMPLETE;  // Perhaps only the baseline is.
  return update && may_mend ? Accept(item, std::move(result)) : result;
}

}  // namespace gltape::cli
