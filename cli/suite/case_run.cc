#include "cli/suite/case_run.h"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "cli/child.h"
#include "cli/reports/results.h"
#include "common/record_settings.h"
#include "common/text.h"
#include "replay/inspect/trim/trim.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

// A link to the baseline, so that what diff says has no path of this machine in it.
constexpr char kOldTape[] = "baseline";
constexpr int kSignalledStatus = 128;

Result Verdict(Result::Verdict verdict, absl::string_view message) {
  Result result;
  result.set_verdict(verdict);
  result.set_message(Printable(std::string(message)));
  return result;
}

Result Broken(const absl::Status& status) { return Verdict(Result::BROKEN, status.message()); }

uint64_t FramesNeeded(const Case& item) {
  const std::optional<Range>& frames = item.comparison.frames;
  if (!frames || frames->spans().empty()) return 1;
  const Range::Span& span = frames->spans().back();
  return (span.last == Range::kNoEnd ? span.first : span.last) + 1;
}

std::vector<std::string> RecordCommand(const Case& item, const std::string& tape) {
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  std::vector<std::string> words = {self, "record", "-o", tape};
  if (item.on_reference) words.insert(words.begin(), {self, "run", "--"});
  if (item.deterministic) words.emplace_back("--deterministic");
  if (HasLastFrame(item)) words.insert(words.end(), {"--frames", absl::StrCat(FramesNeeded(item))});
  words.emplace_back("--");
  words.insert(words.end(), item.command.begin(), item.command.end());
  return words;
}

void SetEnvironment(const Case& item) {
  using namespace variables;
  for (const char* inherited : {kFrames, kSnapshots, kDeterministic, kAllFeatures}) {
    unsetenv(inherited);
  }
  for (const auto& [name, value] : item.environment) setenv(name.c_str(), value.c_str(), 1);
}

std::string DescribeCrash(int status, const std::string& tape) {
  const int signal = status - kSignalledStatus;
  std::string text = signal > 0 && signal < NSIG
                         ? absl::StrCat("the command crashed (", strsignal(signal), ")")
                         : absl::StrCat("the command failed with exit status ", status);
  if (const auto reader = TapeReader::Open(tape); reader.ok()) {
    absl::StrAppend(&text, " after ", Counted((*reader)->summary().frames, "frame"));
  }
  return text;
}

// Like MakeNewTape, this returns a result only if the case is over.
std::optional<Result> Record(const Case& item, const std::string& tape) {
  if (chdir(item.directory.c_str()) != 0) return Broken(FileError("enter", item.directory));
  SetEnvironment(item);
  const absl::StatusOr<Ending> ending = RunChild(RecordCommand(item, tape));
  if (!ending.ok()) return Broken(ending.status());
  if (ending->status != 0) return Verdict(Result::CRASHED, DescribeCrash(ending->status, tape));
  if (FileIdentity(tape).empty()) {
    return Verdict(Result::BROKEN, "the command drew nothing with OpenGL");
  }
  return std::nullopt;
}

// What keeps a tape from serving the case.
absl::Status CheckTape(const std::string& path, uint64_t frames_needed) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(path);
  if (!reader.ok()) return reader.status();
  if (!(*reader)->known_damage().ok()) return (*reader)->known_damage();
  const TapeSummary& tape = (*reader)->summary();
  const std::string frames = Counted(tape.frames, "frame");
  if (tape.is_cut) return absl::DataLossError(path + " is cut short, after " + frames);
  if (tape.frames >= frames_needed) return absl::OkStatus();
  return absl::OutOfRangeError(
      absl::StrCat(path, " has ", frames, ", but the case needs ", frames_needed));
}

absl::Status Link(const std::string& target, const std::string& name) {
  return symlink(target.c_str(), name.c_str()) == 0 ? absl::OkStatus() : FileError("create", name);
}

std::optional<Result> MakeNewTape(const Suite& suite, const Case& item,
                                  const std::string& scratch) {
  const std::string tape = scratch + kNewTape;
  absl::Status status;
  if (item.tape.empty()) {
    if (std::optional<Result> failure = Record(item, tape)) return failure;
  } else {
    status = CheckTape(item.tape, FramesNeeded(item));
    status.Update(Link(suite.Resolve(item.tape), tape));
  }
  if (chdir(scratch.c_str()) != 0) status.Update(FileError("enter", scratch));
  if (status.ok()) status = CheckTape(kNewTape, FramesNeeded(item));
  return status.ok() ? std::nullopt : std::optional(Broken(status));
}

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

bool HasLastFrame(const Case& item) {
  const std::optional<Range>& frames = item.comparison.frames;
  return frames && !frames->names_last() && frames->spans().back().last != Range::kNoEnd;
}

Result RunCase(const Suite& suite, const Case& item, const std::string& scratch, bool update) {
  if (chdir(suite.folder.c_str()) != 0) return Broken(FileError("enter", suite.folder));
  absl::Status baseline = CheckTape(item.baseline, FramesNeeded(item));
  baseline.Update(Link(suite.Resolve(item.baseline), scratch + kOldTape));
  if (std::optional<Result> failure = MakeNewTape(suite, item, scratch)) return *failure;

  Result result = Compare(item, baseline);
  const bool may_mend = result.verdict() == Result::DIFFERENT ||
                        result.verdict() == Result::NO_BASELINE ||
                        result.verdict() == Result::INCOMPLETE;  // Perhaps only the baseline is.
  return update && may_mend ? Accept(item, std::move(result)) : result;
}

}  // namespace gltape::cli
