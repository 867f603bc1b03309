#include "replay/gl/geometry/array_expansion.h"

#include <algorithm>
#include <utility>

#include "replay/gl/context.h"
#include "replay/gl/geometry/draw.h"

namespace gltape::gl {

// Indices that are close together share their vertices.
ArrayExpansion::ArrayExpansion(const Context& gl, const Client& client, const ArrayDraw& draw,
                               const raster::IndexArray& indices, AttributeSet arrays)
    : gl_(gl),
      client_(client),
      draw_(draw),
      arrays_(arrays),
      first_(draw.first),
      count_(draw.count) {
  if (!draw.is_indexed()) return;
  indices_.resize(draw.count);
  indices.Visit([&](auto element) {
    for (uint32_t i = 0; i < draw.count; ++i) indices_[i] = element(i);
  });
  const auto [low, high] = std::ranges::minmax(indices_);
  is_listed_ = high - low >= 2 * indices_.size();
  ForEach(arrays, [&, first = low, last = high](int attribute) {
    is_listed_ = is_listed_ || !ArrayReader(gl, client, attribute).Covers(first, last);
  });
  if (is_listed_) return;
  for (uint32_t& index : indices_) index -= low;
  first_ = low;
  count_ = high - low + 1;
}

uint64_t ArrayExpansion::SizeInBytes(AttributeSet streams) const {
  return uint64_t{count_} * std::popcount(streams) * sizeof(Vec4) +
         draw_.count * sizeof(raster::Primitive) + sizeof(ExpandedArrays);
}

// False if no element can be read.
bool ArrayExpansion::ReadElements(const ArrayReader& reader, std::span<Vec4> out) const {
  if (!is_listed_ && reader.Read(first_, out)) return true;
  bool found = false;
  for (uint32_t i = 0; i < count_; ++i) {
    out[i] = Point(0);
    found |= reader.Read(is_listed_ ? indices_[i] : first_ + i, out.subspan(i, 1));
  }
  return found;
}

AttributeSet ArrayExpansion::Expand(ExpandedArrays& out) const {
  Geometry& geometry = out.geometry;
  geometry.Clear();
  AttributeSet unreadable = 0;
  ForEach(arrays_, [&](int attribute) {
    std::vector<Vec4>& stream = geometry.stream(attribute);
    stream.resize(count_);
    if (ReadElements(ArrayReader(gl_, client_, attribute), stream)) return;
    stream.clear();
    unreadable |= Only(attribute);
  });
  if (geometry.mesh.vertex_count() == 0) return unreadable;

  const raster::Topology topology = TopologyOf(gl_, draw_);
  std::vector<uint8_t> flags;
  flags.reserve(geometry.edge_flags.size());
  for (const Vec4 flag : geometry.edge_flags) flags.push_back(flag.x != 0 ? 1 : 0);
  out.takes_current_edge_flag = flags.empty() && HasEdgeFlags(topology);
  if (is_listed_ || indices_.empty()) {
    geometry.mesh.Connect(topology, 0, count_, flags);
  } else {
    geometry.mesh.Connect(topology, indices_, flags);
  }
  return unreadable;
}

raster::Mesh ExpandLastDraw(const Context& gl, const Client& client) {
  const ArrayDraw& draw = gl.array_draws.last;
  const raster::IndexArray indices = FindIndices(gl, client, draw);
  if (draw.count == 0 || (draw.is_indexed() && indices.data == nullptr)) return {};
  const AttributeSet arrays = EnabledArrays(gl) & AttributesInUse(gl);
  const ArrayExpansion expansion(gl, client, draw, indices, arrays);
  ExpandedArrays expanded;
  if (!gl.system.Reserve(expanded.reservation, expansion.SizeInBytes(arrays))) return {};
  expansion.Expand(expanded);
  return std::move(expanded.geometry.mesh);
}

}  // namespace gltape::gl
