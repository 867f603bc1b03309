// Drawing from vertex arrays. What a program changes after the call does not change the draw, nor
// the display list that it went into.
#include <algorithm>
#include <numeric>

#include "replay/gl/command.h"
#include "replay/gl/display_list.h"
#include "replay/gl/geometry/array_expansion.h"
#include "replay/gl/geometry/array_reader.h"
#include "replay/gl/geometry/arrays.h"
#include "replay/gl/geometry/draw.h"

namespace gltape::gl {
namespace {

bool ReadsMappedBuffer(const Context& gl, AttributeSet arrays) {
  bool mapped = false;
  ForEach(arrays, [&](int i) {
    const Buffer* const buffer = gl.arrays.arrays[i].buffer.get();
    mapped = mapped || (buffer != nullptr && buffer->mapped);
  });
  return mapped;
}

// Lets the device read an array, or the indices, from their buffer object whenever it gets to them.
void ShareBuffer(const Buffer* buffer, int array, raster::ArrayMesh& mesh) {
  if (buffer != nullptr && !buffer->data.is_streamed()) mesh.Share(array, buffer->data.store());
}

// Finds the elements from `low` to `high` of each array. False if one lacks some.
bool FindArrays(const Context& gl, AttributeSet arrays, uint32_t low, uint32_t high,
                raster::ArrayMesh& mesh) {
  if (high - low == ~0u) return false;
  mesh.arrays.count = high - low + 1;
  bool found = true;
  ForEach(arrays, [&](int attribute) {
    const raster::VertexArray array = ArrayReader(gl, attribute).Find(low, high);
    found = found && array.data != nullptr;
    if (attribute == raster::kColor && gl.color_index_mode) return;
    const int place = attribute == kColorIndex ? int{raster::kColor}
                      : attribute == kEdgeFlag ? raster::kEdgeFlags
                                               : attribute;
    mesh.arrays.Set(place, array);
    ShareBuffer(gl.arrays.arrays[attribute].buffer.get(), place, mesh);
  });
  if (!mesh.arrays.Has(raster::kEdgeFlags) && gl.assembly.current()[kEdgeFlag].x == 0) {
    static constexpr std::byte kFalse{};
    mesh.arrays.Set(raster::kEdgeFlags, {&kFalse, 0, raster::ComponentType::kUint8, 1, false});
  }
  return found;
}

// Hands the arrays to the device as they are. False if they must be expanded instead.
bool DrawInPlace(Context& gl, const ArrayDraw& draw, const raster::IndexArray& indices,
                 AttributeSet arrays) {
  if (gl.lists.open.list || !MayMerge(gl)) return false;
  raster::ArrayMesh mesh;
  mesh.sequence = {TopologyOf(gl, draw), draw.count, indices};
  std::array bounds = {draw.first, draw.first + (draw.count - 1)};
  if (draw.is_indexed()) {
    bounds = indices.Bounds(draw.count);
    mesh.sequence.indices.base = bounds[0];
    ShareBuffer(gl.buffers.element_array.get(), raster::ArrayMesh::kIndices, mesh);
  }
  if (!FindArrays(gl, arrays, bounds[0], bounds[1], mesh)) return false;
  Reservation& copies = gl.array_draws.copies;
  const uint64_t bytes = mesh.UnsharedBytes();
  if (bytes > copies.bytes() && !gl.Reserve(copies, bytes)) return true;
  if (PrepareToDraw(gl)) Draw(gl, mesh, gl.assembly.current());
  return true;
}

void ReportUnreadable(Context& gl, int attribute) {
  const VertexArray& array = gl.arrays.arrays[attribute];
  if (array.buffer || array.pointer == 0) return;
  if (attribute == raster::kPosition) return gl.LackMemory("the vertex array");
  // Which arrays a list needs is known only when it runs.
  if (!gl.lists.open.list) gl.LackMemory("an array of vertex attributes");
}

bool HidesAllEdges(const Context& gl, const ExpandedArrays& mesh) {
  return mesh.takes_current_edge_flag && gl.assembly.current()[kEdgeFlag].x == 0;
}

void DrawExpandedMesh(Context& gl, ExpandedArrays& mesh) {
  if (!PrepareToDraw(gl)) return;
  if (!HidesAllEdges(gl, mesh)) return Draw(gl, mesh.geometry, gl.assembly.current());
  Geometry hidden = mesh.geometry;
  for (raster::Primitive& primitive : hidden.mesh.primitives) primitive.edges = 0;
  Draw(gl, hidden, gl.assembly.current());
}

void DrawCompiledArrays(Context& gl, const std::shared_ptr<ExpandedArrays>& compiled) {
  const raster::Mesh& mesh = compiled->geometry.mesh;
  if (!gl.Spend(mesh.vertex_count() + mesh.primitives.size())) return;
  if (gl.color_index_mode || HidesAllEdges(gl, *compiled)) return DrawExpandedMesh(gl, *compiled);
  if (PrepareToDraw(gl)) Draw(gl, {compiled, &mesh}, gl.assembly.current());
}

// Section 2.8 leaves the current values open after a draw from their arrays. As on llvmpipe, they
// stay as they were, except within a list and under GL_COMPILE_AND_EXECUTE. `last` is the vertex
// that was drawn last.
void CompileArrays(Context& gl, const std::shared_ptr<ExpandedArrays>& compiled,
                   AttributeSet arrays, size_t last) {
  DisplayList& list = *gl.lists.open.list;
  DisplayList::Leftovers& left = list.leftovers();
  Geometry& geometry = compiled->geometry;
  ForEach((arrays | left.attributes) & ~Only(raster::kPosition) & ~Only(kEdgeFlag), [&](int i) {
    std::vector<Vec4>& stream = geometry.stream(i);
    if (!stream.empty()) {
      left.values[i] = stream[last];
      left.attributes |= Only(i);
    } else if ((left.attributes & Only(i)) != 0) {
      stream.assign(geometry.mesh.vertex_count(), left.values[i]);
    }
  });
  Issue<DrawCompiledArrays>(gl, compiled);
  left.until = list.size();
  if (gl.lists.open.mode != GL_COMPILE_AND_EXECUTE) return;
  ForEach(left.attributes, [&](int i) { gl.assembly.Set(i, left.values[i]); });
}

void DrawExpanded(Context& gl, const ArrayDraw& draw, const raster::IndexArray& indices,
                  AttributeSet arrays) {
  const ArrayExpansion expansion(gl, gl.client, draw, indices, arrays);
  const auto compiled = gl.lists.open.list ? std::make_shared<ExpandedArrays>() : nullptr;
  ExpandedArrays& mesh = compiled ? *compiled : gl.array_draws.expanded;
  const AttributeSet streams = arrays | (compiled ? gl.lists.open.list->leftovers().attributes : 0);
  const uint64_t bytes = expansion.SizeInBytes(streams);
  if (bytes > mesh.reservation.bytes() && !gl.Reserve(mesh.reservation, bytes)) return;
  ForEach(expansion.Expand(mesh), [&](int attribute) { ReportUnreadable(gl, attribute); });
  if (mesh.geometry.mesh.vertex_count() == 0) return;
  if (!compiled) return DrawExpandedMesh(gl, mesh);
  CompileArrays(gl, compiled, arrays, expansion.last_vertex());
}

void DrawFromArrays(Context& gl, const ArrayDraw& draw, const raster::IndexArray& indices = {}) {
  const AttributeSet enabled = EnabledArrays(gl), arrays = enabled & AttributesInUse(gl);
  if (ReadsMappedBuffer(gl, enabled)) return IssueError(gl, GL_INVALID_OPERATION);
  if ((arrays & Only(raster::kPosition)) == 0) return;
  gl.array_draws.last = draw;
  if (!DrawInPlace(gl, draw, indices, arrays)) DrawExpanded(gl, draw, indices, arrays);
}

void DrawRange(Context& gl, GLenum mode, uint32_t first, uint32_t count) {
  if (count != 0) DrawFromArrays(gl, {.mode = mode, .first = first, .count = count});
}

void DrawIndexed(Context& gl, GLenum mode, uint32_t count, GLenum type, Address address) {
  if (count == 0 || !gl.arrays.arrays[raster::kPosition].enabled) return;
  const Buffer* const buffer = gl.buffers.element_array.get();
  if (buffer != nullptr && buffer->mapped) return IssueError(gl, GL_INVALID_OPERATION);
  const ArrayDraw draw = {.mode = mode, .count = count, .index_type = type, .indices = address};
  const raster::IndexArray indices = FindIndices(gl, gl.client, draw);
  if (indices.data != nullptr) return DrawFromArrays(gl, draw, indices);
  if (buffer == nullptr && address != 0) gl.LackMemory("the indices of a draw");
}

// Stands in a list for a draw of nothing, which is still an error between glBegin and glEnd.
void DrawNothing(Context& /*gl*/) {}

// What all draws check. Those with no indices pass a type that is valid.
bool MayDraw(Context& gl, GLenum mode, std::span<const GLsizei> counts,
             GLenum type = GL_UNSIGNED_INT) {
  const auto refuse = [&](GLenum code) {
    IssueError(gl, code);
    return false;
  };
  if (std::ranges::any_of(counts, [](GLsizei n) { return n < 0; })) return refuse(GL_INVALID_VALUE);
  if (!IsPrimitiveMode(mode)) return refuse(GL_INVALID_ENUM);
  if (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT && type != GL_UNSIGNED_INT) {
    return refuse(GL_INVALID_ENUM);
  }
  if (DisplayList* const list = gl.lists.open.list.get()) {
    DisplayList::Leftovers& left = list->leftovers();
    Issue<DrawNothing>(gl);
    left.until = list->size();
  }
  return gl.Spend(std::accumulate(counts.begin(), counts.end(), uint64_t{0}));
}

void IssueAttribute(Context& gl, int attribute, Vec4 value) {
  constexpr Flags kFlags = kInBegin | kVertexOnly;
  switch (attribute) {
    case raster::kPosition: return Issue<Vertex, kFlags>(gl, value);
    case raster::kNormal: return Issue<Normal, kFlags>(gl, value);
    case raster::kColor: return Issue<Color, kFlags>(gl, value);
    case raster::kSecondaryColor: return Issue<SecondaryColor, kFlags>(gl, value);
    case raster::kFogCoord: return Issue<FogCoord, kFlags>(gl, value);
    case raster::kTexCoord0: return Issue<TexCoord, kFlags>(gl, value);
    case kColorIndex: return Issue<Index, kFlags>(gl, value);
    case kEdgeFlag: return Issue<EdgeFlag, kFlags>(gl, value.x != 0 ? GL_TRUE : GL_FALSE);
    default:
      return Issue<MultiTexCoord, kFlags>(gl, GL_TEXTURE0 + attribute - raster::kTexCoord0, value);
  }
}

}  // namespace

void ArrayElement(Context& gl, GLint index) {
  const auto issue = [&](int attribute) {
    Vec4 value;
    const VertexArray& array = gl.arrays.arrays[attribute];
    if (index >= 0 && ArrayReader(gl, attribute).Read(index, {&value, 1})) {
      IssueAttribute(gl, attribute, value);
    } else if (attribute == raster::kPosition && !array.buffer) {
      gl.LackMemory("the vertex array");
    }
  };
  const AttributeSet enabled = EnabledArrays(gl);
  ForEach(enabled & ~Only(raster::kPosition), issue);
  ForEach(enabled & Only(raster::kPosition), issue);
}

void DrawArrays(Context& gl, GLenum mode, GLint first, GLsizei count) {
  MultiDrawArrays(gl, mode, {&first, 1}, {&count, 1}, 1);
}

void DrawElements(Context& gl, GLenum mode, GLsizei count, GLenum type, Address indices) {
  MultiDrawElements(gl, mode, {&count, 1}, type, {&indices, 1}, 1);
}

// The range is only a promise, and programs break it.
void DrawRangeElements(Context& gl, GLenum mode, GLuint start, GLuint end, GLsizei count,
                       GLenum type, Address indices) {
  if (end < start) return IssueError(gl, GL_INVALID_VALUE);
  DrawElements(gl, mode, count, type, indices);
}

void MultiDrawArrays(Context& gl, GLenum mode, std::span<const GLint> firsts,
                     std::span<const GLsizei> counts, GLsizei draws) {
  if (draws < 0 || std::ranges::any_of(firsts, [](GLint first) { return first < 0; })) {
    return IssueError(gl, GL_INVALID_VALUE);
  }
  if (!MayDraw(gl, mode, counts)) return;
  for (GLsizei i = 0; i < draws; ++i) DrawRange(gl, mode, firsts[i], counts[i]);
}

void MultiDrawElements(Context& gl, GLenum mode, std::span<const GLsizei> counts, GLenum type,
                       std::span<const Address> indices, GLsizei draws) {
  if (draws < 0) return IssueError(gl, GL_INVALID_VALUE);
  if (!MayDraw(gl, mode, counts, type)) return;
  for (GLsizei i = 0; i < draws; ++i) DrawIndexed(gl, mode, counts[i], type, indices[i]);
}

}  // namespace gltape::gl
