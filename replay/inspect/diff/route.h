// How a survey takes two tapes side by side: in rounds, each of which sets some frames of the one
// against some frames of the other.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "replay/inspect/diff/pairing.h"

namespace gltape::inspect {

struct Route {
  struct Round {
    // By side. The calls after a tape's last frame count as one frame more.
    std::array<Range::Span, 2> frames;
    bool is_wanted = false;
  };

  // Frame N against frame N, and outputs in the order in which they come. That is right for most
  // tapes, and needs no look at them beforehand.
  static Route InStep(const std::array<TapeSummary, 2>& tapes, const Range& frames);
  // The same, for outputs that are known to pair up within their frames.
  static Route InStep(const OutputLogs& logs, const OutputPairing& pairing);
  // Each turn of one source against its partner's.
  static Route Along(const OutputLogs& logs, const OutputPairing::Lane& lane, bool last);

  std::vector<Round> rounds;
  std::array<Range, 2> pictured;  // The frames whose outputs are looked at.
  // For each of their entries in the log, that of the tape after. Nothing if that is not known.
  std::optional<std::array<std::map<size_t, size_t>, 2>> pairs;
  // Along a lane, contexts that serve only other lanes. Their calls, and the window system's, are
  // played but not compared.
  std::optional<std::array<std::set<uint32_t>, 2>> bystanders;
};

}  // namespace gltape::inspect
