// Reads a draw's arrays for a vertex stage, a batch of vertices at a time.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "replay/raster/arena.h"
#include "replay/raster/vertex_arrays.h"

namespace gltape::raster {

// The attributes of some consecutive vertices.
struct VertexBatch {
  static constexpr uint32_t kCapacity = 256;

  bool Varies(int attribute) const { return (varying >> attribute & 1) != 0; }
  // Of the vertex `first + i`.
  const Vec4& At(int attribute, uint32_t i) const {
    return Varies(attribute) ? values[attribute][i] : (*constants)[attribute];
  }

  uint32_t first = 0, count = 0;  // The first vertex begins a group.
  AttributeSet varying = 0;
  std::array<const Vec4*, kAttributeCount> values;  // Only of those that vary.
  const Attributes* constants = nullptr;            // For the others.
};

// The elements of the arrays that are a draw's vertices: a range, unless they are listed.
struct Elements {
  uint32_t first = 0, count = 0;
  const uint32_t* listed = nullptr;
};

// One pass over the vertices.
class VertexFetcher {
 public:
  // It skips the groups for which `wanted` has a 0, or none if that is empty.
  VertexFetcher(const VertexArrays& arrays, const Attributes& constants, const Elements& elements,
                std::span<const uint8_t> wanted, Arena& scratch)
      : arrays_(arrays), elements_(elements), wanted_(wanted), scratch_(scratch) {
    batch_.constants = &constants;
  }

  // The next batch, which lasts until the one after it. Null at the end. Only the arrays of
  // `attributes` are read, which must be the same throughout the pass.
  const VertexBatch* Next(AttributeSet attributes);

 private:
  const VertexArrays& arrays_;
  const Elements elements_;
  const std::span<const uint8_t> wanted_;
  Arena& scratch_;
  Vec4* room_ = nullptr;  // For converted elements.
  VertexBatch batch_;
};

}  // namespace gltape::raster
