// Vertices as a program keeps them, in arrays of its own types and strides: the other input of a
// draw, beside a Mesh.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "replay/raster/arena.h"
#include "replay/raster/mesh.h"

namespace gltape::raster {

enum class ComponentType : uint8_t {
  kInt8,
  kUint8,
  kInt16,
  kUint16,
  kInt32,
  kUint32,
  kFloat,
  kDouble
};

// OpenGL 1.5, table 2.9: the largest integer maps to 1, and the smallest to 0 or, if signed, to -1.
template <typename T>
constexpr float Normalize(T value) {
  if constexpr (std::is_floating_point_v<T>) {
    return static_cast<float>(value);
  } else {
    using Real = std::conditional_t<(sizeof(T) < 4), float, double>;
    constexpr Real kRange = std::numeric_limits<std::make_unsigned_t<T>>::max();
    const auto real = static_cast<Real>(value);
    return static_cast<float>((std::is_signed_v<T> ? 2 * real + 1 : real) / kRange);
  }
}

// One attribute's elements. They need not be aligned.
struct VertexArray {
  static VertexArray Of(const Vec4* values) {
    return {reinterpret_cast<const std::byte*>(values), sizeof(Vec4), ComponentType::kFloat, 4,
            false};
  }

  // These convert elements, taking the components that they lack from (0, 0, 0, 1).
  void Read(uint32_t first, std::span<Vec4> out) const;
  void Read(std::span<const uint32_t> elements, Vec4* out) const;

  // Null, unless the elements need no conversion.
  const Vec4* AsVec4s() const {
    const bool is_plain = type == ComponentType::kFloat && size == 4 && stride == sizeof(Vec4) &&
                          reinterpret_cast<uintptr_t>(data) % alignof(Vec4) == 0;
    return is_plain ? reinterpret_cast<const Vec4*>(data) : nullptr;
  }
  uint32_t element_bytes() const {
    constexpr std::array<uint8_t, 8> kBytes = {1, 1, 2, 2, 4, 4, 4, 8};
    return uint32_t{size} * kBytes[static_cast<int>(type)];
  }

  const std::byte* data;
  uint32_t stride;  // In bytes. With 0, all the elements are the first.
  ComponentType type;
  uint8_t size;  // From 1 to 4 components.
  bool normalized;
};

// After the attributes' arrays comes that of the edge flags, which are in x.
inline constexpr int kEdgeFlags = kAttributeCount;

struct VertexArrays {
  bool Has(int attribute) const { return (present >> attribute & 1) != 0; }
  void Set(int attribute, const VertexArray& array) {
    present |= Only(attribute);
    of[attribute] = array;
  }

  uint32_t count = 0;                          // Of the elements in each.
  AttributeSet present = 0;                    // The other attributes take the draw's constants.
  std::array<VertexArray, kEdgeFlags + 1> of;  // Only those that are present have a value.
};

struct IndexArray {
  // From a place in the sequence to its element, for indices of that type.
  template <typename T>
  auto Reader() const {
    return [from = data, lowest = base](uint32_t place) -> uint32_t {
      T index;
      std::memcpy(&index, from + size_t{place} * sizeof index, sizeof index);
      return index - lowest;
    };
  }
  // Calls `function` with a function from a place in the sequence to its element.
  template <typename Function>
  void Visit(Function function) const {
    switch (size) {
      case 0: return function([](uint32_t place) { return place; });
      case 1: return function(Reader<uint8_t>());
      case 2: return function(Reader<uint16_t>());
      default: return function(Reader<uint32_t>());
    }
  }
  // The lowest and the highest element of the first `count` places.
  std::array<uint32_t, 2> Bounds(uint32_t count) const;

  const std::byte* data = nullptr;
  uint32_t base = 0;  // The index that stands for element 0.
  uint8_t size = 0;   // 1, 2 or 4 bytes. With 0 there are no indices, and elements come in order.
};

// The order in which a draw takes the elements of its arrays, and what it makes of them.
struct VertexSequence {
  Topology topology{};
  uint32_t length = 0;
  IndexArray indices;
};

// Memory that the device may hold on to. Whoever would change it checks IsSoleOwner first.
using SharedStore = std::shared_ptr<std::vector<std::byte>>;

// Every element that the sequence names must be within the arrays' count.
struct ArrayMesh {
  static constexpr int kIndices = kEdgeFlags + 1;

  // Says that an array, or the indices, lie in that store.
  void Share(int array, const SharedStore& store) {
    shared |= Only(array);
    stores[array] = &store;
  }
  // What CopyUnshared would take.
  uint64_t UnsharedBytes() const;
  // Makes it independent of the memory that is not shared, keeping the elements in their own types.
  void CopyUnshared(Arena& arena);

  VertexArrays arrays;
  VertexSequence sequence;
  AttributeSet shared = 0;
  std::array<const SharedStore*, kIndices + 1> stores;  // Only those of `shared` have a value.
};

}  // namespace gltape::raster
