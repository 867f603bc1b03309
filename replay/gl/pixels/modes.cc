#include "replay/gl/pixels/modes.h"

#include <bit>
#include <vector>

#include "replay/gl/command.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/pixels/components.h"
#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

// Both glPixelStore and glPixelTransfer take the names that glGet does.
void Assign(const Slot& slot, const Values& values) {
  if (slot.type == Slot::Type::kBool) *static_cast<bool*>(slot.data) = values.AsBool();
  if (slot.type == Slot::Type::kInt) *static_cast<GLint*>(slot.data) = values.AsInt();
  if (slot.type == Slot::Type::kFloat) *static_cast<float*>(slot.data) = values.AsFloat();
}

bool IsPixelMap(GLenum map) { return map >= GL_PIXEL_MAP_I_TO_I && map <= GL_PIXEL_MAP_A_TO_A; }
bool TakesIndexes(GLenum map) { return map <= GL_PIXEL_MAP_I_TO_A; }
bool GivesIndexes(GLenum map) { return map == GL_PIXEL_MAP_I_TO_I || map == GL_PIXEL_MAP_S_TO_S; }

PixelLayout MapLayout(GLenum map, int size, GLenum type) {
  return ArrayLayout(size, type, GivesIndexes(map) ? GL_COLOR_INDEX : GL_RED);
}

void SetPixelMap(Context& gl, GLenum map, const SourceImage& source) {
  if (!source.Check(gl, "glPixelMap") || !source.data) return;
  std::vector<double> values(source.layout.size.width);
  ReadComponents(source.layout, source.data, values);
  for (double& value : values) {
    if (!GivesIndexes(map)) value = raster::Clamp(value, 0.0, 1.0);
    if (map == GL_PIXEL_MAP_S_TO_S) value = raster::Round(value);
  }
  gl.pixels.Map(map).assign(values.begin(), values.end());
}

}  // namespace

void PixelStore(Context& gl, GLenum pname, const Values& values) {
  const Variable* variable = FindVariable(pname);
  if (!variable || !variable->locate ||
      variable->traits.client_groups != GL_CLIENT_PIXEL_STORE_BIT) {
    return gl.Fail(GL_INVALID_ENUM);
  }
  const GLint value = values.AsInt();
  if (variable->kind == Kind::kInteger && value < 0) return gl.Fail(GL_INVALID_VALUE);
  if (pname == GL_PACK_ALIGNMENT || pname == GL_UNPACK_ALIGNMENT) {
    if (value > 8 || !std::has_single_bit<unsigned>(value)) return gl.Fail(GL_INVALID_VALUE);
  }
  Assign(variable->locate(gl, 0), values);
}

void PixelTransfer(Context& gl, GLenum pname, const Values& values) {
  const bool known = pname >= GL_MAP_COLOR && pname <= GL_DEPTH_BIAS;
  if (!known || pname == GL_ZOOM_X || pname == GL_ZOOM_Y) return gl.Fail(GL_INVALID_ENUM);
  Assign(FindVariable(pname)->locate(gl, 0), values);
}

void PixelMap(Context& gl, GLenum map, GLsizei size, Memory values, GLenum type) {
  // The recorder keeps no values that the driver refused.
  if (size > kMaxPixelMapSize && values.size != 0)
    gl.Lack("glPixelMap past GL_MAX_PIXEL_MAP_TABLE");
  if (size < 1 || size > kMaxPixelMapSize) return IssueError(gl, GL_INVALID_VALUE);
  if (!IsPixelMap(map)) return IssueError(gl, GL_INVALID_ENUM);
  if (TakesIndexes(map) && !std::has_single_bit<unsigned>(size)) {
    return IssueError(gl, GL_INVALID_VALUE);
  }
  Issue<SetPixelMap>(gl, map, TakeImage(gl, MapLayout(map, size, type), values));
}

void GetPixelMap(Context& gl, GLenum map, Reply& values, GLenum type) {
  if (!IsPixelMap(map)) return gl.Fail(GL_INVALID_ENUM);
  const std::vector<double> entries(gl.pixels.Map(map).begin(), gl.pixels.Map(map).end());
  const PixelLayout layout = MapLayout(map, static_cast<int>(entries.size()), type);
  if (std::byte* memory = ClaimImage(gl, layout, values, "glGetPixelMap")) {
    WriteComponents(layout, entries, memory);
  }
}

void PixelZoom(Context& gl, float x, float y) {
  gl.pixels.modes.zoom_x = x;
  gl.pixels.modes.zoom_y = y;
}

}  // namespace gltape::gl
