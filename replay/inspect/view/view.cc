#include "replay/inspect/view/view.h"

#include <algorithm>

#include "replay/inspect/view/call_log.h"
#include "replay/inspect/view/plan.h"
#include "replay/inspect/view/thumbnail.h"

namespace gltape::inspect {
namespace {

constexpr int kThumbnailSide = 128;

// The largest share of any part of the budget that a frame's details took.
double CostOf(const FrameDetail& detail, uint64_t pixels, const ViewBudget::Amount& budget) {
  uint64_t bytes = 0;
  for (const auto& [name, stream] : detail.streams) bytes += stream.size();
  return std::max({Share(bytes, budget.bytes), Share(detail.calls, budget.calls),
                   Share(detail.draws, budget.draws), Share(pixels, budget.pixels)});
}

class Viewer {
 public:
  Viewer(TapeReader& reader, const ViewOptions& options, const player::Progress& progress)
      : reader_(reader), options_(options), player_(reader, reference_, progress) {
    reference_.SetLazy(true);
  }

  absl::Status Fill(View& view) {
    for (size_t i = 0; i < view.strip.size() && player_.status().ok(); ++i) {
      FrameView& frame = view.strip[i];
      const bool is_last =
          i + 1 >= view.strip.size() || frame.number + 1 >= reader_.summary().frames;
      if (is_last || IsOnPace(spent_, Share(i, view.strip.size()))) AddDetail(frame);
      if (PlayUpTo(frame.first_call + frame.calls) && reader_.ends_frame()) AddThumbnail(frame);
    }
    view.gaps = player_.gaps();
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
    CallLog log(reader_, reference_, player_, options_.budget);
    frame.detail = log.Play(calls);
    next_call_ += frame.detail->calls;
    // The first holds the start-up, which says nothing of the others' cost.
    if (std::exchange(is_first_, false)) return;
    spent_ += CostOf(*frame.detail, log.pixels(), options_.budget.details);
  }

  void AddThumbnail(FrameView& frame) {
    const std::shared_ptr<raster::Surface> surface =
        reference_.ShownSurface(player_.ShownDrawable());
    FinishDrawing(reference_, surface);
    frame.thumbnail = Thumbnail(*surface, kThumbnailSide);
  }

  TapeReader& reader_;
  const ViewOptions& options_;
  player::Reference reference_;
  player::Player player_;
  uint64_t next_call_ = 0;
  bool is_first_ = true;
  double spent_ = 0;  // Of the budget for details.
};

}  // namespace

absl::StatusOr<View> ViewTape(TapeReader& reader, const ViewOptions& options,
                              const player::Progress& progress) {
  absl::StatusOr<View> view = PlanView(reader, options);
  if (!view.ok()) return view;
  const absl::Status status = Viewer(reader, options, progress).Fill(*view);
  if (!status.ok()) return status;
  return view;
}

}  // namespace gltape::inspect
