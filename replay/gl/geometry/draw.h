// Where meshes, and the state that they are drawn with, go to the device.
#pragma once

#include <memory>

#include "replay/gl/arguments.h"
#include "replay/gl/geometry/assembly.h"

namespace gltape::gl {

// Sends the dirty state. False if nothing can be drawn, in which case the error has been raised.
bool PrepareToDraw(Context& gl);
// Its two halves, each of which sends its own dirty bits and clears them. The first has kMatrices,
// kVertices, kLighting and kPrimitives; the second has kTarget, kTextures and kFragments.
void PrepareGeometry(Context& gl);
bool PrepareFragments(Context& gl);

// These draw, select or feed back, with the state as it was prepared.
void Draw(Context& gl, Geometry& geometry, const Attributes& constants);
void Draw(Context& gl, const std::shared_ptr<const raster::Mesh>& mesh,
          const Attributes& constants);

// The constants as the device takes them.
raster::Attributes DeviceConstants(const Context& gl, const Attributes& constants);

}  // namespace gltape::gl
