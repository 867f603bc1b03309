#include "replay/inspect/diff/driver_diff.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "common/calls/meaning.h"
#include "replay/gl/context.h"
#include "replay/inspect/common/pixel_rule.h"
#include "replay/inspect/common/report.h"
#include "replay/inspect/diff/pixels.h"
#include "replay/player/driver/driver.h"

namespace gltape::inspect {
namespace {

using raster::Image;

constexpr int kMaxListedFrames = 1000;
constexpr uint64_t kLooksPerReplay = 64;

TiledPicture TiledPictureOf(const Image& image) {
  const auto surface = raster::MakeSurface(image.width, image.height, 1, 0);
  const raster::Rect all = surface->bounds();
  ForEachTile(all, [&](raster::TilePlace place) { surface->Write(place, all, {}, image, ~0u); });
  return {0, surface};
}

// What the two have drawn so far.
struct Look {
  FrameImages images;
  PixelDifference difference;
  Tolerance tolerance;  // With what leniency adds.
};

report::Box BoxOf(int x, int y, int width, int height) {
  report::Box box;
  box.set_x(x);
  box.set_y(y);
  box.set_width(width);
  box.set_height(height);
  return box;
}

report::Diff::Frame ReportOf(const Look& look) {
  const auto& [x, y, width, height] = look.difference.box;
  report::Diff::Frame frame;
  frame.set_frame(look.images.frame);
  frame.set_failed(look.difference.Exceeds(look.tolerance));
  frame.set_changed_pixels(look.difference.changed);
  frame.set_pixels(look.difference.pixels);
  frame.set_levels(look.difference.levels);
  *frame.mutable_box() = BoxOf(x, y, width, height);
  *frame.mutable_before_size() = *frame.mutable_after_size() =
      BoxOf(0, 0, look.images.before.width, look.images.before.height);
  return frame;
}

// A replay on both at once.
class TwinReplay {
 public:
  static absl::StatusOr<std::unique_ptr<TwinReplay>> Start(TapeReader& reader,
                                                           const DiffOptions& options,
                                                           bool is_lenient) {
    absl::StatusOr<std::unique_ptr<player::Driver>> driver = player::Driver::Open(options.threads);
    if (!driver.ok()) return driver.status();
    reader.Rewind();
    return std::make_unique<TwinReplay>(reader, *std::move(driver), options, is_lenient);
  }

  TwinReplay(TapeReader& reader, std::unique_ptr<player::Driver> opened, const DiffOptions& options,
             bool is_lenient)
      : driver(std::move(opened)),
        player(reader, *driver, options.progress),
        tolerance_(options.tolerance),
        is_lenient_(is_lenient) {}

  Look LookAt(uint32_t drawable) {
    const auto picture = driver->reference().TakePicture(drawable, true);
    driver->reference().Wait(*picture);
    Look look{{0, picture->image, driver->Read(drawable), {}}, {}, tolerance_};
    Image judged = look.images.after;
    if (is_lenient_) {
      Image off;
      const PixelVerdict verdict =
          ComparePixels(picture->image, judged, ~raster::kAlphaBits, kColorTolerance, &off);
      look.tolerance.pixels = verdict.allowed();
      for (size_t i = 0; i < off.words.size(); ++i) {
        if (off.words[i] == 0) judged.words[i] = picture->image.words[i];
      }
    }
    look.difference = Compare(TiledPictureOf(picture->image), TiledPictureOf(judged), tolerance_,
                              &look.images.changed);
    return look;
  }

  const std::unique_ptr<player::Driver> driver;
  player::Player player;

 private:
  const Tolerance& tolerance_;
  const bool is_lenient_;
};

// The draws of a tape, counted from 1, that come after number `after` and up to number `through`.
struct Draws {
  uint64_t after = 0, through = 0;
};

// A pixel is put down to the last draw that took it from agreeing to differing. To look after each
// draw would take too long, so a replay looks a few times, and the next narrows in on one stretch.
class PartingSearch {
 public:
  PartingSearch(TapeReader& reader, const DiffOptions& options, bool is_lenient, uint32_t drawable,
                const Look& failed)
      : reader_(reader),
        options_(options),
        is_lenient_(is_lenient),
        drawable_(drawable),
        failed_(failed),
        suspects_(failed.images.changed) {}

  // Adds no cause if no draw accounts for the difference.
  absl::Status Run(report::Diff& diff) {
    for (Draws draws = DrawsOfFrame(); draws.through != 0;) {
      if (absl::Status status = Replay(draws); !status.ok()) return status;
      const std::optional<size_t> guilty = ChooseStretch();
      if (!guilty) break;
      for (size_t i = 0; i < since_.size(); ++i) suspects_.words[i] &= since_[i] == *guilty + 1;
      const Stretch& stretch = stretches_[*guilty];
      if (stretch.draws.through - stretch.draws.after == 1) {
        DescribeCause(stretch, *diff.add_causes());
        break;
      }
      if (stretch.draws.after == draws.after && stretch.draws.through == draws.through) break;
      draws = stretch.draws;
    }
    return absl::OkStatus();
  }

 private:
  struct Stretch {
    Draws draws;
    report::CallSite last;
    std::string begun;  // Where the primitive starts, if the last is a glEnd.
  };

  Draws DrawsOfFrame() {
    Draws draws;
    reader_.Rewind();
    while (reader_.Next() != nullptr && reader_.frame() <= failed_.images.frame) {
      if (!MeaningOf(reader_.call().id).draws) continue;
      ++draws.through;
      if (reader_.frame() < failed_.images.frame) ++draws.after;
    }
    return draws;
  }

  // The first stretch holds all that comes before `draws`.
  absl::Status Replay(Draws draws) {
    const auto twin = TwinReplay::Start(reader_, options_, is_lenient_);
    if (!twin.ok()) return twin.status();
    const uint64_t step = (draws.through - draws.after) / kLooksPerReplay + 1;
    stretches_.clear();
    since_.assign(suspects_.words.size(), 0);
    report::CallSite begin;
    for (uint64_t count = 0; count < draws.through && reader_.Next() != nullptr;) {
      const Call& call = reader_.call();
      if (!(*twin)->player.Play(call)) break;
      if (call.id == CallId::kGlBegin && count + 1 >= draws.after) begin = SiteOf(call, reader_);
      if (!MeaningOf(call.id).draws || ++count < draws.after) continue;
      if (count != draws.through && (count - draws.after) % step != 0) continue;
      const gl::Context* const context = (*twin)->driver->reference().current();
      if (context != nullptr && context->assembly.inside_begin()) continue;
      stretches_.push_back({{stretches_.empty() ? 0 : stretches_.back().draws.through, count},
                            SiteOf(call, reader_),
                            call.id == CallId::kGlEnd ? ", which ends " + Named(begin) : ""});
      NoteDifferences(**twin);
    }
    return (*twin)->player.status();
  }

  void NoteDifferences(TwinReplay& twin) {
    Image changed;
    if (drawable_ == 0 || twin.driver->HasDrawable(drawable_)) {
      // The reference shows its front buffer, and the frame is being drawn on the back one.
      if (drawable_ != 0 && reader_.summary().frames_end_at_swaps) twin.driver->Swap(drawable_, {});
      changed = twin.LookAt(drawable_).images.changed;
    }
    const bool is_alike = changed.width == suspects_.width && changed.height == suspects_.height;
    for (size_t i = 0; i < since_.size(); ++i) {
      if (!is_alike || (changed.words[i] & suspects_.words[i]) == 0) {
        since_[i] = 0;
      } else if (since_[i] == 0) {
        since_[i] = stretches_.size();
      }
    }
  }

  // The first that is enough to fail the frame, or has half as many pixels as the worst. Those that
  // only moved an edge here and there are passed over.
  std::optional<size_t> ChooseStretch() const {
    std::vector<PixelDifference> shares(stretches_.size(),
                                        {.pixels = failed_.difference.pixels, .box = {}});
    uint64_t most = 0;
    for (const uint8_t since : since_) {
      if (since != 0) most = std::max(most, ++shares[since - 1].changed);
    }
    for (size_t i = 0; i < shares.size() && most != 0; ++i) {
      if (shares[i].Exceeds(failed_.tolerance) || 2 * shares[i].changed >= most) return i;
    }
    return std::nullopt;
  }

  static std::string Named(const report::CallSite& site) {
    const std::string_view text = site.text();
    return absl::StrCat("call ", WithCommas(site.number()), " ",
                        Shortened(text.substr(0, text.find(" /*")), 80));
  }

  void DescribeCause(const Stretch& stretch, report::Diff::Cause& cause) const {
    const FrameImages& images = failed_.images;
    Image blamed = images.before;
    for (size_t i = 0; i < since_.size(); ++i) {
      if (suspects_.words[i] != 0) blamed.words[i] = images.after.words[i];
    }
    const TiledPicture reference = TiledPictureOf(images.before);
    const auto [x, y] =
        ChooseChangedPixel(reference, TiledPictureOf(blamed), reference, {}).value_or(Point());
    report::Diff::Pixel& pixel = *cause.mutable_pixel();
    pixel.set_x(x);
    pixel.set_y(blamed.height - 1 - y);
    AddChannels(images.before.Row(y)[x], *pixel.mutable_before());
    AddChannels(images.after.Row(y)[x], *pixel.mutable_after());
    const uint64_t count = std::ranges::count(suspects_.words, 1u);
    cause.set_frame(images.frame);
    cause.set_frames(absl::StrCat(images.frame));
    cause.set_changed_pixels(count);
    cause.set_proven(true);
    *cause.mutable_before_draw() = *cause.mutable_after_draw() = stretch.last;
    cause.set_summary(absl::StrCat(
        "frame ", images.frame, ": the driver parts from the reference in ", WithCommas(count),
        count == 1 ? " pixel" : " pixels", " at ", Named(stretch.last), stretch.begun));
  }

  TapeReader& reader_;
  const DiffOptions& options_;
  const bool is_lenient_;
  const uint32_t drawable_;
  const Look& failed_;
  Image suspects_;  // 1 for the pixels that are being followed.
  std::vector<Stretch> stretches_;
  std::vector<uint8_t> since_;  // By pixel: 1 + the stretch since which it differs, or 0.
};

class DriverDiff {
 public:
  DriverDiff(TapeReader& reader, const DiffOptions& options, bool is_lenient)
      : reader_(reader), options_(options), is_lenient_(is_lenient) {}

  absl::StatusOr<DiffResult> Run() {
    absl::Status status = CompareFrames();
    if (status.ok() && first_failed_) {
      status = PartingSearch(reader_, options_, is_lenient_, drawable_, *first_failed_).Run(diff_);
    }
    if (!status.ok()) return status;
    Conclude();
    return std::move(result_);
  }

 private:
  absl::Status CompareFrames() {
    const TapeSummary& tape = reader_.summary();
    const Range frames = options_.frames.value_or(Range::All())
                             .Within(tape.frames)
                             .Intersection(tape.trimming ? tape.trimming->kept : Range::All());
    if (frames.spans().empty() && reader_.known_damage().ok()) {
      return absl::OutOfRangeError(tape.path + " has no frame to compare, of its " +
                                   Counted(tape.frames, "frame"));
    }
    const auto started = TwinReplay::Start(reader_, options_, is_lenient_);
    if (!started.ok()) return started.status();
    TwinReplay& twin = **started;
    for (auto frame = frames.NextFrom(0); frame && twin.player.PlayThroughFrame(*frame);
         frame = frames.NextFrom(*frame + 1)) {
      Look look = twin.LookAt(twin.player.ShownDrawable());
      look.images.frame = *frame;
      AddFrame(std::move(look), twin.player.ShownDrawable());
    }
    driver_name_ = twin.driver->name();
    player::Gaps gaps = twin.player.gaps();
    player::Missing of_reference;
    twin.driver->reference().AddMissing(of_reference);
    gaps.missing.merge(of_reference);
    for (report::Diff::Tape* const side : {diff_.mutable_before(), diff_.mutable_after()}) {
      side->set_file(Printable(tape.path));
      side->set_frames(tape.frames);
      side->set_calls(tape.calls);
    }
    *diff_.mutable_after()->mutable_gaps() = ToReport(gaps);
    diff_.set_incomplete(gaps.is_cut || !gaps.missing.empty());
    return twin.player.status().ok() ? reader_.known_damage() : twin.player.status();
  }

  void AddFrame(Look look, uint32_t drawable) {
    diff_.set_compared_frames(diff_.compared_frames() + 1);
    const bool has_failed = look.difference.Exceeds(look.tolerance);
    uint64_t& alike = has_failed ? failed_count_ : tolerated_count_;
    if (look.difference.levels != 0 && ++alike <= kMaxListedFrames) {
      *diff_.add_frames() = ReportOf(look);
    }
    if (!has_failed) return;
    failed_.Add(look.images.frame);
    if (result_.images.size() < options_.kept_images) result_.images.push_back(look.images);
    if (first_failed_) return;
    first_failed_ = std::move(look);
    drawable_ = drawable;
  }

  void Conclude() {
    const std::string frames = Counted(diff_.compared_frames(), "frame");
    diff_.set_renderer_revision(raster::kRevision);
    diff_.set_failed_frame_count(failed_count_);
    diff_.set_failed_frames(failed_.Text());
    diff_.set_failed(failed_count_ != 0);
    if (!diff_.failed()) {
      diff_.set_summary(absl::StrCat("The driver agrees with the reference in ", frames,
                                     diff_.incomplete() ? ", but the comparison is incomplete" : "",
                                     ". It is ", driver_name_, "."));
      return;
    }
    diff_.add_failures(absl::StrCat("the driver differs from the reference in ", failed_count_,
                                    " of ", frames, " (", Shortened(failed_.Text(), 60),
                                    "). It is ", driver_name_));
    if (diff_.causes().empty()) {
      diff_.set_unexplained_frames(failed_.Text());
      diff_.add_failures("no draw was found to account for it");
    }
    diff_.set_summary(diff_.causes().empty() ? diff_.failures(0) : diff_.causes(0).summary());
  }

  TapeReader& reader_;
  const DiffOptions& options_;
  const bool is_lenient_;
  DiffResult result_;
  report::Diff& diff_ = result_.report;
  std::string driver_name_;
  Range failed_;
  uint64_t failed_count_ = 0, tolerated_count_ = 0;
  std::optional<Look> first_failed_;
  uint32_t drawable_ = 0;  // Of that frame.
};

}  // namespace

absl::StatusOr<DiffResult> DiffDriver(const std::string& path, const DiffOptions& options,
                                      bool is_lenient) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(path);
  if (!reader.ok()) return reader.status();
  return DriverDiff(**reader, options, is_lenient).Run();
}

}  // namespace gltape::inspect
