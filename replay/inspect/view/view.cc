#include "replay/inspect/view/view.h"

#include <algorithm>

#include "replay/inspect/view/call_log.h"
#include "replay/inspect/view/plan.h"
#include "replay/inspect/view/thumbnail.h"
#include "replay/player/output_watch.h"

namespace gltape::inspect {
namespace {

constexpr int kThumbnailSide = 128;

// The largest share of any part of the budget that a frame's details took.
double CostOf(const FrameDetail& detail, uint64_t pixels, const ViewBudget::Amount& budget) {
  uint64_t bytes = 0;
  for (const auto& [name, stream] : detail.streams) bytes += stream.size();
  for (const OutputView& output : detail.outputs) {
    if (output.info.number != 0) bytes += output.thumbnail.words.size();
  }
  return std::max({Share(bytes, budget.bytes), Share(detail.calls, budget.calls),
                   Share(detail.draws, budget.draws), Share(pixels, budget.pixels)});
}

// What comes after the last frame counts for that frame.
Range FramesOfOutputs(const View& view) {
  Range frames;
  for (const FrameView& frame : view.strip) {
    frames.Add(IsNumbered(frame) ? frame.number : frame.number - 1);
  }
  return frames;
}

class Viewer {
 public:
  Viewer(TapeReader& reader, const ViewOptions& options, const player::Progress& progress,
         View& view)
      : reader_(reader),
        options_(options),
        view_(view),
        player_(reader, reference_, progress),
        watch_(player_, reference_, {.frames = FramesOfOutputs(view)},
               [this](const player::Output& output) { TakeOutput(output); }) {
    reference_.SetLazy(true);
  }

  absl::Status Fill() {
    for (size_t i = 0; i < view_.strip.size() && player_.status().ok(); ++i) {
      FrameView& frame = *(frame_ = &view_.strip[i]);
      const bool is_last =
          i + 1 >= view_.strip.size() || frame.number + 1 >= reader_.summary().frames;
      if (is_last || IsOnPace(spent_, Share(i, view_.strip.size()))) AddDetail(frame);
      PlayUpTo(frame.first_call + frame.calls);
    }
    view_.gaps = player_.gaps();
    return player_.status();
  }

 private:
  bool PlayUpTo(uint64_t call) {
    if (!player_.status().ok()) return false;
    return std::exchange(next_call_, call) == call || player_.PlayThroughCall(call - 1);
  }

  void AddDetail(FrameView& frame) {
    const Range::Span chosen = options_.calls.value_or(Range::Span{0, Range::kNoEnd});
    const Range::Span calls = {std::max(chosen.first, frame.first_call),
                               std::min(chosen.last, frame.first_call + frame.calls - 1)};
    if (!PlayUpTo(calls.first)) return;
    frame.detail = log_.emplace(reader_, reference_, player_, options_.budget).Play(calls);
    next_call_ += frame.detail->calls;
    // The first holds the start-up, which says nothing of the others' cost.
    if (!std::exchange(is_first_, false)) {
      spent_ += CostOf(*frame.detail, log_->pixels(), options_.budget.details);
    }
    log_.reset();
  }

  void TakeOutput(const player::Output& output) {
    if (!output.surface) return;
    if (log_) log_->AddOutput(output);
    const bool is_own = output.number == 0 && output.frame == frame_->number;
    const int64_t area = int64_t{output.area.width()} * output.area.height();
    if (is_own || (!frame_->is_whole && output.is_after_frames && area > largest_area_)) {
      if (!is_own) largest_area_ = area;
      frame_->thumbnail = Thumbnail(*ViewableSurface(reference_, output), kThumbnailSide);
    }
  }

  TapeReader& reader_;
  const ViewOptions& options_;
  View& view_;
  player::Reference reference_;
  player::Player player_;
  player::OutputWatch watch_;
  FrameView* frame_ = nullptr;  // That is being played, or is next.
  std::optional<CallLog> log_;
  uint64_t next_call_ = 0;
  int64_t largest_area_ = 0;  // Of the outputs after the last frame.
  bool is_first_ = true;
  double spent_ = 0;  // Of the budget for details.
};

}  // namespace

absl::StatusOr<View> ViewTape(TapeReader& reader, const ViewOptions& options,
                              const player::Progress& progress) {
  absl::StatusOr<View> view = PlanView(reader, options);
  if (!view.ok()) return view;
  const absl::Status status = Viewer(reader, options, progress, *view).Fill();
  if (!status.ok()) return status;
  return view;
}

}  // namespace gltape::inspect
