// Bringing the device up to date with a context before a draw.
#pragma once

namespace gltape::gl {

class Context;

// Sends the dirty state. False if nothing can be drawn, in which case the error has been raised.
bool PrepareToDraw(Context& gl);

}  // namespace gltape::gl
