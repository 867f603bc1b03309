// gltape trim: a small tape with only what some frames need.
#include "replay/inspect/trim/trim.h"

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/commands/tape_command.h"
#include "cli/reports/diff_text.h"

namespace gltape::cli {
namespace {

report::Trim TrimReport(const TapeSummary& original, const inspect::TrimResult& result,
                        const Trimming& trimming) {
  report::Trim out;
  out.set_file(Printable(result.tape.path));
  out.set_kept_frames(trimming.kept.Text());
  out.set_whole_frames(trimming.whole.Within(player::FramesWithOutputs(result.tape)).Text());
  out.set_calls(result.tape.calls);
  out.set_file_bytes(result.tape.file_size);
  out.set_original_calls(original.calls);
  out.set_original_file_bytes(original.file_size);
  *out.mutable_gaps() = ToReport(result.gaps);
  return out;
}

std::string TrimText(const report::Trim& trim) {
  const auto share = [](double part, double whole) {
    return absl::StrCat(WithCommas(part), " of ", WithCommas(whole));
  };
  std::string text = absl::StrCat("Wrote ", trim.file(), " with ", FramesText(trim.kept_frames()),
                                  ": ", share(trim.calls(), trim.original_calls()), " calls, in ",
                                  share(trim.file_bytes(), trim.original_file_bytes()), " bytes\n");
  if (trim.whole_frames() == trim.kept_frames()) return text;
  return absl::StrCat(text, "It needs the drawing of ", FramesText(trim.whole_frames()), "\n");
}

class TrimCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Text("--frames", "RANGE", frames_, "The frames to keep: 9, 0-29, 9,29, 10- or last");
    options.Text("-o,--output", "FILE", output_, "The tape to write");
    options.Flag("--force", force_, "Replace that tape if it exists");
    options.Example("gltape trim game.gltape --frames 900-904 -o bug.gltape",
                    "Keep five frames, for a bug report.");
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    if (!frames_ || output_.value_or("").empty()) {
      return absl::InvalidArgumentError("trim needs --frames RANGE and -o FILE");
    }
    const absl::StatusOr<Range> frames = ChooseFrames("--frames", frames_, reader);
    if (!frames.ok()) return frames.status();
    if (std::error_code absent; !force_ && std::filesystem::exists(*output_, absent)) {
      return absl::AlreadyExistsError(*output_ + " exists; name another with -o, or give --force");
    }
    const absl::StatusOr<inspect::TrimResult> result = inspect::TrimTape(
        reader, {*frames, {}, ProgressLine(frames->last() + 1).callback()}, *output_);
    if (!result.ok()) return result.status();
    const report::Trim trim = TrimReport(
        reader.summary(), *result, result->tape.trimming.value_or(Trimming{*frames, *frames}));
    json() ? PrintJson(trim) : Print(TrimText(trim));
    return SayGaps(reader.summary(), result->gaps);
  }

  std::optional<std::string> frames_, output_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeTrim() { return std::make_unique<TrimCommand>(); }

}  // namespace gltape::cli
