#include "replay/gl/pixels/modes.h"

#include <bit>
#include <vector>

#include "replay/gl/command.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/pixels/components.h"

namespace gltape::gl {
namespace {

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
