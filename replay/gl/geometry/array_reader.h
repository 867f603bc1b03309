// Finding what a draw reads from its vertex arrays, in buffer objects or in the program's memory.
#pragma once

#include <cstdint>
#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/client.h"
#include "replay/gl/geometry/arrays.h"
#include "replay/raster/vertex_arrays.h"

namespace gltape::gl {

// The `size` bytes at `address` in `buffer`, or in the program if that is null. Null unless all of
// them may be read.
const std::byte* FindBytes(const Context& gl, const Buffer* buffer, Address address, uint64_t size);

AttributeSet EnabledArrays(const Context& gl);
// The attributes that can matter to a draw. Programs leave stale arrays enabled for the others, and
// drivers let them, so those must not be read.
AttributeSet AttributesInUse(const Context& gl);

// The data is null if the draw has no indices, or if they may not be read.
raster::IndexArray FindIndices(const Context& gl, const Client& client, const ArrayDraw& draw);

class ArrayReader {
 public:
  ArrayReader(const Context& gl, int attribute);
  ArrayReader(const Context& gl, const Client& client, int attribute);

  // The array from element `first` on. Its data is null unless all the memory from there to element
  // `last` may be read.
  raster::VertexArray Find(uint32_t first, uint32_t last) const;
  bool Covers(uint32_t first, uint32_t last) const { return Find(first, last).data != nullptr; }
  // Fills `out`, which is not empty, from element `first` on. False unless Covers them.
  bool Read(uint32_t first, std::span<Vec4> out) const;

 private:
  const Client& client_;
  const VertexArray& array_;
  raster::VertexArray format_;
  uint64_t element_size_;
};

}  // namespace gltape::gl
