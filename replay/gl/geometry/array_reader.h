// Reading the elements of a vertex array, from a buffer object or from the program's memory.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/geometry/arrays.h"

namespace gltape::gl {

// The `size` bytes at `address` in `buffer`, or in the program if that is null. Null unless all of
// them may be read.
const std::byte* FindBytes(const Context& gl, const Buffer* buffer, Address address, uint64_t size);

class ArrayReader {
 public:
  ArrayReader(const Context& gl, int attribute);

  // Whether all the memory from element `first` to element `last` may be read.
  bool Covers(uint32_t first, uint32_t last) const { return Find(first, last) != nullptr; }
  // Fills `out`, which is not empty, from element `first` on. False unless Covers them.
  bool Read(uint32_t first, std::span<Vec4> out) const;

 private:
  const std::byte* Find(uint32_t first, uint32_t last) const;

  const Context& gl_;
  const VertexArray& array_;
  bool normalized_;
  uint64_t element_size_, stride_;
};

}  // namespace gltape::gl
