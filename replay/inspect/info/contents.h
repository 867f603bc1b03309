// What a tape holds, counted without playing it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "replay/player/player.h"

namespace gltape::inspect {

// Bytes are those before compression.
struct Contents {
  struct Name {
    std::string name;
    uint64_t calls = 0;
    uint64_t bytes = 0;  // With payloads, but not within runs.
  };
  // Frames in a row with the same number of calls.
  struct Frames {
    uint64_t first = 0, count = 0;
    uint64_t calls_each = 0, bytes = 0;
  };
  struct Drawable {
    uint32_t id = 0;
    int width = 0, height = 0;  // At the end.
  };

  std::vector<Name> names;  // The most called first. Notes have no calls.
  std::vector<Frames> frames;
  std::vector<Drawable> drawables;
  uint64_t contexts = 0;
  uint64_t runs = 0, repeats = 0, run_bytes = 0;
  player::Gaps gaps;  // Only those that show in the calls themselves.
};

// The reader is at the start of its tape.
absl::StatusOr<Contents> CountContents(TapeReader& reader, const player::Progress& progress);

}  // namespace gltape::inspect
