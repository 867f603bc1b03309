// Finds which of the changes between two tapes make a frame fail.
#pragma once

#include <vector>

#include "replay/inspect/diff/trials.h"

namespace gltape::inspect {

struct Culprits {
  Changes guilty;    // The most telling first.
  Changes harmless;  // Undoing all of these together makes no difference to the frame.
  // Whether the frame passes with these two kinds undone. Then the rest do not matter either.
  bool is_complete = true;
};

// The search may give up once the trials have done `budget` of work.
Culprits FindCulprits(Trials& trials, uint64_t budget);

// The first edit of a guilty change that makes a difference to the frame.
uint32_t FindFirstThatShows(Trials& trials, uint32_t change, const Changes& harmless);

}  // namespace gltape::inspect
