#include "replay/gl/framebuffer/blit.h"

#include <algorithm>
#include <cmath>

#include "replay/gl/context.h"
#include "replay/gl/framebuffer/completeness.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/framebuffer/target.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/pixels/resample.h"
#include "replay/gl/pixels/transfer.h"

namespace gltape::gl {
namespace {

struct BlitAxis {
  bool scales() const {
    return std::abs(source.end - source.start) != std::abs(target.end - target.start);
  }

  Segment source, target;
};

// The taps along one axis, counted from the first source pixel that they use.
struct BlitSide {
  BlitSide(const BlitAxis& axis, int source_size, int low, int high, raster::Filter filter)
      : run(Stretch(axis.source, axis.target, source_size, low, high, filter)) {
    if (run.taps.empty()) return;
    start = std::min(run.taps.front().low, run.taps.back().low);
    size = std::max(run.taps.front().high, run.taps.back().high) + 1 - start;
    is_plain = !axis.scales() && run.taps.front().low <= run.taps.back().low && size == run.size();
    for (Tap& tap : run.taps) tap = {tap.low - start, tap.high - start, tap.weight};
  }

  TapRun run;
  int start = 0, size = 0;
  bool is_plain = false;  // Neither scaled nor mirrored.
};

struct Blit {
  const SelectedBuffers& source;
  const SelectedBuffers& target;
  BlitSide columns, rows;
};

void BlitPixels(Context& gl, const Blit& blit, PixelKind kind, std::optional<int> sample) {
  const auto& [source, target, columns, rows] = blit;
  raster::Image image =
      ReadPatch(gl, source, kind, columns.start, rows.start, {columns.size, rows.size}, sample)
          .image;
  if (image.words.empty() || !AffordPixels(gl, {columns.run.size(), rows.run.size()})) return;
  if (!columns.is_plain || !rows.is_plain) {
    image = Resample(image, kind, columns.run.taps, rows.run.taps);
  }
  const auto write = [&](const std::shared_ptr<raster::Surface>& surface, uint32_t mask) {
    if (!surface) return;
    gl.device().Write(surface, blit.columns.run.first, blit.rows.run.first, image, mask, sample);
  };
  if (kind != PixelKind::kColor) return write(target.depth_stencil, BitsOf(kind));
  for (const auto& surface : target.colors) write(surface, StoredBits(*target.traits.color_format));
}

void BlitSamples(Context& gl, const Blit& blit, PixelKind kind) {
  if (!Holds(blit.source.traits, kind) || !Holds(blit.target.traits, kind)) return;
  if (blit.source.traits.samples == 0 || blit.target.traits.samples == 0) {
    return BlitPixels(gl, blit, kind, std::nullopt);
  }
  for (int sample = 0; sample < raster::kSamples; ++sample) BlitPixels(gl, blit, kind, sample);
}

}  // namespace

void BlitFramebuffer(Context& gl, GLint source_x0, GLint source_y0, GLint source_x1,
                     GLint source_y1, GLint target_x0, GLint target_y0, GLint target_x1,
                     GLint target_y1, GLbitfield mask, GLenum filter) {
  constexpr GLbitfield kDepthAndStencil = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
  const auto between = [](double start, double end) { return Segment{start, end}; };
  const BlitAxis x{between(source_x0, source_x1), between(target_x0, target_x1)};
  const BlitAxis y{between(source_y0, source_y1), between(target_y0, target_y1)};
  ReportUnsupported(gl, *gl.framebuffers.draw);
  const std::optional<SelectedBuffers> source = SelectForBlitting(gl);
  const std::optional<SelectedBuffers> target = source ? SelectForDrawing(gl) : std::nullopt;
  if (!source || !target) return;
  if (filter != GL_NEAREST && filter != GL_LINEAR) return gl.Fail(GL_INVALID_ENUM);
  if (mask & ~(GL_COLOR_BUFFER_BIT | kDepthAndStencil)) return gl.Fail(GL_INVALID_VALUE);
  if ((mask & kDepthAndStencil) && filter != GL_NEAREST) return gl.Fail(GL_INVALID_OPERATION);
  if ((mask & GL_DEPTH_BUFFER_BIT) && source->traits.has_depth && target->traits.has_depth &&
      source->depth_bits != target->depth_bits) {
    return gl.Fail(GL_INVALID_OPERATION);
  }
  const bool scales = x.scales() || y.scales();
  if (scales && (source->traits.samples || target->traits.samples)) {
    return gl.Fail(GL_INVALID_OPERATION);
  }

  const raster::Rect from = source->traits.area, to = Scissored(gl, target->traits.area);
  const auto mix =
      filter == GL_LINEAR && scales ? raster::Filter::kLinear : raster::Filter::kNearest;
  const Blit blit{
      *source, *target, {x, from.x1, to.x0, to.x1, mix}, {y, from.y1, to.y0, to.y1, mix}};
  if (mask & GL_COLOR_BUFFER_BIT) BlitSamples(gl, blit, PixelKind::kColor);
  if (mask & GL_DEPTH_BUFFER_BIT) BlitSamples(gl, blit, PixelKind::kDepth);
  if (mask & GL_STENCIL_BUFFER_BIT) BlitSamples(gl, blit, PixelKind::kStencil);
}

}  // namespace gltape::gl
