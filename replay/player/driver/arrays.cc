#include "replay/player/driver/arrays.h"

#include <cstring>
#include <numeric>

#include "common/calls/argument_sizes.h"
#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"
#include "replay/gl/context.h"
#include "replay/gl/geometry/array_reader.h"
#include "replay/player/driver/entry.h"

namespace gltape::player::driver {
namespace {

constexpr uint64_t kMaxStride = 2048;  // The least GL_MAX_VERTEX_ATTRIB_STRIDE.
constexpr size_t kMaxGathered = size_t{1} << 22;

// An enabled array, and where the driver is to find it.
struct Source {
  const std::byte* Find(const gl::Context& gl, uint64_t first, uint64_t last) const {
    if (!array->buffer && array->pointer == 0) return nullptr;
    return gl::FindBytes(gl, array->buffer.get(), array->pointer + first * stride,
                         (last - first) * stride + element_size);
  }

  int attribute;
  const gl::VertexArray* array;
  uint64_t element_size, stride;
  bool is_whole = false;  // It has every element from the least to the greatest.
  GLuint buffer = 0;
  uint64_t pointer = 0;
  std::vector<std::byte> gathered{};
};

GLenum UnitOf(int attribute) { return GL_TEXTURE0 + attribute - raster::kTexCoord0; }

class ArrayDraw {
 public:
  ArrayDraw(const Functions& gl, const gl::Context& reference) : gl_(gl), reference_(reference) {}

  // Between glBegin and glEnd no array can be pointed anywhere, so the values go one by one.
  void Element(GLint index) const {
    for (int attribute = gl::kAttributeCount - 1; attribute >= 0 && index >= 0; --attribute) {
      raster::Vec4 value;
      if (reference_.arrays.arrays[attribute].enabled &&
          gl::ArrayReader(reference_, attribute).Read(index, {&value, 1})) {
        SetAttribute(attribute, value);
      }
    }
  }

  bool Range(GLenum mode, GLint first, GLsizei count) {
    if (first < 0 || count <= 0) return true;
    if (Locate(first, uint64_t{0} + first + count - 1)) {
      Draw([&] { gl_.glDrawArrays(mode, first, count); });
      return true;
    }
    if (static_cast<size_t>(count) > kMaxGathered) return false;
    std::vector<GLuint> elements(count);
    std::iota(elements.begin(), elements.end(), static_cast<GLuint>(first));
    if (Gather(elements)) {
      Draw([&] { gl_.glDrawArrays(mode, 0, count); });
    } else {
      Draw([&] { gl_.glDrawArrays(mode, first, count); });
    }
    return true;
  }

  bool Indexed(GLenum mode, GLsizei count, GLenum type, uint64_t address) {
    const std::vector<GLuint> elements = ReadIndices(count, type, address);
    if (elements.empty()) return true;
    const auto [first, last] = std::ranges::minmax(elements);
    const bool is_whole = Locate(first, last);
    if (!is_whole && elements.size() > kMaxGathered) return false;
    if (is_whole || !Gather(elements)) {
      Draw([&] { gl_.glDrawElements(mode, count, type, indices_); });
    } else {
      Draw([&] { gl_.glDrawArrays(mode, 0, count); });
    }
    return true;
  }

 private:
  // Empty unless all of them can be read. Those in a buffer come from the driver's own copy.
  std::vector<GLuint> ReadIndices(GLsizei count, GLenum type, uint64_t address) {
    const bool is_valid =
        type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_UNSIGNED_INT;
    if (count <= 0 || !is_valid) return {};
    const size_t width = TypeSize(type), size = width * count;
    std::vector<std::byte> copy;
    const std::byte* bytes = nullptr;
    if (GetInteger(gl_, GL_ELEMENT_ARRAY_BUFFER_BINDING) == 0) {
      indices_ = bytes = reference_.client.Find(address, size);
    } else if (BufferHolds(gl_, GL_ELEMENT_ARRAY_BUFFER, address, size) && address % width == 0) {
      copy.resize(size);
      gl_.glGetBufferSubData(GL_ELEMENT_ARRAY_BUFFER, address, size, copy.data());
      bytes = copy.data();
      indices_ = reinterpret_cast<const void*>(address);
    }
    std::vector<GLuint> elements(bytes != nullptr ? count : 0);
    for (size_t i = 0; i < elements.size(); ++i) {
      std::memcpy(&elements[i], bytes + i * width, width);
    }
    return elements;
  }

  // A driver may read every element from the least to the greatest. False if an array lacks some.
  bool Locate(uint64_t first, uint64_t last) {
    sources_.clear();
    for (int attribute = 0; attribute < gl::kAttributeCount; ++attribute) {
      const gl::VertexArray& array = reference_.arrays.arrays[attribute];
      if (!array.enabled) continue;
      const uint64_t size = ArrayElementSize(array.size, array.type);
      Source& source = sources_.emplace_back(
          Source{attribute, &array, size, array.stride != 0 ? array.stride : size});
      const std::byte* const data = source.Find(reference_, first, last);
      source.is_whole = data != nullptr && source.stride <= kMaxStride;
      if (!source.is_whole) continue;
      if (IsInDriversBuffer(source, last)) {
        source.buffer = array.buffer->name;
        source.pointer = array.pointer;
      } else {
        source.pointer = reinterpret_cast<uint64_t>(data) - first * source.stride;
      }
    }
    return std::ranges::all_of(sources_, &Source::is_whole);
  }

  bool IsInDriversBuffer(const Source& source, uint64_t last) const {
    const std::shared_ptr<gl::Buffer>& buffer = source.array->buffer;
    if (!buffer || reference_.shared->buffers.Find(buffer->name) != buffer) return false;
    gl_.glBindBuffer(GL_ARRAY_BUFFER, buffer->name);
    return BufferHolds(gl_, GL_ARRAY_BUFFER, source.array->pointer,
                       last * source.stride + source.element_size);
  }

  // Drops the arrays that have none of the elements: programs leave stale ones enabled. If others
  // still have holes, it copies the elements of all into arrays of their own, and returns true.
  bool Gather(std::span<const GLuint> elements) {
    std::erase_if(sources_, [&](const Source& source) {
      return std::ranges::none_of(elements,
                                  [&](GLuint i) { return source.Find(reference_, i, i); });
    });
    if (std::ranges::all_of(sources_, &Source::is_whole)) return false;
    for (Source& source : sources_) {
      source.gathered.resize(elements.size() * source.element_size);
      for (size_t i = 0; i < elements.size(); ++i) {
        const std::byte* const data = source.Find(reference_, elements[i], elements[i]);
        if (data == nullptr) continue;
        std::memcpy(&source.gathered[i * source.element_size], data, source.element_size);
      }
      source.buffer = 0;
      source.pointer = reinterpret_cast<uint64_t>(source.gathered.data());
      source.stride = source.element_size;
    }
    return true;
  }

  // Every array is set anew, since glEnable and glPopClientAttrib can turn on an old pointer.
  template <typename Issue>
  void Draw(Issue issue) const {
    if (sources_.empty() || sources_[0].attribute != raster::kPosition) return;
    for (const GLenum array : {GL_NORMAL_ARRAY, GL_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY,
                               GL_FOG_COORD_ARRAY, GL_INDEX_ARRAY, GL_EDGE_FLAG_ARRAY}) {
      gl_.glDisableClientState(array);
    }
    for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
      gl_.glClientActiveTexture(GL_TEXTURE0 + unit);
      gl_.glDisableClientState(GL_TEXTURE_COORD_ARRAY);
    }
    TakeErrors(gl_);
    for (const Source& source : sources_) gl_.glEnableClientState(Point(source));
    if (!TakeErrors(gl_)) issue();
  }

  // Returns the name of the array.
  GLenum Point(const Source& source) const {
    const GLint size = source.array->size;
    const GLenum type = source.array->type;
    const auto stride = static_cast<GLsizei>(source.stride);
    const auto* const at = reinterpret_cast<const void*>(source.pointer);
    gl_.glBindBuffer(GL_ARRAY_BUFFER, source.buffer);
    switch (source.attribute) {
      case raster::kPosition: gl_.glVertexPointer(size, type, stride, at); return GL_VERTEX_ARRAY;
      case raster::kNormal: gl_.glNormalPointer(type, stride, at); return GL_NORMAL_ARRAY;
      case raster::kColor: gl_.glColorPointer(size, type, stride, at); return GL_COLOR_ARRAY;
      case raster::kSecondaryColor:
        gl_.glSecondaryColorPointer(size, type, stride, at);
        return GL_SECONDARY_COLOR_ARRAY;
      case raster::kFogCoord: gl_.glFogCoordPointer(type, stride, at); return GL_FOG_COORD_ARRAY;
      case gl::kColorIndex: gl_.glIndexPointer(type, stride, at); return GL_INDEX_ARRAY;
      case gl::kEdgeFlag: gl_.glEdgeFlagPointer(stride, at); return GL_EDGE_FLAG_ARRAY;
      default:
        gl_.glClientActiveTexture(UnitOf(source.attribute));
        gl_.glTexCoordPointer(size, type, stride, at);
        return GL_TEXTURE_COORD_ARRAY;
    }
  }

  void SetAttribute(int attribute, raster::Vec4 v) const {
    switch (attribute) {
      case raster::kPosition: return gl_.glVertex4f(v.x, v.y, v.z, v.w);
      case raster::kNormal: return gl_.glNormal3f(v.x, v.y, v.z);
      case raster::kColor: return gl_.glColor4f(v.x, v.y, v.z, v.w);
      case raster::kSecondaryColor: return gl_.glSecondaryColor3f(v.x, v.y, v.z);
      case raster::kFogCoord: return gl_.glFogCoordf(v.x);
      case gl::kColorIndex: return gl_.glIndexf(v.x);
      case gl::kEdgeFlag: return gl_.glEdgeFlag(v.x != 0 ? GL_TRUE : GL_FALSE);
      default: return gl_.glMultiTexCoord4f(UnitOf(attribute), v.x, v.y, v.z, v.w);
    }
  }

  const Functions& gl_;
  const gl::Context& reference_;
  std::vector<Source> sources_;
  const void* indices_ = nullptr;  // As the driver is to get them.
};

// An argument that is one number in a single draw, and an array of them in glMultiDraw*.
template <typename T>
std::vector<T> EachDraw(const Call& call, std::string_view name) {
  const Value* const value = FindArgument(call, name);
  const Value* const draws = FindArgument(call, "drawcount");
  if (value == nullptr) return {};
  if (draws == nullptr) return {value->As<T>()};
  const std::span<const T> all = value->AsArray<T>();
  return {all.begin(), all.begin() + std::clamp<int64_t>(draws->As<GLsizei>(), 0, all.size())};
}

bool DrawEach(ArrayDraw& draw, const Call& call) {
  const auto mode = call.arguments[0].As<GLenum>();
  const std::vector<GLsizei> counts = EachDraw<GLsizei>(call, "count");
  const std::vector<GLint> firsts = EachDraw<GLint>(call, "first");
  const std::vector<uint64_t> indices = EachDraw<uint64_t>(call, "indices");
  bool fits = true;
  for (size_t i = 0; i < counts.size(); ++i) {
    if (i < firsts.size()) fits &= draw.Range(mode, firsts[i], counts[i]);
    if (i < indices.size()) {
      fits &= draw.Indexed(mode, counts[i], FindArgument(call, "type")->As<GLenum>(), indices[i]);
    }
  }
  return fits;
}

}  // namespace

bool DrawFromArrays(const Functions& gl, gl::Context& reference, const Call& call) {
  std::vector<gl::Region> regions;
  regions.reserve(call.regions.size());
  for (const auto& [address, memory] : call.regions) regions.push_back({address, memory});
  reference.client.regions = regions;
  ArrayDraw draw(gl, reference);
  bool fits = true;
  if (VerbOf(call.id) == Verb::kAddsVertex) {
    draw.Element(call.arguments[0].As<GLint>());
  } else if (!IsInsideBegin(gl)) {
    const GLuint bound = GetInteger(gl, GL_ARRAY_BUFFER_BINDING);
    fits = DrawEach(draw, call);
    gl.glBindBuffer(GL_ARRAY_BUFFER, bound);
  }
  reference.client = {};
  return fits;
}

}  // namespace gltape::player::driver
