// The differences between two sequences of steps.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "replay/inspect/diff/alignment.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {

// A call, or a stretch of calls, that was changed, added or removed.
struct Edit {
  std::array<Stretch, 2> stretch;  // By side. An empty one still says where.
  std::array<uint32_t, 2> list{};  // The display list that each side is compiled into.
  uint64_t signature = 0;          // The same for edits that differ only in their numbers.
  uint64_t key = 0;                // The same for edits that do not differ at all.
  uint64_t content = 0;            // Of one that only adds or removes: a hash of those calls.
  // Calls that moved are two edits. Each has here where they were, and where they are.
  std::optional<std::array<Stretch, 2>> move = {};
  bool is_inert = false;
};

struct Steps {
  Steps Part(size_t first, size_t last) const {
    return {all.subspan(first, last - first), last < all.size() ? all[last].position : end};
  }

  std::span<const Step> all;
  Position end = 0;  // Of what follows them.
};

// By their keys, with runs as they are.
std::vector<Gap> FindGaps(const Steps& before, const Steps& after);
// Appends the edits within one of those gaps. Returns how many calls of runs it looked at, which is
// none unless it may `open_runs`.
uint64_t FindEdits(const Steps& before, const Steps& after, const Gap& gap, bool open_runs,
                   std::vector<Edit>& edits);

// Finds the calls that one edit removes and another adds, and makes the two alike.
void FindMoves(std::span<Edit> edits);

}  // namespace gltape::inspect
