// The texture units as the device takes them: section 3.8.15.
#pragma once

namespace gltape::gl {

class Context;

void SendTextures(Context& gl);

}  // namespace gltape::gl
