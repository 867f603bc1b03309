// Which slot is what, between the fixed-function vertex and fragment stages.
#pragma once

#include "replay/raster/varyings.h"

namespace gltape::raster {

inline constexpr int kFirstTexSlot = kFirstVarying;

// The smooth slots are the coordinates of each texture unit in use, and then the fog's distance.
// The colours are the primary one, and then the secondary one.
struct FixedVaryings {
  static constexpr int TexCoordSlot(int nth_unit_in_use) { return kFirstTexSlot + nth_unit_in_use; }
  constexpr int fog_slot() const { return TexCoordSlot(units); }
  constexpr VaryingLayout Layout(bool two_sided = false) const {
    return {units + (fog ? 1 : 0), 0, secondary_color ? 2 : 1, two_sided};
  }

  int units;
  bool fog, secondary_color;
};

}  // namespace gltape::raster
