// What programs seed their random numbers with, besides the time and the process id: the system's
// random sources.
#pragma once

#include <vector>

#include "capture/deterministic/replacement.h"

namespace gltape::capture::deterministic {

std::vector<Replacement> SeedReplacements();

}  // namespace gltape::capture::deterministic
