// The first pass: both tapes played side by side, with their calls, pixels and state compared.
#pragma once

#include <array>
#include <vector>

#include "replay/inspect/diff/diff.h"
#include "replay/inspect/diff/output_comparer.h"
#include "replay/inspect/diff/script.h"

namespace gltape::inspect {

// What clearing, drawing and hashing a frame costs at the least, in calls.
inline constexpr uint64_t kWorkOfFrame = 10'000;

struct Survey : Comparisons {
  struct StateChange {
    report::Diff::Variable variable;
    Range rounds;
  };

  Survey(const Readers& tapes, Route way)
      : route(std::move(way)),
        logs{OutputLog(tapes[kBefore]->summary()), OutputLog(tapes[kAfter]->summary())} {}

  Route route;
  OutputLogs logs;
  std::array<player::Gaps, 2> gaps;
  Script script;
  std::vector<RoundFacts> rounds;
  std::array<Range, 2> bystanders_calls;
  std::vector<StateChange> state;
};

// Without pairs in the route, the logs go on to the ends of the tapes wherever that could matter.
absl::StatusOr<Survey> SurveyTapes(const Readers& tapes, Route route, const DiffOptions& options,
                                   Renaming::Priority priority = Renaming::Priority::kContent);

}  // namespace gltape::inspect
