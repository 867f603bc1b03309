// Setting how pixels are stored and transferred: sections 3.6.1 and 3.6.3.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

void PixelStore(Context& gl, GLenum pname, const Values& values);
void PixelTransfer(Context& gl, GLenum pname, const Values& values);

}  // namespace gltape::gl
