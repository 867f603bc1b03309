// The framebuffer that a window system gives to OpenGL: a window, a pixmap or a pbuffer.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "replay/raster/device.h"

namespace gltape::gl {

// The bits are what queries report, and 0 means that a buffer is absent. Whatever they are, pixels
// have 8 bits a channel, index or stencil value, 24 of depth and 16 an accumulation channel.
struct DrawableConfig {
  int red_bits = 8, green_bits = 8, blue_bits = 8, alpha_bits = 8;
  int index_bits = 0;  // With any, the drawable is in colour-index mode.
  int depth_bits = 24, stencil_bits = 8;
  int accum_bits = 0;  // Of each channel.
  int samples = 0;     // More than 1 gives raster::kSamples.
  bool double_buffered = true;

  friend bool operator==(const DrawableConfig&, const DrawableConfig&) = default;
};

class Drawable {
 public:
  using SurfacePtr = std::shared_ptr<raster::Surface>;

  // Each side is clamped to between 1 and raster::kMaxSize.
  Drawable(const DrawableConfig& config, int width, int height);

  // The memory that it comes to at this size, once it is drawn on all over.
  static uint64_t Footprint(const DrawableConfig& config, int width, int height);

  // A new size gives new, black buffers. Activate the context afterwards.
  void Resize(int width, int height);
  // Shows the back buffer, which keeps its pixels as it does on llvmpipe.
  void Swap(raster::Device& device);
  // What a frame shows: the front buffer, or the back one while nothing has reached the front.
  const SurfacePtr& shown() const { return back_ && !front_used_ ? back_ : front_; }

  const DrawableConfig& config() const { return config_; }
  int width() const { return width_; }
  int height() const { return height_; }

  // The rest is for contexts.
  const SurfacePtr& front() const { return front_; }
  const SurfacePtr& back() const { return back_; }                    // Null if absent.
  const SurfacePtr& depth_stencil() const { return depth_stencil_; }  // Null if absent.
  void NoteDrawingOnFront() { front_used_ = front_damaged_ = true; }
  bool TakeFrontDamage() { return std::exchange(front_damaged_, false); }
  // Red, green, blue and alpha of each pixel, bottom row first. Empty until first used.
  std::vector<int16_t>& accumulation() { return accumulation_; }

 private:
  DrawableConfig config_;
  int width_ = 0, height_ = 0;
  SurfacePtr front_, back_, depth_stencil_;
  std::vector<int16_t> accumulation_;
  bool front_used_ = false, front_damaged_ = false;
};

}  // namespace gltape::gl
