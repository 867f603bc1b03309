// What `gltape view` shows of a tape: a strip of frames, and for some of them every call, with the
// state and the picture after it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "replay/inspect/view/streams.h"
#include "replay/player/output.h"
#include "replay/player/player.h"

namespace gltape::inspect {

// What keeps a page quick to make and to open. Bytes are compressed ones, but for `text`.
struct ViewBudget {
  struct Amount {
    uint64_t bytes = 0, calls = 0, draws = 0, pixels = 0;
  };

  // For a user who names frames or calls.
  static ViewBudget Generous() {
    return {
        .played_frames = UINT64_MAX,
        .played_calls = UINT64_MAX,
        .strip_frames = 2000,
        .details = {
            .bytes = 100 << 20, .calls = 20'000'000, .draws = 2'000'000, .pixels = 4'000'000'000}};
  }

  // These hold for the whole page.
  uint64_t played_frames = 20'000, played_calls = 50'000'000;
  uint64_t strip_frames = 120;
  Amount details = {.bytes = 5 << 20, .calls = 1'500'000, .draws = 100'000, .pixels = 200'000'000};

  // These hold for each frame.
  uint64_t calls = 500'000, text = 64 << 20;
  uint64_t outputs = 100;  // Besides its own picture.
  uint64_t picture_bytes = 12 << 20, picture_pixels = 48'000'000;
};

struct ViewOptions {
  std::optional<Range> frames;
  std::optional<Range::Span> calls;
  ViewBudget budget;
};

struct OutputView {
  player::OutputInfo info;
  uint64_t row = 0;  // Of the frame's calls, at which the viewer shows it.
  raster::Image thumbnail;
};

struct FrameDetail {
  uint64_t first_call = 0, calls = 0;  // Those that are listed.
  std::optional<uint64_t> stops_at;    // The first call that the budget had no room for.
  uint64_t draws = 0, draws_without_picture = 0;
  uint64_t faults = 0;  // Calls that raise an error, or that the reference lacks.
  bool has_oversized_target = false;
  std::vector<OutputView> outputs;
  uint64_t outputs_left_out = 0;
  Streams streams;
};

struct FrameView {
  uint64_t number = 0;
  bool is_whole = true;  // The calls after the tape's last frame count as one more, which is not.
  uint64_t first_call = 0, calls = 0;
  raster::Image thumbnail;  // Unless it is whole, that of its largest output, if it has any.
  std::optional<FrameDetail> detail;
};

// The calls after the last frame have no number of their own, unless the tape has no frames.
inline bool IsNumbered(const FrameView& frame) { return frame.is_whole || frame.number == 0; }

struct View {
  std::vector<FrameView> strip;
  uint64_t covered_frames = 0;  // The whole frames that the strip stands for.
  // The first frame that the budget had no time to play.
  std::optional<uint64_t> stops_at;
  player::Gaps gaps;
};

// The reader is at the start of its tape. The options name only frames and calls that it has.
absl::StatusOr<View> ViewTape(TapeReader& reader, const ViewOptions& options,
                              const player::Progress& progress = nullptr);

}  // namespace gltape::inspect
