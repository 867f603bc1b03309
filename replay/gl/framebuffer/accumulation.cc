#include "replay/gl/framebuffer/accumulation.h"

#include <algorithm>
#include <array>
#include <span>

#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/framebuffer/target.h"
#include "replay/gl/pixels/client_image.h"

namespace gltape::gl {
namespace {

constexpr int kChannels = 4;
constexpr float kAccumulatedOne = 32767;

// Rounds towards zero, as llvmpipe does.
int16_t Saturate(float value) {
  return static_cast<int16_t>(raster::Clamp(value, -kAccumulatedOne, kAccumulatedOne));
}

// Calls `visit(y, channels)` for each row of the area, counting from its bottom.
template <typename Visitor>
void VisitAccumulation(Context& gl, const raster::Rect& area, Visitor visit) {
  Drawable& drawable = *gl.framebuffers.draw_drawable;
  const Extent words{drawable.width(), drawable.height(), 2};
  if (!AffordPixels(gl, words)) return;
  std::vector<int16_t>& buffer = drawable.accumulation();
  const size_t stride = size_t{kChannels} * drawable.width();
  buffer.resize(stride * drawable.height());
  for (int y = area.y0; y < area.y1; ++y) {
    visit(y - area.y0,
          std::span(&buffer[y * stride + kChannels * area.x0], kChannels * area.width()));
  }
}

void AccumulateColors(Context& gl, const raster::Rect& area, float scale, bool adds) {
  const std::optional<SelectedBuffers> source = SelectForReading(gl, PixelKind::kColor);
  if (!source) return;
  const raster::Image colors =
      ReadPatch(gl, *source, PixelKind::kColor, area.x0, area.y0, {area.width(), area.height()})
          .image;
  if (colors.words.empty()) return;
  std::array<int16_t, 256> scaled;
  for (int i = 0; i < 256; ++i)
    scaled[i] = Saturate(static_cast<float>(i) / 255 * scale * kAccumulatedOne);
  VisitAccumulation(gl, area, [&](int y, std::span<int16_t> sums) {
    const auto* channels = reinterpret_cast<const uint8_t*>(colors.Row(y));
    for (size_t i = 0; i < sums.size(); ++i) {
      sums[i] = std::clamp((adds ? sums[i] : 0) + scaled[channels[i]], -INT16_MAX, INT16_MAX);
    }
  });
}

void ReturnColors(Context& gl, const SelectedBuffers& target, const raster::Rect& area,
                  float scale) {
  if (!AffordPixels(gl, {area.width(), area.height()})) return;
  raster::Image colors(area.width(), area.height());
  scale /= kAccumulatedOne;
  VisitAccumulation(gl, area, [&](int y, std::span<int16_t> sums) {
    auto* channels = reinterpret_cast<uint8_t*>(colors.Row(y));
    for (const float sum : sums) *channels++ = raster::PackChannel(sum * scale);
  });
  for (const auto& surface : target.colors) {
    if (surface)
      gl.device().Write(surface, area.x0, area.y0, colors, ColorWriteMask(gl, target.traits));
  }
}

void ScaleAndBias(Context& gl, const raster::Rect& area, float scale, float bias) {
  VisitAccumulation(gl, area, [&](int, std::span<int16_t> sums) {
    for (int16_t& sum : sums)
      sum = Saturate(static_cast<float>(sum) * scale + bias * kAccumulatedOne);
  });
}

}  // namespace

void Accum(Context& gl, GLenum operation, float value) {
  const FramebufferState& state = gl.framebuffers;
  if (operation < GL_ACCUM || operation > GL_ADD) return gl.Fail(GL_INVALID_ENUM);
  if (WindowConfig(gl).accum_bits <= 0 || gl.color_index_mode) return gl.Fail(GL_INVALID_OPERATION);
  if (state.read != state.draw || state.read_drawable != state.draw_drawable) {
    return gl.Fail(GL_INVALID_OPERATION);
  }
  const raster::Rect area =
      Scissored(gl, {0, 0, state.draw_drawable->width(), state.draw_drawable->height()});
  if (area.empty() || gl.feedback.render_mode != GL_RENDER) return;
  switch (operation) {
    case GL_ACCUM: return AccumulateColors(gl, area, value, true);
    case GL_LOAD: return AccumulateColors(gl, area, value, false);
    case GL_MULT: return ScaleAndBias(gl, area, value, 0);
    case GL_ADD: return ScaleAndBias(gl, area, 1, value);
    default:
      if (const auto target = SelectForDrawing(gl)) ReturnColors(gl, *target, area, value);
  }
}

void ClearAccum(Context& gl, float red, float green, float blue, float alpha) {
  gl.fragment.clear.accumulation = Clamped({red, green, blue, alpha}, -1);
}

void ClearAccumulation(Context& gl, const raster::Rect& area) {
  if (WindowConfig(gl).accum_bits <= 0) return;
  const Vec4 color = gl.fragment.clear.accumulation * kAccumulatedOne;
  const int16_t pixel[] = {Saturate(color.x), Saturate(color.y), Saturate(color.z),
                           Saturate(color.w)};
  VisitAccumulation(gl, area, [&](int, std::span<int16_t> sums) {
    for (size_t i = 0; i < sums.size(); i += kChannels) std::copy_n(pixel, kChannels, &sums[i]);
  });
}

}  // namespace gltape::gl
