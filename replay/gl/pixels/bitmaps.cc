#include "replay/gl/pixels/bitmaps.h"

#include <cmath>
#include <utility>

#include "replay/gl/command.h"
#include "replay/gl/geometry/draw.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/pixels/packing.h"

namespace gltape::gl {
namespace {

constexpr int kStippleSide = 32;

// Unpacked once, so that text in a display list costs no more than its drawing.
struct Glyph {
  float x_origin, y_origin, x_move, y_move;
  std::shared_ptr<const raster::Image> mask{};  // Null if it only moves the raster position.
  std::shared_ptr<Reservation> reservation{};   // Only in a list.
};

// As in Mesa, a position that rounding left just short of a pixel still counts as that pixel.
float CornerOf(float position, float origin) { return std::floor(position + 1e-4f - origin); }

void DrawGlyph(Context& gl, const Glyph& glyph) {
  if (!gl.raster_position.valid || !PrepareToDraw(gl)) return;
  Vec4& position = gl.raster_position.vertex.position;
  if (gl.feedback.render_mode != GL_RENDER) {
    RecordPixels(gl, GL_BITMAP_TOKEN);
  } else if (glyph.mask && SpendOnPixels(gl, SizeOf(*glyph.mask))) {
    raster::PixelRect pixels;
    pixels.origin = RasterOrigin(gl);
    pixels.origin.position.x = CornerOf(position.x, glyph.x_origin);
    pixels.origin.position.y = CornerOf(position.y, glyph.y_origin);
    pixels.width = glyph.mask->width;
    pixels.height = glyph.mask->height;
    pixels.mask = glyph.mask;
    gl.device().DrawPixels(pixels);
  }
  position.x += glyph.x_move;
  position.y += glyph.y_move;
}

void SetStipple(Context& gl, const SourceImage& source) {
  if (!source.Check(gl, "glPolygonStipple") || !source.data) return;
  const raster::Image mask = UnpackBitmap(source.layout, source.data);
  std::array<uint32_t, kStippleSide> rows{};
  for (size_t i = 0; i < mask.words.size(); ++i) {
    rows[i / kStippleSide] |= mask.words[i] << i % kStippleSide;
  }
  gl.Change(gl.rasterization.polygon_stipple_rows, rows, kPrimitives);
}

}  // namespace

void Bitmap(Context& gl, GLsizei width, GLsizei height, float x_origin, float y_origin,
            float x_move, float y_move, Memory bitmap) {
  const Extent size{width, height};
  if (size.negative()) return IssueError(gl, GL_INVALID_VALUE);
  const SourceImage source =
      TakeImage(gl, UnpackLayout(gl, GL_COLOR_INDEX, GL_BITMAP, size), bitmap);
  if (!source.Check(gl, "glBitmap") || !AffordPixels(gl, size)) return;
  Glyph glyph{x_origin, y_origin, x_move, y_move};
  if (source.data) {
    if (gl.lists.open.list) {
      glyph.reservation = std::make_shared<Reservation>();
      if (!gl.Reserve(*glyph.reservation, size.pixels() * sizeof(uint32_t))) return;
    }
    glyph.mask = std::make_shared<raster::Image>(UnpackBitmap(source.layout, source.data));
  }
  Issue<DrawGlyph>(gl, glyph);
}

void DefineGlyph(Context& gl, GLuint list, GLsizei width, GLsizei height, float x_origin,
                 float y_origin, float x_move, float y_move, Memory bitmap) {
  const PixelStorage storage = std::exchange(gl.pixels.unpack, {.alignment = 1});
  std::shared_ptr<Buffer> buffer = std::exchange(gl.buffers.pixel_unpack, nullptr);
  DefineList(gl, list,
             [&] { Bitmap(gl, width, height, x_origin, y_origin, x_move, y_move, bitmap); });
  gl.pixels.unpack = storage;
  gl.buffers.pixel_unpack = std::move(buffer);
}

void PolygonStipple(Context& gl, Memory pattern) {
  const Extent size{kStippleSide, kStippleSide};
  Issue<SetStipple>(gl, TakeImage(gl, UnpackLayout(gl, GL_COLOR_INDEX, GL_BITMAP, size), pattern));
}

void GetPolygonStipple(Context& gl, Reply& pattern) {
  raster::Image mask(kStippleSide, kStippleSide);
  for (size_t i = 0; i < mask.words.size(); ++i) {
    mask.words[i] = gl.rasterization.polygon_stipple_rows[i / kStippleSide] >> i % kStippleSide & 1;
  }
  const PixelLayout layout = PackLayout(gl, GL_COLOR_INDEX, GL_BITMAP, SizeOf(mask));
  if (std::byte* memory = ClaimImage(gl, layout, pattern, "glGetPolygonStipple")) {
    Pack(mask, Transfer(), layout, memory);
  }
}

}  // namespace gltape::gl
