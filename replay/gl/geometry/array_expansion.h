// Makes a mesh of a draw from vertex arrays. The device needs none, but a display list, feedback
// and an observer do, and so does a draw whose arrays lack some of its elements.
#pragma once

#include <cstdint>
#include <vector>

#include "replay/gl/geometry/array_reader.h"

namespace gltape::gl {

class ArrayExpansion {
 public:
  // `indices` are those that FindIndices found, and `arrays` the attributes to read.
  ArrayExpansion(const Context& gl, const Client& client, const ArrayDraw& draw,
                 const raster::IndexArray& indices, AttributeSet arrays);

  // Of the mesh, if it has those streams.
  uint64_t SizeInBytes(AttributeSet streams) const;
  // An element that cannot be read is (0, 0, 0, 1). It returns the arrays that cannot be read at
  // all, which give way to the current value.
  AttributeSet Expand(ExpandedArrays& out) const;
  // The vertex of the mesh that is drawn last.
  uint32_t last_vertex() const {
    return is_listed_ || indices_.empty() ? count_ - 1 : indices_.back();
  }

 private:
  bool ReadElements(const ArrayReader& reader, std::span<Vec4> out) const;

  const Context& gl_;
  const Client& client_;
  const ArrayDraw draw_;
  const AttributeSet arrays_;
  // The elements that become the vertices: a range, unless `indices_` lists them.
  uint32_t first_, count_;
  bool is_listed_ = false;
  std::vector<uint32_t> indices_;  // With a range, they are places in the mesh.
};

// The mesh of the context's last draw from arrays, read again with that call's `client`. It is
// empty if the draw could not have made one.
raster::Mesh ExpandLastDraw(const Context& gl, const Client& client);

}  // namespace gltape::gl
