// Which output of one tape is to be compared with which of the other.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "replay/inspect/diff/sources.h"

namespace gltape::inspect {

struct OutputPairing {
  using Pair = std::array<size_t, 2>;  // By side: entries of the logs.

  // Two sources that are partners.
  struct Lane {
    std::array<SourceId, 2> sources{};
    std::vector<Pair> pairs;
  };

  std::vector<Lane> lanes;
  std::vector<std::string> failures;  // For outputs that have no partner, and should.
  std::vector<std::string> warnings;
  uint64_t uncompared = 0;  // Outputs of the tape after that the other has no means to vouch for.
};

// Each source's Nth frame goes with its partner's Nth, and the other outputs with those between the
// same two frames. `frames` are the wanted ones of either tape. With `last`, so is each source's
// last frame, which goes with its partner's last.
OutputPairing PairOutputs(const OutputLogs& logs, const Range& frames, bool last);

}  // namespace gltape::inspect
