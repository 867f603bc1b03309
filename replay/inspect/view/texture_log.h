// Thumbnails of the textures that a frame's draws sample.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <string>

#include "common/base/deflate.h"
#include "replay/inspect/view/streams.h"
#include "replay/raster/image.h"

namespace gltape::gl {
class Context;
}

namespace gltape::inspect {

// Its stream, which cli/web/viewer/figures.js reads:
//
//   textures   For each thumbnail, a byte of width, one of height, and RGBA from the bottom row up.
class TextureLog {
 public:
  // What a unit samples: "" for nothing, "incomplete", or like "256 x 256, image 3".
  std::string Describe(gl::Context& gl, int unit);
  void MoveInto(Streams& streams) { streams["textures"] = thumbnails_.Finish(); }

 private:
  // Texels are copied before they change, unless nothing else holds them. So these are held, up to
  // a limit on their memory.
  std::map<std::shared_ptr<const raster::Image>, size_t> numbers_;
  size_t count_ = 0, held_texels_ = 0;
  Deflater thumbnails_;
};

}  // namespace gltape::inspect
