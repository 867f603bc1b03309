#include "replay/gl/geometry/assembly.h"

namespace gltape::gl {

uint64_t SizeInBytes(const raster::Mesh& mesh) {
  uint64_t bytes = sizeof mesh + mesh.primitives.size() * sizeof(raster::Primitive);
  for (const std::vector<Vec4>& stream : mesh.streams) bytes += stream.size() * sizeof(Vec4);
  return bytes;
}

void Geometry::Clear() {
  mesh.Clear();
  indexes.clear();
  edge_flags.clear();
}

Assembly::Assembly() {
  current_.fill({0, 0, 0, 1});
  current_[raster::kNormal] = {0, 0, 1, 1};
  current_[raster::kColor] = {1, 1, 1, 1};
  current_[kColorIndex].x = 1;
  current_[kEdgeFlag].x = 1;
  for (const int side : {raster::kFrontMaterial, raster::kBackMaterial}) {
    current_[side + raster::kAmbient] = {0.2f, 0.2f, 0.2f, 1};
    current_[side + raster::kDiffuse] = {0.8f, 0.8f, 0.8f, 1};
    current_[side + raster::kShininess] = {};
    current_[side + raster::kIndexes] = {0, 1, 1, 0};
  }
  constants_ = current_;
}

void Assembly::Begin(raster::Topology topology) {
  inside_begin_ = true;
  topology_ = topology;
  first_ = vertex_count();
}

void Assembly::End() {
  inside_begin_ = false;
  const uint32_t end = vertex_count();
  const bool flags_vary = (varying_ & Only(kEdgeFlag)) != 0;
  if (!flags_vary && constants_[kEdgeFlag].x != 0) {
    return geometry_.mesh.Connect(topology_, first_, end - first_);
  }
  edge_flags_.resize(end);
  for (uint32_t i = first_; i < end; ++i) {
    edge_flags_[i] = flags_vary && geometry_.edge_flags[i].x != 0 ? 1 : 0;
  }
  geometry_.mesh.Connect(topology_, first_, end - first_, edge_flags_);
}

void Assembly::Settle() {
  const size_t count = vertex_count();
  ForEach(touched_ & ~varying_, [&](int i) {
    if (count == 0) {
      constants_[i] = current_[i];
    } else if (!SameBits(constants_[i], current_[i])) {
      geometry_.stream(i).assign(count, constants_[i]);
      varying_ |= Only(i);
    }
  });
  if (count == 0) usage_.set_first |= touched_;
  usage_.set |= touched_;
  touched_ = 0;
}

bool Assembly::WouldVary(AttributeSet attributes) const {
  bool differs = false;
  ForEach(attributes & touched_ & ~varying_,
          [&](int i) { differs = differs || !SameBits(constants_[i], current_[i]); });
  return differs;
}

void Assembly::Clear() {
  ForEach(varying_ | Only(raster::kPosition), [this](int i) { geometry_.stream(i).clear(); });
  geometry_.mesh.ClearPrimitives();
  touched_ |= varying_;
  varying_ = 0;
}

void Assembly::Watch() {
  Settle();
  usage_ = {};
  watched_ = true;
}

Assembly::Usage Assembly::StopWatching() {
  watched_ = false;
  return {usage_.set | touched_, usage_.set_first};
}

}  // namespace gltape::gl
