#include "replay/raster/vertex_arrays.h"

#include <algorithm>

namespace gltape::raster {
namespace {

template <typename T, int kSize, bool kNormalized, typename Element>
void Convert(const VertexArray& array, Element element, std::span<Vec4> out) {
  const std::byte* const data = array.data;
  const size_t stride = array.stride;
  for (size_t i = 0; i < out.size(); ++i) {
    const std::byte* const from = data + element(i) * stride;
    const auto at = [from](int component, float absent) {
      if (component >= kSize) return absent;
      T value;
      std::memcpy(&value, from + component * sizeof value, sizeof value);
      return kNormalized ? Normalize(value) : static_cast<float>(value);
    };
    out[i] = {at(0, 0), at(1, 0), at(2, 0), at(3, 1)};
  }
}

template <typename T, bool kNormalized = false, typename Element>
void ConvertType(const VertexArray& array, Element element, std::span<Vec4> out) {
  if constexpr (std::is_integral_v<T> && !kNormalized) {
    if (array.normalized) return ConvertType<T, true>(array, element, out);
  }
  switch (array.size) {
    case 1: return Convert<T, 1, kNormalized>(array, element, out);
    case 2: return Convert<T, 2, kNormalized>(array, element, out);
    case 3: return Convert<T, 3, kNormalized>(array, element, out);
    default: return Convert<T, 4, kNormalized>(array, element, out);
  }
}

template <typename Element>
void ConvertAny(const VertexArray& array, Element element, std::span<Vec4> out) {
  switch (array.type) {
    case ComponentType::kInt8: return ConvertType<int8_t>(array, element, out);
    case ComponentType::kUint8: return ConvertType<uint8_t>(array, element, out);
    case ComponentType::kInt16: return ConvertType<int16_t>(array, element, out);
    case ComponentType::kUint16: return ConvertType<uint16_t>(array, element, out);
    case ComponentType::kInt32: return ConvertType<int32_t>(array, element, out);
    case ComponentType::kUint32: return ConvertType<uint32_t>(array, element, out);
    case ComponentType::kFloat: return ConvertType<float>(array, element, out);
    case ComponentType::kDouble: return ConvertType<double>(array, element, out);
  }
}

// Lines up `count` elements of an array, with nothing between them. It reads nothing between them
// either, since that memory may not be the program's.
template <typename Element>
void Pack(VertexArray& array, uint32_t count, Element element, Arena& arena) {
  const uint32_t bytes = array.element_bytes();
  auto* const packed = arena.Allocate<std::byte>(size_t{count} * bytes);
  const auto copy = [=, data = array.data, stride = size_t{array.stride}](auto size) {
    for (uint32_t i = 0; i < count; ++i) {
      std::memcpy(packed + size_t{i} * size, data + element(i) * stride, size);
    }
  };
  switch (bytes) {  // A copy of a known size is not a call.
    case 4: copy(std::integral_constant<size_t, 4>()); break;
    case 8: copy(std::integral_constant<size_t, 8>()); break;
    case 12: copy(std::integral_constant<size_t, 12>()); break;
    case 16: copy(std::integral_constant<size_t, 16>()); break;
    default: copy(size_t{bytes});
  }
  array.data = packed;
  array.stride = bytes;
}

const std::byte* CopyBytes(const std::byte* data, size_t size, Arena& arena) {
  return static_cast<const std::byte*>(std::memcpy(arena.Allocate<std::byte>(size), data, size));
}

// Whether it is cheaper to copy an element for each index than all that lie among them.
bool Gathers(const ArrayMesh& mesh) {
  return (mesh.arrays.present & ~mesh.shared) != 0 && mesh.arrays.count / 2 > mesh.sequence.length;
}

bool CopiesIndices(const ArrayMesh& mesh) {
  return mesh.sequence.indices.size != 0 && (mesh.shared >> ArrayMesh::kIndices & 1) == 0;
}

}  // namespace

void VertexArray::Read(uint32_t first, std::span<Vec4> out) const {
  const auto element = [first](size_t i) { return first + i; };
  ConvertAny(*this, element, out);
}

void VertexArray::Read(std::span<const uint32_t> elements, Vec4* out) const {
  const auto element = [elements](size_t i) { return elements[i]; };
  ConvertAny(*this, element, {out, elements.size()});
}

std::array<uint32_t, 2> IndexArray::Bounds(uint32_t count) const {
  std::array<uint32_t, 2> bounds{};
  Visit([&](auto element) {
    uint32_t low = ~0u, high = 0;
    for (uint32_t i = 0; i < count; ++i) {
      low = std::min(low, element(i));
      high = std::max(high, element(i));
    }
    bounds = {low, high};
  });
  return bounds;
}

uint64_t ArrayMesh::UnsharedBytes() const {
  const bool gathers = Gathers(*this);
  uint64_t vertex_bytes = 0;
  ForEach(arrays.present & ~(gathers ? 0 : shared),
          [&](int i) { vertex_bytes += arrays.of[i].element_bytes(); });
  if (gathers) return vertex_bytes * sequence.length;
  return vertex_bytes * arrays.count +
         (CopiesIndices(*this) ? uint64_t{sequence.length} * sequence.indices.size : 0);
}

void ArrayMesh::CopyUnshared(Arena& arena) {
  IndexArray& indices = sequence.indices;
  if (Gathers(*this)) {
    indices.Visit([&](auto element) {
      ForEach(arrays.present, [&](int i) { Pack(arrays.of[i], sequence.length, element, arena); });
    });
    arrays.count = sequence.length;
    indices = {};
    shared = 0;
    return;
  }
  ForEach(arrays.present & ~shared, [&](int i) {
    VertexArray& array = arrays.of[i];
    const auto in_order = [](uint32_t place) { return place; };
    if (array.stride != array.element_bytes()) return Pack(array, arrays.count, in_order, arena);
    array.data = CopyBytes(array.data, size_t{arrays.count} * array.stride, arena);
  });
  if (CopiesIndices(*this)) {
    indices.data = CopyBytes(indices.data, size_t{sequence.length} * indices.size, arena);
  }
}

}  // namespace gltape::raster
