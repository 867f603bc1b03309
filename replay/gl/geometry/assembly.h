// The current values of the vertex attributes, and the mesh that glVertex builds from them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

#include "replay/gl/arguments.h"
#include "replay/raster/mesh.h"

namespace gltape::gl {

using raster::AttributeSet;
using raster::ForEach;
using raster::Only;

// OpenGL has two attributes more than the device. Each is in x.
inline constexpr int kColorIndex = raster::kAttributeCount;
inline constexpr int kEdgeFlag = kColorIndex + 1;
inline constexpr int kAttributeCount = kEdgeFlag + 1;
using Attributes = std::array<Vec4, kAttributeCount>;

inline constexpr AttributeSet kMaterials =
    Only(raster::kAttributeCount) - Only(raster::kFrontMaterial);

// An argument arrives in two registers, and the compiler would store each. Loading the whole from
// those two stores, as the next vertex does, stalls until every earlier store has reached the
// cache.
inline void StoreWhole(Vec4 value, Vec4& to) {
  using Half = float __attribute__((vector_size(8)));
  const auto whole =
      __builtin_shufflevector(Half{value.x, value.y}, Half{value.z, value.w}, 0, 1, 2, 3);
  std::memcpy(&to, &whole, sizeof to);
}

uint64_t SizeInBytes(const raster::Mesh& mesh);

// A mesh with streams for those two attributes as well.
struct Geometry {
  std::vector<Vec4>& stream(int attribute) {
    if (attribute < kColorIndex) return mesh.streams[attribute];
    return attribute == kColorIndex ? indexes : edge_flags;
  }
  void Clear();

  raster::Mesh mesh;
  std::vector<Vec4> indexes, edge_flags;
};

// An attribute gets a stream only once it differs between two vertices of the mesh.
class Assembly {
 public:
  Assembly();

  const Attributes& current() const { return current_; }
  void Set(int attribute, Vec4 value) {
    StoreWhole(value, current_[attribute]);
    touched_ |= Only(attribute);
  }
  // For changing any of the current values in place.
  Attributes& Edit() {
    touched_ = Only(kAttributeCount) - 2;
    return current_;
  }

  bool inside_begin() const { return inside_begin_; }
  size_t vertex_count() const { return geometry_.mesh.vertex_count(); }

  void Begin(raster::Topology topology);
  void Add(Vec4 position) {
    StoreWhole(position, current_[raster::kPosition]);
    if ((touched_ & ~varying_) != 0) Settle();
    for (AttributeSet set = varying_ | Only(raster::kPosition); set != 0; set &= set - 1) {
      geometry_.stream(std::countr_zero(set)).push_back(current_[std::countr_zero(set)]);
    }
  }
  void End();

  // Whether a vertex added now would give one of these attributes a stream.
  bool WouldVary(AttributeSet attributes) const;

  Geometry& geometry() { return geometry_; }
  // The values of the attributes that have no stream.
  const Attributes& constants() const { return constants_; }
  // Starts a new mesh.
  void Clear();

  // Which attributes were set since Watch, and which of them before the first vertex.
  struct Usage {
    AttributeSet set = 0, set_first = 0;
  };
  // Only while there are no vertices.
  void Watch();
  Usage StopWatching();
  bool is_watched() const { return watched_; }

 private:
  void Settle();

  Attributes current_, constants_;
  AttributeSet touched_ = 0;  // May differ from their constants.
  AttributeSet varying_ = 0;
  Usage usage_;
  bool watched_ = false;
  bool inside_begin_ = false;
  raster::Topology topology_{};
  uint32_t first_ = 0;  // The first vertex since Begin.
  Geometry geometry_;
  std::vector<uint8_t> edge_flags_;
};

}  // namespace gltape::gl
