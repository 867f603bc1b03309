// A device with a target, on which coordinates are pixels.
#pragma once

#include <initializer_list>
#include <memory>

#include "replay/raster/device.h"

namespace gltape::raster {

inline constexpr Vec4 kWhite = {1, 1, 1, 1};

struct Canvas {
  explicit Canvas(int width, int height, int samples = 1, const DeviceOptions& options = {1})
      : device(options),
        bounds{0, 0, width, height},
        color(MakeSurface(width, height, samples, 0)),
        depth(MakeSurface(width, height, samples, kDepthBits, kDepth24Stencil8)) {
    device.SetTarget({{color, nullptr}, depth});
    primitive.viewport = bounds;
    matrices.projection = {{{{2.0f / static_cast<float>(width), 0, 0, 0},
                             {0, 2.0f / static_cast<float>(height), 0, 0},
                             {0, 0, 2, 0},
                             {-1, -1, -1, 1}}}};
    constants.fill({0, 0, 0, 1});
    constants[kColor] = kWhite;
  }

  void Draw(const Mesh& mesh) {
    device.SetMatrices(matrices);
    device.SetPrimitiveState(primitive);
    device.SetFragmentState(fragment);
    device.Draw(mesh, constants);
  }
  void Draw(Topology topology, std::initializer_list<Vec4> positions) {
    Draw(MeshOf(topology, positions));
  }
  void Fill(float z = 0) { Draw(Cover(z)); }

  static Mesh MeshOf(Topology topology, std::initializer_list<Vec4> positions) {
    Mesh mesh;
    mesh.streams[kPosition] = positions;
    mesh.Connect(topology, 0, positions.size());
    return mesh;
  }
  // A quad over all of it, with texture coordinates from 0 to `repeats`.
  Mesh Cover(float z = 0, float repeats = 1) const {
    const auto x = static_cast<float>(bounds.x1), y = static_cast<float>(bounds.y1);
    Mesh mesh = MeshOf(Topology::kQuads, {{0, 0, z, 1}, {x, 0, z, 1}, {x, y, z, 1}, {0, y, z, 1}});
    mesh.streams[kTexCoord0] = {
        {0, 0, 0, 1}, {repeats, 0, 0, 1}, {repeats, repeats, 0, 1}, {0, repeats, 0, 1}};
    return mesh;
  }

  Image Pixels() { return device.Read(color, bounds); }
  uint32_t At(int x, int y) { return device.Read(color, {x, y, x + 1, y + 1}).words[0]; }
  uint64_t Hash() {
    const std::shared_ptr<const Picture> picture = device.TakePicture(color, false);
    device.Wait(*picture);
    return picture->hash;
  }

  Device device;
  Rect bounds;
  std::shared_ptr<Surface> color, depth;
  Matrices matrices;
  PrimitiveState primitive;
  FragmentState fragment;
  Attributes constants{};
};

}  // namespace gltape::raster
