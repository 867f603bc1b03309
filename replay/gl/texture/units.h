// The texture units as the device takes them: section 3.8.15.
#pragma once

namespace gltape::gl {

class Context;
class TextureObject;
struct TextureUnitState;

// The texture that a draw would sample on this unit, or null.
TextureObject* AppliedTexture(Context& gl, const TextureUnitState& unit);
void SendTextures(Context& gl);

}  // namespace gltape::gl
