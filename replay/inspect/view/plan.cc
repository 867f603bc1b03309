#include "replay/inspect/view/plan.h"

#include <algorithm>

namespace gltape::inspect {
namespace {

struct FrameCalls {
  uint64_t number, first, count;
};

// Reads to the end of the frame in which the reader stands. Returns the number of the next call.
uint64_t SkipFrame(TapeReader& reader) {
  for (TapeReader::Item step; (step = reader.Advance()) != TapeReader::Item::kEnd;) {
    if (step == TapeReader::Item::kRun) {
      reader.SkipRun();
    } else if (reader.ends_frame()) {
      return reader.call_number() + 1;
    }
  }
  return reader.summary().calls;
}

// The calls after the last frame go with it, since they tell how the program ended.
bool IsChosen(const FrameCalls& frame, const ViewOptions& options, uint64_t whole_frames) {
  if (options.calls && frame.first + frame.count <= options.calls->first) return false;
  return !options.frames || options.frames->Contains(std::min(frame.number, whole_frames - 1));
}

bool IsPastChoice(const FrameCalls& frame, const ViewOptions& options, uint64_t whole_frames) {
  return (options.calls && frame.first > options.calls->last) ||
         (options.frames && !options.frames->NextFrom(std::min(frame.number, whole_frames - 1)));
}

}  // namespace

absl::StatusOr<View> PlanView(TapeReader& reader, const ViewOptions& options) {
  const TapeSummary& tape = reader.summary();
  const ViewBudget& budget = options.budget;
  View view;
  std::vector<FrameCalls> frames;
  for (FrameCalls frame{}; frame.first < tape.calls && !IsPastChoice(frame, options, tape.frames);
       ++frame.number, frame.first += frame.count) {
    if (frame.number < tape.frames &&
        (view.covered_frames >= budget.played_frames || frame.first >= budget.played_calls)) {
      view.stops_at = frame.number;
      break;
    }
    frame.count = SkipFrame(reader) - frame.first;
    if (!reader.status().ok()) return reader.status();
    if (!IsChosen(frame, options, tape.frames)) continue;
    frames.push_back(frame);
    view.covered_frames += frame.number < tape.frames;
  }
  reader.Rewind();

  const size_t stride = (view.covered_frames - 1) / budget.strip_frames + 1;
  for (size_t i = 0; i < frames.size(); ++i) {
    if (i + 1 < view.covered_frames && i % stride != 0) continue;
    view.strip.push_back({frames[i].number,
                          frames[i].number < tape.frames,
                          frames[i].first,
                          frames[i].count,
                          {},
                          {}});
  }
  return view;
}

}  // namespace gltape::inspect
