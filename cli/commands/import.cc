// gltape import: a tape from one of apitrace's traces.
#include "replay/import/import.h"

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "cli/commands/commands.h"
#include "cli/support/input.h"
#include "cli/support/output.h"
#include "proto/import.pb.h"

namespace gltape::cli {
namespace {

absl::StatusOr<apitrace::Size> ParseSize(const std::string& text) {
  const std::vector<int> sides = ParseCoordinates(absl::StrReplaceAll(text, {{"x", ","}}));
  const auto is_side = [](int side) { return side >= 1 && side <= apitrace::kLargestSide; };
  if (sides.size() == 2 && std::ranges::all_of(sides, is_side)) return {{sides[0], sides[1]}};
  return absl::InvalidArgumentError(absl::StrCat("--size takes a size like 640x480, up to ",
                                                 apitrace::kLargestSide, " a side, not '", text,
                                                 "'"));
}

class ImportCommand final : public Command {
 public:
  void Declare(Options& options) override {
    options.Argument("FILE", path_, "The trace, of GLX, EGL or WGL; - is standard input");
    options.Text("-o,--output", "FILE", output_,
                 "The tape to write (default: the trace's name, ending in .gltape)");
    options.Text("--size", "WxH", size_, "The size of every window (default: from the viewports)");
    options.Flag("--force", force_, "Replace the tape if it exists");
    options.Flag("--json", json_, "Print JSON, as import.proto describes it");
    options.Example("gltape import game.trace", "Write game.gltape beside it.");
    options.Example("gltape import old.trace -o new.gltape --size 800x600",
                    "Give the size of the window, where the trace does not show it.");
  }

  absl::StatusOr<int> Run() override {
    apitrace::ImportOptions options;
    if (size_) {
      const absl::StatusOr<apitrace::Size> size = ParseSize(*size_);
      if (!size.ok()) return size.status();
      options.window_size = *size;
    }
    if (!output_ && IsStream(path_)) {
      return absl::InvalidArgumentError("a trace from a pipe has no name for its tape; give -o");
    }
    const absl::StatusOr<InputFile> trace = InputFile::Open(path_);
    if (!trace.ok()) return trace.status();
    if (!output_) output_ = std::filesystem::path(path_).replace_extension(".gltape");
    absl::StatusOr<OutputFile> tape = CreateTape();
    if (!tape.ok()) return tape.status();

    player::Gaps gaps;
    ProgressLine progress("Importing", trace->size());
    options.progress = progress.callback();
    options.gaps = [&gaps](const Call& call, uint64_t number) { gaps.Note(call, number); };
    const absl::StatusOr<apitrace::Imported> imported =
        apitrace::Import(*trace, tape->fd(), *output_, options);
    progress.Erase();
    if (!trace->status().ok()) return trace->status();
    if (!imported.ok()) return imported.status();
    if (absl::Status status = tape->Commit(); !status.ok()) return status;
    gaps.is_cut = imported->is_cut;
    return Report(*imported, ToReport(gaps));
  }

 private:
  absl::StatusOr<OutputFile> CreateTape() const {
    std::error_code absent;
    if (output_->empty()) return absl::InvalidArgumentError("-o needs a file's name");
    if (std::filesystem::equivalent(path_, *output_, absent)) {
      return absl::InvalidArgumentError(path_ + " would be its own output; name another with -o");
    }
    if (!force_ && std::filesystem::is_regular_file(*output_, absent)) {
      return absl::AlreadyExistsError(*output_ + " exists; name another with -o, or give --force");
    }
    return OutputFile::Create(*output_);
  }

  int Report(const apitrace::Imported& imported, const report::Gaps& gaps) const {
    if (json_) {
      report::Import result;
      result.set_file(Printable(*output_));
      result.set_trace_version(imported.trace_version);
      result.set_program(Printable(imported.program));
      result.set_frames(imported.frames);
      result.set_calls(imported.calls);
      result.set_size_guessed(imported.has_guessed_size);
      *result.mutable_gaps() = gaps;
      PrintJson(result);
    } else {
      Print(absl::StrCat("Wrote ", Counted(imported.frames, "frame"), " and ",
                         Counted(imported.calls, "call"), " to ", Printable(*output_), "\n"));
    }
    if (imported.has_guessed_size) Say(path_ + " does not show its window's size; give --size");
    return SayGaps(path_, imported.frames, gaps);
  }

  std::string path_;
  std::optional<std::string> output_, size_;
  bool force_ = false, json_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeImport() { return std::make_unique<ImportCommand>(); }

}  // namespace gltape::cli
