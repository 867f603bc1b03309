// The common kind of texture, laid out for quick filtering: 1D or 2D kRgba8, with no anisotropy.
#pragma once

#include <memory>
#include <vector>

#include "replay/raster/fragment_state.h"

namespace gltape::raster {

// A small image gets a copy with a margin of one texel, which holds what wrapping would find there,
// so the four texels around any coordinate lie side by side. A large one is used as it is, since
// few blocks touch its edge.
struct PlainLevel {
  const Image* image;
  const uint32_t* origin;  // Texel 0, 0.
  int stride;
  int margin;
  int width, height;
  int readable;  // Words from the origin on.
  Vec4 scale;    // From a box of coordinates to 256ths of a texel.
};

struct PlainTexture {
  static bool Suits(const Texture& texture);
  // Reads no texels, so they need not be there until the copies are filled.
  explicit PlainTexture(const Texture& texture);
  void FillCopies(const Texture& texture);

  std::vector<PlainLevel> levels;
  std::vector<Image> copies;
};

}  // namespace gltape::raster
