// What can be compared of two tapes, of which one or both may be trimmed.
#pragma once

#include <array>
#include <optional>

#include "replay/inspect/diff/replay.h"
#include "replay/inspect/trim/plan.h"

namespace gltape::inspect {

// Those of `asked` that either tape has; without it, all that neither was trimmed of. Fails if that
// leaves out one that was asked for.
absl::StatusOr<Range> ChooseFrames(const Readers& tapes, const std::optional<Range>& asked);

// A trimmed tape has few calls before its frames. To set like against like, a diff heeds in each
// tape only the calls that a trim would keep. These plans keep everything if neither is trimmed.
absl::StatusOr<std::array<Plan, 2>> ChooseCalls(const Readers& tapes);

}  // namespace gltape::inspect
