// What the header of a trimmed tape says about its frames, which keep their original numbers.
#pragma once

#include "common/range.h"

namespace gltape {

struct Trimming {
  Range kept;   // These have their pictures.
  Range whole;  // These have all their calls: the kept ones, and those whose drawing they need.
};

}  // namespace gltape
