// A drawable that becomes a texture goes on the tape as glTexImage2D, or else by name. This is for
// use inside an InsideCall, and does nothing on a tape that is to match format 1.
#pragma once

#include <GL/gl.h>

#include <string_view>

namespace gltape::capture {

// After `call` has given a drawable's pixels to the texture that is bound to `target`.
void RecordBoundImage(GLenum target, std::string_view call);

}  // namespace gltape::capture
