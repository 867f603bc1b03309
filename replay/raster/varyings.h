// What a shaded vertex carries to the fragments: numbered slots of four floats. Clipping, setup and
// interpolation know only how each slot varies across a primitive, and not what it means.
#pragma once

#include <cstddef>
#include <cstdint>

#include "replay/raster/linear.h"

namespace gltape::raster {

// Shaded vertices lie in groups, each with a row of values for every slot, so that vectors can
// store them. A vertex is known by the address of its first slot.
inline constexpr int kGroupVertices = 16;

template <typename V>
constexpr V& Slot(V* vertex, int slot) {
  return vertex[static_cast<ptrdiff_t>(slot) * kGroupVertices];
}

inline constexpr int kWindowSlot = 0;  // x, y, z and 1/w.
inline constexpr int kFirstVarying = 1;

// The slots come in this order:
// - Smooth ones are always interpolated.
// - Flat ones never are. A shape's vertex 0 has the provoking vertex's bits in them.
// - Colours are smooth or flat as the shade model says. With two sides, a second set follows for
//   back faces, and Shape::color_slot says where a shape's own begin.
struct VaryingLayout {
  constexpr VaryingLayout(int smooth_slots, int flat_slots, int color_slots, bool two_sided = false)
      : flat(kFirstVarying + smooth_slots),
        front(flat + flat_slots),
        colors(color_slots),
        back(two_sided ? front + colors : front),
        count(back + colors) {}

  int flat;    // The first flat slot.
  int front;   // The first colour of the front.
  int colors;  // How many each side has.
  int back;    // The first colour of the back.
  int count;   // Of all slots, with the window's.
  // Bit n: across a point sprite, smooth slot n holds the sprite's coordinates.
  uint64_t sprite_slots = 0;
};

// A draw's shaded vertices, with room for whole groups.
struct Vertices {
  Vec4* operator[](uint32_t i) const {
    return values + size_t{i / kGroupVertices} * layout.count * kGroupVertices + i % kGroupVertices;
  }

  VaryingLayout layout;
  Vec4* values;
};

}  // namespace gltape::raster
