// Scales, biases, shifts and maps that pixels pass through. OpenGL 1.5, section 3.6.5.
#pragma once

#include <cstdint>
#include <span>

#include "replay/gl/pixels/pixel_format.h"
#include "replay/gl/pixels/pixel_state.h"
#include "replay/raster/image.h"

namespace gltape::gl {

inline constexpr uint32_t kIndexBits = 0xff;

// A view of a context's pixel state.
class Transfer {
 public:
  Transfer() = default;  // Changes nothing, and cannot turn indexes into colours.
  explicit Transfer(const PixelState& state) : state_(&state) {}

  bool Changes(PixelKind kind) const;

  raster::Vec4 Color(raster::Vec4 color) const;
  raster::Vec4 IndexToColor(double index) const;
  uint32_t Index(double index) const;
  uint32_t Stencil(double value) const;
  double Depth(double depth) const;

  // For words that go from the framebuffer back to it, or to a texture.
  void Apply(PixelKind kind, std::span<uint32_t> words) const;

 private:
  uint32_t Shifted(double index) const;
  float LookUp(GLenum map, uint32_t index) const;
  uint32_t ApplyToWord(PixelKind kind, uint32_t word) const;

  const PixelState* state_ = nullptr;
};

constexpr double DepthOf(uint32_t word) {
  return static_cast<double>(word & raster::kDepthBits) / raster::kDepthBits;
}
constexpr uint32_t StencilOf(uint32_t word) { return word >> raster::kStencilShift; }
constexpr uint32_t IndexOf(uint32_t word) { return word & kIndexBits; }

// The bits of a word that pixels of one kind occupy.
constexpr uint32_t BitsOf(PixelKind kind) {
  if (kind == PixelKind::kDepth) return raster::kDepthBits;
  return kind == PixelKind::kStencil ? raster::kStencilBits : ~0u;
}

}  // namespace gltape::gl
