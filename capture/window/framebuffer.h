// What the driver tells of the current drawable's buffers.
#pragma once

#include <GL/gl.h>

#include "capture/window/contexts.h"

namespace gltape::capture {

struct Config {
  GLint red_bits = 8, green_bits = 8, blue_bits = 8, alpha_bits = 8, index_bits = 0;
  GLint depth_bits = 24, stencil_bits = 8, accum_bits = 0, samples = 0;
  bool double_buffered = true;
};

// The usual one for a context without fixed function, which cannot be asked in this way.
Config CurrentConfig();

// Records the pixels of the frame that is about to end, and leaves all state as it was.
void RecordSnapshot(const Canvas& canvas);

}  // namespace gltape::capture
