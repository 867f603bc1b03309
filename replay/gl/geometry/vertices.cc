#include "replay/gl/geometry/vertices.h"

#include "replay/gl/context.h"
#include "replay/gl/geometry/draw.h"

namespace gltape::gl {
namespace {

// A mesh stops merging at this size, so that it is still in the cache when the device copies it.
constexpr size_t kMergedVertices = 4096;

// What a waiting vertex counts for in the memory budget: enough for eight streams.
constexpr uint64_t kBytesPerVertex = 8 * sizeof(Vec4);

bool EndsMerging(const Assembly& assembly) {
  if (assembly.vertex_count() == 0 || assembly.is_watched()) return false;
  return assembly.vertex_count() >= kMergedVertices || assembly.WouldVary(kMaterials);
}

}  // namespace

void Begin(Context& gl, GLenum mode) {
  if (gl.assembly.inside_begin()) return gl.Fail(GL_INVALID_OPERATION);
  if (!IsPrimitiveMode(mode)) return gl.Fail(GL_INVALID_ENUM);
  if (!PrepareToDraw(gl)) return;
  if (EndsMerging(gl.assembly)) gl.device();
  gl.assembly.Begin(TopologyOf(gl, mode));
}

void End(Context& gl) {
  if (!gl.assembly.inside_begin()) return gl.Fail(GL_INVALID_OPERATION);
  const bool prepared = PrepareToDraw(gl);  // Another context may have had the device meanwhile.
  gl.assembly.End();
  if (!prepared) return gl.assembly.Clear();
  if (!MayMerge(gl)) gl.device();
}

// Outside glBegin and glEnd its effect is undefined, and here it has none.
void Vertex(Context& gl, Vec4 position) {
  if (!gl.assembly.inside_begin()) return;
  const uint64_t bytes = (gl.assembly.vertex_count() + 1) * kBytesPerVertex;
  if (bytes > gl.assembly_memory.bytes() && !gl.Reserve(gl.assembly_memory, 2 * bytes)) return;
  gl.assembly.Add(position);
}

void Normal(Context& gl, Vec4 normal) { gl.assembly.Set(raster::kNormal, normal); }

void Color(Context& gl, Vec4 color) { gl.assembly.Set(raster::kColor, color); }

void SecondaryColor(Context& gl, Vec4 color) { gl.assembly.Set(raster::kSecondaryColor, color); }

void Index(Context& gl, Vec4 index) { gl.assembly.Set(kColorIndex, index); }

void TexCoord(Context& gl, Vec4 coordinates) { gl.assembly.Set(raster::kTexCoord0, coordinates); }

// A unit that does not exist is undefined (section 2.7). Mesa keeps the low bits.
void MultiTexCoord(Context& gl, GLenum target, Vec4 coordinates) {
  gl.assembly.Set(raster::kTexCoord0 + static_cast<int>(target % raster::kTextureUnits),
                  coordinates);
}

void FogCoord(Context& gl, Vec4 coordinate) { gl.assembly.Set(raster::kFogCoord, coordinate); }

void EdgeFlag(Context& gl, GLboolean flag) {
  gl.assembly.Set(kEdgeFlag, Point(flag != GL_FALSE ? 1 : 0));
}

// The specification has a polygon. Mesa has a quad, which splits along the other diagonal.
void Rect(Context& gl, Vec4 corners) {
  const auto [x1, y1, x2, y2] = corners;
  Begin(gl, GL_QUADS);
  if (!gl.assembly.inside_begin()) return;
  for (const Vec4 corner : {Point(x1, y1), Point(x2, y1), Point(x2, y2), Point(x1, y2)}) {
    Vertex(gl, corner);
  }
  End(gl);
}

}  // namespace gltape::gl
