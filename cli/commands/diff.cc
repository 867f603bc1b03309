// gltape diff: which pixels changed between two tapes, and which calls changed them.
#include <malloc.h>

#include "absl/strings/str_cat.h"
#include "cli/commands/backend.h"
#include "cli/commands/commands.h"
#include "cli/reports/diff_text.h"
#include "cli/reports/reports.h"
#include "cli/support/diff_options.h"
#include "cli/support/input.h"
#include "cli/support/output.h"

namespace gltape::cli {
namespace {

absl::Status OfFlag(const char* flag, const absl::Status& status) {
  return status.ok() ? status
                     : absl::InvalidArgumentError(absl::StrCat(flag, " ", status.message()));
}

// Each trial replay frees what the next one needs. Giving that back to the system and faulting it
// in again would cost more than the drawing.
void KeepFreedMemory() {
  constexpr int kKept = 256 << 20, kLargestFromHeap = 16 << 20;
  mallopt(M_TRIM_THRESHOLD, kKept);
  mallopt(M_MMAP_THRESHOLD, kLargestFromHeap);
}

class DiffCommand final : public Command {
  void Declare(Options& options) override {
    options.Argument("BEFORE", before_, "The tape that is taken to be right");
    options.OptionalArgument("AFTER", after_, "The tape to hold against it");
    options.Text("--frames", "RANGE", frames_, "Compare only these frames");
    options.Number("--levels", levels_, 0, 255,
                   "A pixel has changed if a channel differs by more than N of 255 (default: 0)");
    options.Text("--pixels", "N|P%", pixels_, "Let so many pixels of a frame change (default: 0)");
    options.Texts("--ignore", "X,Y,W,H", ignored_,
                  "Leave out this region, counted from the top left; may be repeated");
    options.Texts("--fail-on", "calls,state", fail_on_,
                  "Fail on these differences too, not only on pixels");
    options.Flag("--all", all_, "List every cause, change, variable and frame");
    options.Number("--threads", threads_, 1, 256, "Draw on N threads (default: one a core)");
    backend_.Declare(options, "With driver, hold the system's OpenGL against gltape's on one tape");
    reports_.Declare(options);
    options.Flag("--json", json_, "Print JSON, as diff.proto describes it");
    options.Example("gltape diff good.gltape bad.gltape", "Name the calls that changed pixels.");
    options.Example("gltape diff a.gltape b.gltape --levels 2 --ignore 0,0,120,16",
                    "Allow for rounding, and leave out a frame counter.");
    options.Example("gltape diff bug.gltape --backend driver",
                    "Name the first draw where the driver parts from the reference.");
  }

  absl::StatusOr<int> Run() override {
    inspect::DiffOptions options;
    absl::Status status = ChooseInstructionSet();
    status.Update(ReadOptions(options));
    status.Update(reports_.Prepare());
    if (!status.ok()) return status;

    KeepFreedMemory();
    const absl::StatusOr<inspect::DiffResult> result = Compare(options);
    if (!result.ok()) return result.status();
    if (status = reports_.Write(*result); !status.ok()) return status;
    const report::Diff& diff = result->report;
    json_ ? PrintJson(diff) : Print(DiffText(diff, all_ ? DiffStyle::kAll : DiffStyle::kBrief));
    for (const report::Diff::Tape* tape : {&diff.before(), &diff.after()}) {
      SayGaps(tape->file(), tape->frames(), tape->gaps());
    }
    return diff.failed() ? kDifferences : diff.incomplete() ? kIncomplete : kFine;
  }

  absl::Status ReadOptions(inspect::DiffOptions& options) const {
    absl::Status status;
    if (frames_) {
      const absl::StatusOr<Range> frames = ParseRange("--frames", *frames_);
      if (!frames.ok()) return frames.status();
      options.frames = *frames;
    }
    options.tolerance.levels = static_cast<int>(levels_.value_or(0));
    if (pixels_)
      status.Update(OfFlag("--pixels", ParseToleratedPixels(*pixels_, options.tolerance)));
    for (const std::string& text : ignored_) {
      const absl::StatusOr<inspect::Area> area = ParseArea(text);
      if (!area.ok()) return OfFlag("--ignore", area.status());
      options.tolerance.ignored.push_back(*area);
    }
    for (const std::string& text : fail_on_) {
      status.Update(OfFlag("--fail-on", ParseFailOn(text, options)));
    }
    options.kept_images = reports_.kept_images();
    options.threads = static_cast<int>(threads_.value_or(0));
    return status;
  }

  absl::StatusOr<inspect::DiffResult> Compare(inspect::DiffOptions options) const {
    const absl::StatusOr<std::unique_ptr<TapeReader>> before = TapeReader::Open(before_);
    if (!before.ok()) return before.status();
    ProgressLine progress((*before)->summary().frames);
    options.progress = progress.callback();
    return backend_.Diff(before_, after_, options, levels_ || pixels_);
  }

  std::string before_, after_;
  std::optional<std::string> frames_, pixels_;
  std::vector<std::string> ignored_, fail_on_;
  std::optional<int64_t> levels_, threads_;
  bool all_ = false, json_ = false;
  BackendFlag backend_;
  ReportFiles reports_;
};

}  // namespace

std::unique_ptr<Command> MakeDiff() { return std::make_unique<DiffCommand>(); }

}  // namespace gltape::cli
