#include "replay/gl/framebuffer/drawable.h"

#include <algorithm>

#include "replay/gl/footprint.h"

namespace gltape::gl {

Drawable::Drawable(const DrawableConfig& config, int width, int height) : config_(config) {
  config_.samples = config.samples > 1 ? raster::kSamples : 0;
  Resize(width, height);
}

uint64_t Drawable::Footprint(const DrawableConfig& config, int width, int height) {
  const int surfaces = 1 + (config.double_buffered ? 1 : 0) +
                       (config.depth_bits > 0 || config.stencil_bits > 0 ? 1 : 0);
  const int planes =
      surfaces * (config.samples > 1 ? raster::kSamples : 1) + (config.accum_bits > 0 ? 2 : 0);
  return SurfaceWords(std::max(width, 1), std::max(height, 1), planes) * sizeof(uint32_t);
}

void Drawable::Resize(int width, int height) {
  width = std::clamp(width, 1, raster::kMaxSize);
  height = std::clamp(height, 1, raster::kMaxSize);
  if (width == width_ && height == height_) return;
  width_ = width;
  height_ = height;

  const auto make = [&](uint32_t fill) {
    return raster::MakeSurface(width, height, std::max(config_.samples, 1), fill);
  };
  const uint32_t black = config_.alpha_bits > 0 ? 0 : raster::kAlphaBits;
  front_ = make(black);
  if (config_.double_buffered) back_ = make(black);
  if (config_.depth_bits > 0 || config_.stencil_bits > 0) depth_stencil_ = make(0);
  accumulation_ = std::vector<int16_t>();
}

void Drawable::Swap(raster::Device& device) {
  if (!back_) return;
  device.Copy(back_, front_);
  front_used_ = true;
}

}  // namespace gltape::gl
