// Drawing from vertex arrays. They are read at once, also for a display list.
#include <algorithm>
#include <numeric>

#include "replay/gl/command.h"
#include "replay/gl/display_list.h"
#include "replay/gl/geometry/array_reader.h"
#include "replay/gl/geometry/arrays.h"
#include "replay/gl/geometry/draw.h"
#include "replay/gl/numbers.h"

namespace gltape::gl {
namespace {

AttributeSet EnabledArrays(const Context& gl) {
  AttributeSet enabled = 0;
  for (int i = 0; i < kAttributeCount; ++i) enabled |= gl.arrays.arrays[i].enabled ? Only(i) : 0;
  return enabled;
}

// The attributes that can matter to a draw. Programs leave stale arrays enabled for the others, and
// drivers let them, so those must not be read.
AttributeSet AttributesInUse(const Context& gl) {
  if (gl.lists.open.list) return ~AttributeSet{0};
  const auto any = [](const auto& switches) { return std::ranges::count(switches, true) != 0; };
  const auto when = [](bool used, int attribute) { return used ? Only(attribute) : 0; };
  const LightingState& lighting = gl.lighting;
  const bool outlines = gl.rasterization.polygon_modes != std::array<GLenum, 2>{GL_FILL, GL_FILL};
  AttributeSet used =
      Only(raster::kPosition) | when(lighting.enabled, raster::kNormal) |
      when(!lighting.enabled || lighting.color_material, raster::kColor) |
      when(gl.fragment.color_sum, raster::kSecondaryColor) |
      when(gl.fragment.fog.enabled && gl.fragment.fog.coordinate_source == GL_FOG_COORD,
           raster::kFogCoord) |
      when(gl.color_index_mode, kColorIndex) | when(outlines, kEdgeFlag);
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    const bool fed_back = unit == 0 && gl.feedback.render_mode == GL_FEEDBACK;
    if (!fed_back && !any(gl.textures.units[unit].enabled)) continue;
    used |= Only(raster::kTexCoord0 + unit) | when(any(gl.tex_gen[unit].enabled), raster::kNormal);
  }
  return used;
}

bool ReadsMappedBuffer(const Context& gl, AttributeSet arrays) {
  bool mapped = false;
  ForEach(arrays, [&](int i) {
    const Buffer* const buffer = gl.arrays.arrays[i].buffer.get();
    mapped = mapped || (buffer != nullptr && buffer->mapped);
  });
  return mapped;
}

// The elements that become the vertices of a mesh: a range, unless they are listed.
struct Elements {
  uint32_t first = 0, count = 0;
  std::span<const uint32_t> listed = {};
};

// An element that cannot be read is (0, 0, 0, 1). False if none can.
bool ReadElements(const ArrayReader& reader, const Elements& elements, std::span<Vec4> out) {
  if (elements.listed.empty() && reader.Read(elements.first, out)) return true;
  bool found = false;
  for (uint32_t i = 0; i < elements.count; ++i) {
    out[i] = Point(0);
    found |= reader.Read(elements.listed.empty() ? elements.first + i : elements.listed[i],
                         out.subspan(i, 1));
  }
  return found;
}

// An array that cannot be read at all gives way to the current value.
bool ReadVertices(Context& gl, AttributeSet arrays, const Elements& elements, Geometry& geometry) {
  ForEach(arrays, [&](int attribute) {
    std::vector<Vec4>& stream = geometry.stream(attribute);
    stream.resize(elements.count);
    if (ReadElements(ArrayReader(gl, attribute), elements, stream)) return;
    stream.clear();
    const VertexArray& array = gl.arrays.arrays[attribute];
    if (array.buffer || array.pointer == 0) return;
    if (attribute == raster::kPosition) return gl.LackMemory("the vertex array");
    // Which arrays a list needs is known only when it runs.
    if (!gl.lists.open.list) gl.LackMemory("an array of vertex attributes");
  });
  return geometry.mesh.vertex_count() != 0;
}

// Indices that are close together share their vertices. They become places in the mesh.
Elements ChooseElements(const Context& gl, AttributeSet arrays, std::span<uint32_t> indices) {
  const auto [low, high] = std::ranges::minmax(indices);
  bool dense = high - low < 2 * indices.size();
  ForEach(arrays, [&, first = low, last = high](int attribute) {
    dense = dense && ArrayReader(gl, attribute).Covers(first, last);
  });
  if (!dense) return {0, static_cast<uint32_t>(indices.size()), indices};
  for (uint32_t& index : indices) index -= low;
  return {low, high - low + 1};
}

void Connect(GLenum mode, raster::Topology topology, std::span<const uint32_t> indices,
             ArrayMesh& out) {
  raster::Mesh& mesh = out.geometry.mesh;
  std::vector<uint8_t> flags;
  for (const Vec4 flag : out.geometry.edge_flags) flags.push_back(flag.x != 0 ? 1 : 0);
  out.takes_current_edge_flag =
      flags.empty() && (mode == GL_TRIANGLES || mode == GL_QUADS || mode == GL_POLYGON);
  if (indices.empty()) return mesh.Connect(topology, 0, mesh.vertex_count(), flags);
  mesh.Connect(topology, indices, flags);
}

bool HidesAllEdges(const Context& gl, const ArrayMesh& mesh) {
  return mesh.takes_current_edge_flag && gl.assembly.current()[kEdgeFlag].x == 0;
}

void DrawArrayMesh(Context& gl, ArrayMesh& mesh) {
  if (!PrepareToDraw(gl)) return;
  if (!HidesAllEdges(gl, mesh)) return Draw(gl, mesh.geometry, gl.assembly.current());
  Geometry hidden = mesh.geometry;
  for (raster::Primitive& primitive : hidden.mesh.primitives) primitive.edges = 0;
  Draw(gl, hidden, gl.assembly.current());
}

void DrawCompiledArrays(Context& gl, const std::shared_ptr<ArrayMesh>& compiled) {
  const raster::Mesh& mesh = compiled->geometry.mesh;
  if (!gl.Spend(mesh.vertex_count() + mesh.primitives.size())) return;
  if (gl.color_index_mode || HidesAllEdges(gl, *compiled)) return DrawArrayMesh(gl, *compiled);
  if (PrepareToDraw(gl)) Draw(gl, {compiled, &mesh}, gl.assembly.current());
}

// Section 2.8 leaves the current values open after a draw from their arrays. As on llvmpipe, they
// stay as they were, except within a list and under GL_COMPILE_AND_EXECUTE. `last` is the vertex
// that was drawn last.
void CompileArrays(Context& gl, const std::shared_ptr<ArrayMesh>& compiled, AttributeSet arrays,
                   size_t last) {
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

// With no indices, it draws the elements of `range`.
void DrawFromArrays(Context& gl, GLenum mode, const Elements& range, std::span<uint32_t> indices) {
  const AttributeSet enabled = EnabledArrays(gl), arrays = enabled & AttributesInUse(gl);
  if (ReadsMappedBuffer(gl, enabled)) return IssueError(gl, GL_INVALID_OPERATION);
  if ((arrays & Only(raster::kPosition)) == 0) return;
  const Elements elements = indices.empty() ? range : ChooseElements(gl, arrays, indices);

  const auto compiled = gl.lists.open.list ? std::make_shared<ArrayMesh>() : nullptr;
  ArrayMesh& mesh = compiled ? *compiled : gl.array_mesh;
  const AttributeSet streams = arrays | (compiled ? gl.lists.open.list->leftovers().attributes : 0);
  const uint64_t bytes = uint64_t{elements.count} * std::popcount(streams) * sizeof(Vec4) +
                         range.count * sizeof(raster::Primitive) + sizeof mesh;
  if (bytes > mesh.reservation.bytes() && !gl.Reserve(mesh.reservation, bytes)) return;
  mesh.geometry.Clear();
  if (!ReadVertices(gl, arrays, elements, mesh.geometry)) return;
  const auto topology =
      indices.empty() ? TopologyOf(gl, mode) : static_cast<raster::Topology>(mode);
  const std::span<uint32_t> places = elements.listed.empty() ? indices : std::span<uint32_t>();
  Connect(mode, topology, places, mesh);
  if (!compiled) return DrawArrayMesh(gl, mesh);
  CompileArrays(gl, compiled, arrays, places.empty() ? elements.count - 1 : places.back());
}

void DrawRange(Context& gl, GLenum mode, uint32_t first, uint32_t count) {
  if (count != 0) DrawFromArrays(gl, mode, {first, count}, {});
}

void DrawIndexed(Context& gl, GLenum mode, uint32_t count, GLenum type, Address address) {
  if (count == 0 || !gl.arrays.arrays[raster::kPosition].enabled) return;
  const Buffer* const buffer = gl.buffers.element_array.get();
  if (buffer != nullptr && buffer->mapped) return IssueError(gl, GL_INVALID_OPERATION);
  const std::byte* const data = FindBytes(gl, buffer, address, uint64_t{count} * SizeOfType(type));
  if (data == nullptr) {
    if (buffer == nullptr && address != 0) gl.LackMemory("the indices of a draw");
    return;
  }
  std::vector<uint32_t> indices(count);
  WithType(type, [&]<typename T>(T /*zero*/) {
    if constexpr (std::is_unsigned_v<T>) {
      for (size_t i = 0; i < indices.size(); ++i) indices[i] = ReadAs<T>(data + i * sizeof(T));
    }
  });
  DrawFromArrays(gl, mode, {0, count}, indices);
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
