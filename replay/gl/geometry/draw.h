// Where meshes, and the state that they are drawn with, go to the device.
#pragma once

#include <memory>
#include <vector>

#include "replay/gl/arguments.h"
#include "replay/gl/geometry/arrays.h"
#include "replay/gl/geometry/assembly.h"
#include "replay/gl/prepare.h"
#include "replay/raster/device.h"

namespace gltape::gl {

// The half of PrepareToDraw that sends and clears kMatrices, kVertices, kLighting and kPrimitives.
void PrepareGeometry(Context& gl);

// These draw, select or feed back, with the state as it was prepared.
void Draw(Context& gl, Geometry& geometry, const Attributes& constants);
void Draw(Context& gl, const std::shared_ptr<const raster::Mesh>& mesh,
          const Attributes& constants);
// Only where MayMerge, since feedback and an observer need a mesh.
void Draw(Context& gl, raster::ArrayMesh& mesh, const Attributes& constants);

// What would be rasterized. It needs only PrepareGeometry.
std::vector<raster::WindowShape> Trace(Context& gl, const raster::Mesh& mesh,
                                       const Attributes& constants);

// llvmpipe splits quads another way when they do not come from a display list.
bool DrawsDirectly(const Context& gl);
raster::Topology TopologyOf(const Context& gl, GLenum mode);
raster::Topology TopologyOf(const Context& gl, const ArrayDraw& draw);

// Whether several glBegin and glEnd pairs may be drawn as one mesh, and later than they end.
bool MayMerge(const Context& gl);

}  // namespace gltape::gl
