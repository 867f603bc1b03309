// What can be compared of two tapes, of which one or both may be trimmed.
#pragma once

#include <array>
#include <optional>

#include "replay/inspect/diff/replay.h"
#include "replay/inspect/diff/route.h"
#include "replay/inspect/trim/plan.h"

namespace gltape::inspect {

// The numbered frames of `asked`; without it, all that neither tape was trimmed of. Fails if one
// that was asked for is in neither tape, or has been trimmed away.
absl::StatusOr<Range> ChooseFrames(const Readers& tapes, const std::optional<Range>& asked);

// A trimmed tape has few calls before its frames. To set like against like, a diff heeds in each
// tape only the calls that a trim would keep. These plans keep everything if neither is trimmed.
absl::StatusOr<std::array<Plan, 2>> ChooseCalls(const Readers& tapes, const Route& route);

}  // namespace gltape::inspect
