// Holds the system's driver against the reference on one tape, and finds the draw where they part.
#pragma once

#include <string>

#include "replay/inspect/diff/diff.h"

namespace gltape::inspect {

// In the result, the reference is "before" and the driver "after". Two renderers round and place
// edges differently, so a lenient comparison allows for that as pixel_rule.h does.
absl::StatusOr<DiffResult> DiffDriver(const std::string& path, const DiffOptions& options,
                                      bool is_lenient);

}  // namespace gltape::inspect
