#include "replay/gl/glyph.h"

#include <utility>

#include "replay/gl/api.h"
#include "replay/gl/context.h"

namespace gltape::gl {

void DefineGlyph(Context& gl, GLuint list, const Glyph& glyph) {
  const PixelStorage storage = std::exchange(gl.pixels.unpack, {.alignment = glyph.alignment});
  std::shared_ptr<Buffer> buffer = std::exchange(gl.buffers.pixel_unpack, nullptr);
  DefineList(gl, list, [&] {
    api::Bitmap(gl, glyph.width, glyph.height, glyph.x_origin, glyph.y_origin, glyph.x_move,
                glyph.y_move, glyph.bits);
  });
  gl.pixels.unpack = storage;
  gl.buffers.pixel_unpack = std::move(buffer);
}

}  // namespace gltape::gl
