#include "replay/gl/framebuffer/pixel_rectangles.h"

#include <cmath>
#include <optional>
#include <utility>

#include "replay/gl/command.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/framebuffer/target.h"
#include "replay/gl/geometry/draw.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/pixels/packing.h"
#include "replay/gl/pixels/resample.h"

namespace gltape::gl {
namespace {

PixelKind ColorKind(const Context& gl) {
  return gl.color_index_mode ? PixelKind::kIndex : PixelKind::kColor;
}

// With no colour buffer selected, colours are dropped with no error.
bool CanDraw(const Context& gl, PixelKind kind) {
  if (kind == PixelKind::kColor) return !gl.color_index_mode;
  return kind == PixelKind::kIndex || Holds(gl.framebuffers.target, kind);
}

// Whether the pixels of a call are to be drawn, rather than dropped or fed back.
bool ReachesRasterization(Context& gl, GLenum token) {
  if (!gl.raster_position.valid) return false;
  if (gl.feedback.render_mode != GL_RENDER) RecordPixels(gl, token);
  return gl.feedback.render_mode == GL_RENDER;
}

// Stencil values, and depths that come with them, meet only the scissor and the masks.
void WriteStencil(Context& gl, const raster::PixelRect& place, PixelKind kind,
                  const raster::Image& image) {
  const std::optional<SelectedBuffers> target = SelectForDrawing(gl);
  if (!target) return;
  const raster::Rect area = Scissored(gl, target->traits.area);
  const auto along = [](double corner, double zoom, int size, int low, int high) {
    return Stretch({0, static_cast<double>(size)}, {corner, corner + zoom * size}, size, low, high,
                   raster::Filter::kNearest);
  };
  const Vec4 corner = place.origin.position;
  const TapRun columns = along(corner.x, place.zoom_x, image.width, area.x0, area.x1);
  const TapRun rows = along(corner.y, place.zoom_y, image.height, area.y0, area.y1);
  if (!AffordPixels(gl, {columns.size(), rows.size()})) return;
  const raster::PixelBits mask = DepthStencilWriteMask(gl, target->traits) & BitsOf(kind);
  gl.device().Write(target->depth_stencil, columns.first, rows.first,
                    Resample(image, kind, columns.taps, rows.taps), mask);
}

// `skipped` pixels are missing from the left and the bottom of the image.
void DrawImage(Context& gl, PixelKind kind, raster::Image image, Offset skipped = {}) {
  raster::PixelRect pixels;
  pixels.origin = RasterOrigin(gl);
  pixels.width = image.width;
  pixels.height = image.height;
  pixels.zoom_x = gl.pixels.modes.zoom_x;
  pixels.zoom_y = gl.pixels.modes.zoom_y;
  // llvmpipe starts at the nearest whole position, which matters under a zoom.
  Vec4& corner = pixels.origin.position;
  corner.x = std::round(corner.x) + static_cast<float>(skipped.x) * pixels.zoom_x;
  corner.y = std::round(corner.y) + static_cast<float>(skipped.y) * pixels.zoom_y;
  if (kind == PixelKind::kStencil || kind == PixelKind::kDepthStencil) {
    return WriteStencil(gl, pixels, kind, image);
  }
  if (kind == PixelKind::kDepth) Conform(*FindInternalFormat(GL_DEPTH_COMPONENT), image.words);
  (kind == PixelKind::kDepth ? pixels.depths : pixels.colors) =
      std::make_shared<raster::Image>(std::move(image));
  gl.device().DrawPixels(pixels);
}

void DrawSource(Context& gl, const SourceImage& source) {
  const PixelLayout& layout = source.layout;
  if (layout.size.negative()) return gl.Fail(GL_INVALID_VALUE);
  if (!PrepareToDraw(gl)) return;
  if (layout.format.error != GL_NO_ERROR) return gl.Fail(layout.format.error);
  if (!CanDraw(gl, layout.format.kind)) return gl.Fail(GL_INVALID_OPERATION);
  if (!ReachesRasterization(gl, GL_DRAW_PIXEL_TOKEN)) return;
  if (!source.Check(gl, "glDrawPixels") || !source.data || !AffordPixels(gl, layout.size)) return;
  const PixelKind kind = IsColorOrIndex(layout.format.kind) ? ColorKind(gl) : layout.format.kind;
  raster::Image image(layout.size.width, layout.size.height);
  Unpack(layout, source.data, Transfer(gl.pixels), kind, image);
  DrawImage(gl, kind, std::move(image));
}

std::optional<PixelKind> ParseCopyType(const Context& gl, GLenum type) {
  switch (type) {
    case GL_COLOR: return ColorKind(gl);
    case GL_DEPTH: return PixelKind::kDepth;
    case GL_STENCIL: return PixelKind::kStencil;
    case GL_DEPTH_STENCIL: return PixelKind::kDepthStencil;
    default: return std::nullopt;
  }
}

}  // namespace

void DrawPixels(Context& gl, GLsizei width, GLsizei height, GLenum format, GLenum type,
                Memory pixels) {
  Issue<DrawSource>(gl, TakeImage(gl, UnpackLayout(gl, format, type, {width, height}), pixels));
}

// The program's memory for pixels outside the framebuffer is left as it is.
void ReadPixels(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                GLenum type, Reply& pixels) {
  const PixelLayout layout = PackLayout(gl, format, type, {width, height});
  const PixelKind kind = layout.format.kind;
  if (layout.size.negative()) return gl.Fail(GL_INVALID_VALUE);
  if (layout.format.error != GL_NO_ERROR) return gl.Fail(layout.format.error);
  const std::optional<SelectedBuffers> source = SelectForReading(gl, kind);
  if (!source) return;
  if (kind == PixelKind::kIndex && !gl.color_index_mode) return gl.Fail(GL_INVALID_OPERATION);
  std::byte* memory = ClaimImage(gl, layout, pixels, "glReadPixels");
  if (!memory) return;

  Patch patch = ReadPatch(gl, *source, kind, x, y, layout.size);
  Transfer transfer(gl.pixels);
  if (kind == PixelKind::kColor && gl.color_index_mode) {
    for (uint32_t& word : patch.image.words) {
      word = raster::PackColor(transfer.IndexToColor(IndexOf(word)));
    }
    transfer = Transfer();
  } else if (kind == PixelKind::kColor) {
    PrepareForQuery(*source->traits.color_format, patch.image.words);
  }
  Pack(patch.image, transfer, layout.Part(patch.offset, SizeOf(patch.image)), memory);
}

void CopyPixels(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type) {
  const Extent size{width, height};
  const std::optional<PixelKind> kind = ParseCopyType(gl, type);
  if (size.negative()) return gl.Fail(GL_INVALID_VALUE);
  if (!kind) return gl.Fail(GL_INVALID_ENUM);
  if (!PrepareToDraw(gl)) return;
  const std::optional<SelectedBuffers> source = SelectForReading(gl, *kind);
  if (!source) return;
  if (!CanDraw(gl, *kind)) return gl.Fail(GL_INVALID_OPERATION);
  if (!ReachesRasterization(gl, GL_COPY_PIXEL_TOKEN)) return;
  Patch patch = ReadPatch(gl, *source, *kind, x, y, size);
  if (patch.image.words.empty()) return;
  Transfer(gl.pixels).Apply(*kind, patch.image.words);
  DrawImage(gl, *kind, std::move(patch.image), patch.offset);
}

}  // namespace gltape::gl
