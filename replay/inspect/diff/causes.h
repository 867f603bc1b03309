// The second pass: which failed frames to look into, and what each of them is put down to.
#pragma once

#include <vector>

#include "replay/inspect/diff/evidence.h"
#include "replay/inspect/diff/survey.h"

namespace gltape::inspect {

struct Findings {
  struct Cause {
    uint32_t change = 0;
    uint32_t edit = 0;                // The first that shows.
    const Mismatch* first = nullptr;  // In which it was seen to show.
    Evidence evidence;
    Range frames;
  };
  // Of a change that is no cause.
  enum class Standing : uint8_t { kHarmless, kWithinTolerance, kNotExamined };

  std::vector<Cause> causes;        // In order, then the most telling first.
  std::vector<Standing> standings;  // By change.
  Range unexplained;
};

// Adds the pictures of the causes' frames to the survey, if the options keep any.
absl::StatusOr<Findings> FindCauses(Survey& survey, const DiffOptions& options,
                                    const Readers& tapes);

}  // namespace gltape::inspect
