#include "replay/gl/framebuffer/drawable.h"

#include <algorithm>

#include "replay/gl/footprint.h"

namespace gltape::gl {

Drawable::Drawable(const DrawableConfig& config, int width, int height) : config_(config) {
  config_.samples = config.samples > 1 ? raster::kSamples : 0;
  Resize(width, height);
}

uint64_t Drawable::Footprint(const DrawableConfig& config, int width, int height) {
  const int samples = config.samples > 1 ? raster::kSamples : 1;
  const auto bytes = [&](const raster::Format& format, int planes) {
    return SurfaceBytes(format, std::max(width, 1), std::max(height, 1), planes);
  };
  // The accumulation buffer takes as much as two planes of colours.
  const int colors = (config.double_buffered ? 2 : 1) * samples + (config.accum_bits > 0 ? 2 : 0);
  const int depths = config.depth_bits > 0 || config.stencil_bits > 0 ? samples : 0;
  return bytes(raster::kRgba8, colors) + bytes(raster::kDepth24Stencil8, depths);
}

void Drawable::Resize(int width, int height) {
  width = std::clamp(width, 1, raster::kMaxSize);
  height = std::clamp(height, 1, raster::kMaxSize);
  if (width == width_ && height == height_) return;
  width_ = width;
  height_ = height;

  const auto make = [&](const raster::Format& format, uint32_t fill) {
    return raster::MakeSurface(width, height, std::max(config_.samples, 1), fill, format);
  };
  const uint32_t black = config_.alpha_bits > 0 ? 0 : raster::kAlphaBits;
  front_ = make(raster::kRgba8, black);
  if (config_.double_buffered) back_ = make(raster::kRgba8, black);
  if (config_.depth_bits > 0 || config_.stencil_bits > 0)
    depth_stencil_ = make(raster::kDepth24Stencil8, 0);
  accumulation_ = std::vector<int16_t>();
}

void Drawable::Swap(raster::Device& device) {
  if (!back_) return;
  device.Copy(back_, front_);
  front_used_ = true;
}

}  // namespace gltape::gl
