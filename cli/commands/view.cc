// gltape view: an HTML page for stepping through a tape.
#include "replay/inspect/view/view.h"

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/commands/tape_command.h"
#include "cli/web/page/page.h"
#include "cli/web/viewer/html.h"
#include "cli/web/viewer/omissions.h"

namespace gltape::cli {
namespace {

namespace fs = std::filesystem;

// The tape's name, in the current folder.
std::string DefaultPage(std::string_view tape) {
  if (IsStream(std::string(tape))) return "tape.html";
  tape.remove_prefix(tape.rfind('/') + 1);
  if (tape.ends_with(".gltape")) tape = tape.substr(0, tape.rfind('.'));
  return std::string(tape) + ".html";
}

// Before the work, which may be long.
absl::Status CheckPage(const std::string& path, const std::string& tape, bool force) {
  constexpr size_t kStartSize = 1024;
  if (path.empty()) return absl::InvalidArgumentError("-o needs a file's name");
  std::error_code missing;
  if (fs::is_fifo(path, missing)) return absl::OkStatus();  // Trying a pipe would end it.
  if (fs::equivalent(path, tape, missing)) {
    return absl::InvalidArgumentError(path + " is the tape itself; name another page with -o");
  }
  const absl::StatusOr<InputFile> old = InputFile::Open(fs::path(".") / path);  // Not stdin.
  if (old.ok() && old->size() != 0 && !IsOurPage(old->Read(0, kStartSize)) && !force) {
    return absl::AlreadyExistsError(
        path + " exists and is no page of gltape's; name another with -o, or give --force");
  }
  return OutputFile::Create(path).status();
}

class ViewCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Text("-o,--output", "FILE", page_,
                 "The page; by default the tape's name with .html, in this folder");
    options.Text("--frames", "RANGE", frames_,
                 "These frames, each with its calls: 9, 0-29, 9,29, 10- or last");
    options.Text("--calls", "FIRST-LAST", calls_,
                 "Only these calls, for a frame that is too large to show whole");
    options.Flag("--force", force_, "Replace a file that is not a page of gltape's");
    options.Example("gltape view gears.gltape",
                    "Write gears.html, with frames from all over the tape.");
    options.Example("gltape view gears.gltape --frames 9,last -o bug.html",
                    "Show just two frames.");
  }

  absl::StatusOr<inspect::ViewOptions> Choose(const TapeReader& reader) const {
    inspect::ViewOptions options;
    if (frames_ || calls_) options.budget = inspect::ViewBudget::Generous();
    if (frames_ || reader.summary().frames != 0) {
      const absl::StatusOr<Range> frames = ChooseFrames("--frames", frames_, reader);
      if (!frames.ok()) return frames.status();
      options.frames = *frames;
    }
    if (calls_) {
      const absl::StatusOr<Range> calls = ChooseCalls("--calls", calls_, reader);
      if (!calls.ok()) return calls.status();
      if (calls->spans().size() != 1) {
        return absl::InvalidArgumentError(
            "--calls takes one stretch of calls, like 100-199, not '" + *calls_ + "'");
      }
      options.calls = calls->spans()[0];
    }
    if (!frames_ && !calls_ && !reader.known_damage().ok()) return reader.known_damage();
    return options;
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    const TapeSummary& tape = reader.summary();
    const absl::StatusOr<inspect::ViewOptions> options = Choose(reader);
    if (!options.ok()) return options.status();
    const std::string path = page_.value_or(DefaultPage(tape.path));
    if (absl::Status status = CheckPage(path, tape.path, force_); !status.ok()) return status;
    const absl::StatusOr<inspect::View> view =
        inspect::ViewTape(reader, *options, ProgressLine(tape.frames).callback());
    if (!view.ok()) return view.status();
    if (view->strip.empty()) {
      return absl::OutOfRangeError(calls_ ? "--calls " + *calls_ + " has no call in those frames"
                                          : tape.path + " has no calls");
    }

    const std::vector<std::string> omissions = ListOmissions(*view);
    const absl::StatusOr<std::string> html = ViewerPage(
        tape, *view, ListGaps(fs::path(tape.path).filename(), tape.frames, ToReport(view->gaps)),
        omissions);
    if (!html.ok()) return html.status();
    if (absl::Status status = WriteFile(path, *html); !status.ok()) return status;
    Report(path, html->size(), *view, omissions);
    return SayGaps(tape, view->gaps);
  }

  void Report(const std::string& path, size_t bytes, const inspect::View& view,
              const std::vector<std::string>& omissions) const {
    report::View out;
    out.set_page(Printable(path));
    out.set_bytes(bytes);
    for (const inspect::FrameView& frame : view.strip) {
      if (frame.detail && IsNumbered(frame)) out.add_frames(frame.number);
    }
    out.mutable_left_out()->Add(omissions.begin(), omissions.end());
    *out.mutable_gaps() = ToReport(view.gaps);
    if (json()) return PrintJson(out);
    Say(absl::StrCat("wrote ", path, ": ", Counted(out.frames_size(), "frame"), " in ",
                     WithCommas(bytes), " bytes"));
    for (const std::string& omission : omissions) Say(omission);
  }

  std::optional<std::string> page_, frames_, calls_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeView() { return std::make_unique<ViewCommand>(); }

}  // namespace gltape::cli
