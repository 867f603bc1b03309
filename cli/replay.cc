// gltape replay: a tape's frames, as PNG files and hashes.
#include "absl/strings/str_cat.h"
#include "cli/commands.h"
#include "cli/tape_command.h"
#include "replay/player/reference.h"

namespace gltape::cli {
namespace {

class ReplayCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Text("--frames", "RANGE", frames_, "Only these frames: 9, 0-29, 9,29, 10- or last");
    options.Text("--out", "DIR", out_, "Write each frame as DIR/frame-000009.png");
    options.Flag("--hashes", hashes_, "Print FRAME HASH, a line a frame");
    options.Number("--threads", threads_, 1, 256, "Draw on N threads (default: one a core)");
    options.Text("--backend", "reference", backend_, "What draws: reference, gltape's own OpenGL");
    options.Flag("--no-shortcuts", no_shortcuts_, "Take the slow paths; the pixels are the same");
    options.Example("gltape replay gears.gltape --out frames", "Write every frame as a PNG.");
    options.Example("gltape replay gears.gltape --frames last --hashes", "Hash the last frame.");
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    if (backend_.value_or("reference") != "reference") {
      return absl::InvalidArgumentError("--backend takes reference, not '" + *backend_ + "'");
    }
    const absl::StatusOr<Range> frames = ChooseFrames("--frames", frames_, reader);
    if (!frames.ok()) return frames.status();
    if (absl::Status made = out_ ? MakeFolder(*out_) : absl::OkStatus(); !made.ok()) return made;

    player::Gaps gaps;
    if (json()) stream_.emplace("frames");
    const absl::Status status = Play(reader, *frames, gaps);
    if (json()) {
      report::Replay rest;
      rest.set_renderer_revision(raster::kRevision);
      *rest.mutable_gaps() = ToReport(gaps);
      stream_->Finish(rest);
    }
    if (!status.ok()) return status;
    if (reader.summary().frames == 0 && !gaps.is_cut) {
      Say(reader.summary().path + " has no frame: its program never swapped, flushed or finished");
    } else if (!json() && !hashes_) {
      Print(out_ ? "Wrote " + Counted(shown_, "frame") + " to " + Printable(*out_) + "\n"
                 : "Replayed " + Counted(shown_, "frame") + "; --out DIR or --hashes shows them\n");
    }
    return SayGaps(reader.summary(), gaps);
  }

  absl::Status Play(TapeReader& reader, const Range& frames, player::Gaps& gaps) {
    if (threads_ != 1 && !no_shortcuts_) reader.ReadAhead();
    const raster::DeviceOptions device{static_cast<int>(threads_.value_or(0)), !no_shortcuts_};
    player::Reference reference({.device = device, .limits = {}, .pixels_only = true});
    ProgressLine progress(frames.spans().empty() ? 0 : frames.spans().back().last + 1);
    player::Player player(reader, reference, progress.callback());
    absl::Status status = player.PlayFrames(frames, out_.has_value(),
                                            [&](uint64_t frame, const raster::Picture& picture) {
                                              if (hashes_ || json()) progress.Erase();
                                              return Show(frame, picture);
                                            });
    // After the last frame there may yet be a crash, or damage, to tell of.
    if (status.ok() && !frames_ && !player.PlayThroughCall(Range::kNoEnd)) status = player.status();
    gaps = player.gaps();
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
    return absl::OkStatus();
  }

  std::optional<std::string> frames_, out_, backend_;
  std::optional<int64_t> threads_;
  bool hashes_ = false, no_shortcuts_ = false;
  std::optional<JsonStream> stream_;
  uint64_t shown_ = 0;
};

}  // namespace

std::unique_ptr<Command> MakeReplay() { return std::make_unique<ReplayCommand>(); }

}  // namespace gltape::cli
