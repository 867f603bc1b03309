// Setting and asking for the parameters of textures and their images: sections 3.8.4 and 6.1.3.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

struct ImageShape;
struct TextureParameters;

void TexParameter(Context& gl, GLenum target, GLenum pname, const Values& values);
void GetTexParameter(Context& gl, GLenum target, GLenum pname, Reply& reply);
void GetTexLevelParameter(Context& gl, GLenum target, GLint level, GLenum pname, Reply& reply);

// What those two answer with, or else the error.
GLenum QueryTexture(const TextureParameters& parameters, GLenum pname, Reply& reply);
GLenum QueryImage(const ImageShape& shape, GLenum pname, Reply& reply);

}  // namespace gltape::gl
