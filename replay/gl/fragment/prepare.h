// The target, the textures and the fragment state as the device takes them.
#pragma once

namespace gltape::gl {

class Context;

// Sends and clears kTarget, kTextures and kFragments. False, having raised the error, if the target
// is incomplete.
bool PrepareFragments(Context& gl);

}  // namespace gltape::gl
