// The outputs of a tape, without their pixels, and the sources that they come from.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "absl/status/statusor.h"
#include "replay/player/output_watch.h"

namespace gltape::inspect {

// A drawable or, for a context that has none, the context.
using SourceId = uint64_t;
SourceId SourceOf(const player::OutputInfo& output);

struct OutputLog {
  struct Entry : player::OutputInfo {
    // The frame whose calls it lies among. Unlike `frame`, this may be one past the last.
    uint64_t frame_of_call() const {
      return is_after_frames && frame_count != 0 ? frame + 1 : frame;
    }

    uint64_t frame_count = 0;  // Of its tape.
    uint64_t turn = 0;         // How many frames its source has shown before.
    std::optional<uint64_t> hash;
  };
  struct Source {
    size_t first = 0;             // Its first entry.
    std::vector<size_t> frames;   // The entries of its own frames.
    std::set<uint32_t> contexts;  // Those that made its outputs.
  };

  explicit OutputLog(TapeSummary summary) : tape(std::move(summary)) {}

  // Returns its index.
  size_t Add(const player::OutputInfo& output);
  // The last frame of each source, which is what the range `last` stands for.
  Range LastFrames() const;

  TapeSummary tape;
  std::vector<Entry> entries;
  std::map<SourceId, Source> sources;
  std::set<uint32_t> threads;  // Those that made outputs.
  bool is_stopped = false;     // By the recorder.
};

// Plays the whole tape from its start, and draws only what `hashed` frames need.
absl::StatusOr<OutputLog> ListOutputs(TapeReader& reader, const Range& hashed = {});

}  // namespace gltape::inspect
