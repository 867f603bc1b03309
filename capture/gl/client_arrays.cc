#include "capture/gl/client_arrays.h"

#include <algorithm>
#include <cstring>
#include <vector>

#include "capture/context/context.h"
#include "capture/context/query_scope.h"
#include "capture/gl/memory.h"
#include "capture/loader/symbols.h"
#include "capture/transport/stream.h"
#include "common/calls/argument_sizes.h"

namespace gltape::capture {
namespace {

// The names under which the driver tells of an array. A small `size` or a type is the value itself.
struct ArrayNames {
  GLenum enabled, size, type, stride, pointer, buffer;
};

#define GLTAPE_ARRAY_NAMES(array, size, type) \
  { array, size, type, array##_STRIDE, array##_POINTER, array##_BUFFER_BINDING }

constexpr ArrayNames kTexCoordNames = GLTAPE_ARRAY_NAMES(
    GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE);
constexpr ArrayNames kOtherArrayNames[] = {
    GLTAPE_ARRAY_NAMES(GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_SIZE, GL_VERTEX_ARRAY_TYPE),
    GLTAPE_ARRAY_NAMES(GL_NORMAL_ARRAY, 3, GL_NORMAL_ARRAY_TYPE),
    GLTAPE_ARRAY_NAMES(GL_COLOR_ARRAY, GL_COLOR_ARRAY_SIZE, GL_COLOR_ARRAY_TYPE),
    GLTAPE_ARRAY_NAMES(GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_SIZE,
                       GL_SECONDARY_COLOR_ARRAY_TYPE),
    GLTAPE_ARRAY_NAMES(GL_FOG_COORD_ARRAY, 1, GL_FOG_COORD_ARRAY_TYPE),
    GLTAPE_ARRAY_NAMES(GL_INDEX_ARRAY, 1, GL_INDEX_ARRAY_TYPE),
    GLTAPE_ARRAY_NAMES(GL_EDGE_FLAG_ARRAY, 1, GL_UNSIGNED_BYTE)};

void LearnArray(const ArrayNames& names, std::vector<ClientArray>& arrays) {
  if (!GLTAPE_DRIVER(glIsEnabled)(names.enabled) || GetInteger(names.buffer) != 0) return;
  const size_t size =
      ArrayElementSize(names.size <= 4 ? names.size : GetInteger(names.size),
                       TypeSize(names.type) != 0 ? names.type : GetInteger(names.type));
  const size_t stride = GetInteger(names.stride);
  const auto address = reinterpret_cast<uintptr_t>(GetPointer(names.pointer));
  if (size != 0 && address != 0) arrays.push_back({address, stride != 0 ? stride : size, size});
}

void LearnTexCoordArrays(Context& context) {
  if (context.client_textures == 1) return LearnArray(kTexCoordNames, context.arrays);
  const GLenum active = GetInteger(GL_CLIENT_ACTIVE_TEXTURE);
  for (GLenum unit = 0; unit < context.client_textures; ++unit) {
    GLTAPE_DRIVER(glClientActiveTexture)(GL_TEXTURE0 + unit);
    LearnArray(kTexCoordNames, context.arrays);
  }
  GLTAPE_DRIVER(glClientActiveTexture)(active);
}

// Gathers stretches of memory, and joins those that touch.
class RegionSet {
 public:
  RegionSet() : context_(*CurrentContext()), regions_(context_.regions) {
    if (arrays_changed) LearnArrays();
    regions_.clear();
  }

  bool HasArrays() const { return !context_.arrays.empty(); }

  void Add(uintptr_t address, size_t size) {
    regions_.push_back({address, {reinterpret_cast<const std::byte*>(address), size}});
  }

  // Returns whether every array could be read. Programs leave stale arrays enabled, and get away
  // with it where the driver does not need them.
  bool AddVertices(size_t first, size_t last) {
    bool all = true;
    for (const ClientArray& array : context_.arrays) {
      const uintptr_t address = array.address + first * array.stride;
      const size_t size = (last - first) * array.stride + array.element_size;
      if (CanRead(address, size)) {
        Add(address, size);
      } else {
        all = false;
      }
    }
    return all;
  }

  wire::Regions Joined() {
    std::sort(regions_.begin(), regions_.end(),
              [](const Region& a, const Region& b) { return a.address < b.address; });
    size_t count = 0;
    for (const Region& region : regions_) {
      Region* const last = count == 0 ? nullptr : &regions_[count - 1];
      if (last == nullptr || region.address > last->address + last->memory.size()) {
        regions_[count++] = region;
      } else {
        const size_t size = region.address + region.memory.size() - last->address;
        last->memory = {last->memory.data(), std::max(size, last->memory.size())};
      }
    }
    regions_.resize(count);
    return regions_;
  }

 private:
  // Neighbouring stretches mostly lie in the same pages, which are then probed once.
  bool CanRead(uintptr_t address, size_t size) {
    if (address >= probed_begin_ && address + size <= probed_end_) return true;
    if (!IsReadable(reinterpret_cast<const void*>(address), size)) return false;
    probed_begin_ = address & -kSmallestPage;
    probed_end_ = (address + size + kSmallestPage - 1) & -kSmallestPage;
    return true;
  }

  uintptr_t probed_begin_ = 0, probed_end_ = 0;
  Context& context_;
  std::vector<Region>& regions_;
};

template <typename Index>
void AppendIndices(Bytes bytes, std::vector<GLuint>& indices) {
  const size_t start = indices.size(), count = bytes.size() / sizeof(Index);
  indices.resize(start + count);
  for (size_t i = 0; i < count; ++i) {
    Index index = 0;
    std::memcpy(&index, bytes.data() + i * sizeof index, sizeof index);
    indices[start + i] = index;
  }
}

void AppendIndices(GLenum type, Bytes bytes, std::vector<GLuint>& indices) {
  if (type == GL_UNSIGNED_BYTE) AppendIndices<GLubyte>(bytes, indices);
  if (type == GL_UNSIGNED_SHORT) AppendIndices<GLushort>(bytes, indices);
  if (type == GL_UNSIGNED_INT) AppendIndices<GLuint>(bytes, indices);
}

// Empty if the range is not all in the buffer.
Bytes ReadElementBuffer(const void* offset, size_t size) {
  GLint capacity = 0;
  GLTAPE_DRIVER(glGetBufferParameteriv)(GL_ELEMENT_ARRAY_BUFFER, GL_BUFFER_SIZE, &capacity);
  const auto start = reinterpret_cast<GLintptr>(offset);
  if (start < 0 || start + size > static_cast<size_t>(capacity)) return {};
  std::vector<std::byte>& copy = CurrentContext()->scratch;
  copy.assign(size, std::byte{0});
  GLTAPE_DRIVER(glGetBufferSubData)(GL_ELEMENT_ARRAY_BUFFER, start, size, copy.data());
  return copy;
}

// From the least index to the greatest, unless that is mostly unused or has a hole.
void AddIndexed(std::vector<GLuint>& indices, RegionSet& set) {
  constexpr size_t kUnusedWorthSkipping = 256, kSparse = 8;
  if (indices.empty()) return;
  const auto [least, greatest] = std::minmax_element(indices.begin(), indices.end());
  if (*greatest - *least < kSparse * indices.size() + kUnusedWorthSkipping) {
    if (set.AddVertices(*least, *greatest)) return;
  }
  std::sort(indices.begin(), indices.end());
  for (size_t first = 0, last = 0; first < indices.size(); first = ++last) {
    while (last + 1 < indices.size() && indices[last + 1] - indices[last] <= 1) ++last;
    set.AddVertices(indices[first], indices[last]);
  }
}

}  // namespace

void NoteClientTexture(GLenum texture) {
  Context* const context = CurrentContext();
  if (context == nullptr || texture < GL_TEXTURE0 || texture > GL_TEXTURE31) return;
  context->client_textures = std::max(context->client_textures, texture - GL_TEXTURE0 + 1);
}

void NoteArraySwitch() {
  const InsideCall inside;
  if (inside.nested()) return;
  ArraysChanged();
  const QueryScope queries;
  if (queries.possible() && GetInteger(GL_LIST_INDEX) != 0) lists_switch_arrays = true;
}

void LearnArrays() {
  const InsideCall inside;
  const QueryScope queries;
  arrays_changed = false;
  if (!queries.possible() || !CurrentContext()->has_fixed_function) return;
  Context& context = *CurrentContext();
  context.arrays.clear();
  for (const ArrayNames& names : kOtherArrayNames) LearnArray(names, context.arrays);
  LearnTexCoordArrays(context);
}

wire::Regions ElementRegions(GLint index) {
  if (CurrentContext() == nullptr || index < 0) return {};
  RegionSet set;
  // The driver has just read this element of every enabled array.
  for (const ClientArray& array : CurrentContext()->arrays) {
    set.Add(array.address + index * array.stride, array.element_size);
  }
  return set.Joined();
}

wire::Regions RangeRegions(const GLint* firsts, const GLsizei* counts, GLsizei draws) {
  RegionSet set;
  for (GLsizei draw = 0; draw < draws; ++draw) {
    if (firsts[draw] < 0 || counts[draw] <= 0) continue;
    set.AddVertices(firsts[draw], size_t{0} + firsts[draw] + counts[draw] - 1);
  }
  return set.Joined();
}

wire::Regions IndexedRegions(const GLsizei* counts, GLenum type, const void* const* indices,
                             GLsizei draws) {
  RegionSet set;
  const bool in_buffer = GetInteger(GL_ELEMENT_ARRAY_BUFFER_BINDING) != 0;
  std::vector<GLuint>& used = CurrentContext()->indices;
  used.clear();
  for (GLsizei draw = 0; draw < draws; ++draw) {
    const size_t size = std::max(counts[draw], 0) * TypeSize(type);
    if (size == 0) continue;
    if (in_buffer) {
      if (set.HasArrays()) AppendIndices(type, ReadElementBuffer(indices[draw], size), used);
    } else if (IsReadable(indices[draw], size)) {
      set.Add(reinterpret_cast<uintptr_t>(indices[draw]), size);
      if (set.HasArrays())
        AppendIndices(type, {static_cast<const std::byte*>(indices[draw]), size}, used);
    }
  }
  AddIndexed(used, set);
  return set.Joined();
}

}  // namespace gltape::capture
