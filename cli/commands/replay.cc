// gltape replay: a tape's frames, as PNG files and hashes, or in a window.
#include <unistd.h>

#include "absl/strings/str_cat.h"
#include "cli/commands/backend.h"
#include "cli/commands/commands.h"
#include "cli/commands/driver_crash.h"
#include "cli/commands/tape_command.h"
#include "cli/commands/window.h"
#include "replay/player/driver/driver.h"
#include "replay/player/output_watch.h"

namespace gltape::cli {
namespace {

class ReplayCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Text("--frames", "RANGE", frames_, "Only these frames: 9, 0-29, 9,29, 10- or last");
    options.Text("--out", "DIR", out_,
                 "Write each frame as DIR/frame-000009.png, and its other outputs beside it");
    options.Flag("--hashes", hashes_, "Print FRAME HASH, a line a frame");
    options.Number("--threads", threads_, 1, 256, "Draw on N threads (default: one a core)");
    backend_flag_.Declare(options, "What draws: gltape's own OpenGL (default), or the system's");
    options.Flag("--window", wants_window_, "Show the frames. Space pauses, and Escape closes");
    options.Flag("--no-shortcuts", no_shortcuts_, "Take the slow paths; the pixels are the same");
    options.Example("gltape replay gears.gltape --out frames", "Write every frame as a PNG.");
    options.Example("gltape replay gears.gltape --frames last --hashes", "Hash the last frame.");
    options.Example("gltape replay gears.gltape --backend driver --window",
                    "Watch the system's driver draw the tape.");
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    if (absl::Status status = backend_flag_.Check(); !status.ok()) return status;
    const absl::StatusOr<Range> frames = ChooseFrames("--frames", frames_, reader);
    if (!frames.ok()) return frames.status();
    std::optional<DriverCrashReport> crash_report;
    if (backend_flag_.is_driver()) crash_report.emplace(reader);
    const absl::StatusOr<std::unique_ptr<player::Backend>> backend = OpenBackend();
    if (!backend.ok()) return backend.status();
    std::string error;
    if (wants_window_) window_ = FrameWindow::Open(error);
    if (!error.empty()) return absl::UnavailableError("cannot open a window: " + error);
    if (absl::Status made = out_ ? MakeFolder(*out_) : absl::OkStatus(); !made.ok()) return made;

    player::Gaps gaps;
    if (json()) stream_.emplace("frames");
    const absl::Status status = Play(reader, **backend, *frames, gaps);
    if (json()) {
      report::Replay rest;
      rest.set_renderer_revision(backend_flag_.is_driver() ? 0 : raster::kRevision);
      rest.set_driver(driver_);
      *rest.mutable_gaps() = ToReport(gaps);
      rest.mutable_outputs()->Add(outputs_.begin(), outputs_.end());
      stream_->Finish(rest);
    }
    if (!status.ok()) return status;
    if (reader.summary().frames == 0 && !gaps.is_cut && outputs_.empty()) {
      Say(reader.summary().path + " has no frame: its program never swapped, flushed or finished" +
          (out_ || json() ? "" : "; --out DIR shows any other outputs"));
    } else if (!json() && !hashes_) {
      const std::string done =
          Counted(shown_, "frame") +
          (outputs_.empty() ? "" : " and " + Counted(outputs_.size(), "other output")) +
          (driver_.empty() ? "" : " on " + driver_);
      Print(out_      ? "Wrote " + done + " to " + Printable(*out_) + "\n"
            : window_ ? "Showed " + done + "\n"
                      : "Replayed " + done + "; --out DIR or --hashes shows them\n");
    }
    const int exit_status = SayGaps(reader.summary(), gaps);
    if (window_ && isatty(STDIN_FILENO) != 0) window_->Stay();  // A script does not wait.
    return exit_status;
  }

  absl::StatusOr<std::unique_ptr<player::Backend>> OpenBackend() {
    if (!backend_flag_.is_driver()) {
      const raster::DeviceOptions device{static_cast<int>(threads_.value_or(0)), !no_shortcuts_};
      auto reference = std::make_unique<player::Reference>(
          player::ReferenceOptions{.device = device, .limits = {}, .pixels_only = true});
      reference_ = reference.get();
      return reference;
    }
    absl::StatusOr<std::unique_ptr<player::Driver>> driver = player::Driver::Open(1);
    if (driver.ok()) driver_ = (*driver)->name();
    return driver;
  }

  absl::Status Play(TapeReader& reader, player::Backend& backend, const Range& frames,
                    player::Gaps& gaps) {
    if (threads_ != 1 && !no_shortcuts_) reader.ReadAhead();
    ProgressLine progress(frames.spans().empty() ? 0 : frames.spans().back().last + 1);
    player::Player player(reader, backend, progress.callback());
    absl::Status written;
    std::optional<player::OutputWatch> watch;
    if (reference_ != nullptr && (out_ || json())) {
      watch.emplace(player, *reference_, player::OutputWatch::Options{frames},
                    [&](const player::Output& output) {
                      if (output.number != 0 && frames.Contains(output.frame)) {
                        written.Update(Show(output));
                      }
                    });
    }
    absl::Status status = player.PlayFrames(frames, out_ || window_,
                                            [&](uint64_t frame, const raster::Picture& picture) {
                                              if (hashes_ || json()) progress.Erase();
                                              return Show(frame, picture);
                                            });
    // After the last frame there may yet be outputs, a crash or damage to tell of.
    const bool has_last = !frames.empty() && frames.last() + 1 >= reader.summary().frames;
    if (status.ok() && (!frames_ || has_last) && !player.PlayThroughCall(Range::kNoEnd)) {
      status = player.status();
    }
    status.Update(written);
    gaps = player.gaps();
    if (absl::IsCancelled(status)) return absl::OkStatus();
    return status.ok() ? reader.known_damage() : status;
  }

  absl::Status Show(uint64_t frame, const raster::Picture& picture) {
    const std::string file = out_ ? FramePath(*out_, frame) : "";
    if (absl::Status status = out_ ? WritePng(file, picture.image) : absl::OkStatus(); !status.ok())
      return status;
    ++shown_;
    const std::string hash = absl::StrCat(absl::Hex(picture.hash, absl::kZeroPad16));
    if (stream_) {
      report::Replay::Frame item;
      item.set_frame(frame);
      item.set_hash(hash);
      item.set_file(Printable(file));
      stream_->Add(item);
    } else if (hashes_) {
      Print(absl::StrCat(frame, " ", hash, "\n"));
    }
    const bool is_closed =
        window_ && !window_->Show(picture.image, absl::StrCat("gltape: frame ", frame));
    return is_closed ? absl::CancelledError() : absl::OkStatus();
  }

  absl::Status Show(const player::Output& output) {
    const auto picture =
        reference_->system().device().TakePicture(output.surface, out_.has_value());
    reference_->Wait(*picture);
    report::Output& item = outputs_.emplace_back(inspect::ToReport(output));
    item.set_hash(absl::StrCat(absl::Hex(picture->hash, absl::kZeroPad16)));
    if (!out_) return absl::OkStatus();
    const std::string file = OutputPath(*out_, output);
    item.set_file(Printable(file));
    return WritePng(file, Viewable(picture->image, output.channels));
  }

  std::optional<std::string> frames_, out_;
  std::optional<int64_t> threads_;
  bool hashes_ = false, no_shortcuts_ = false, wants_window_ = false;
  BackendFlag backend_flag_;
  std::string driver_;                      // Its name, if one draws.
  player::Reference* reference_ = nullptr;  // If none does.
  std::vector<report::Output> outputs_;
  std::unique_ptr<FrameWindow> window_;
  std::optional<JsonStream> stream_;
  uint64_t shown_ = 0;
};

}  // namespace

std::unique_ptr<Command> MakeReplay() { return std::make_unique<ReplayCommand>(); }

}  // namespace gltape::cli
