// Puts the driver's own pictures on the tape, for the frames that the settings name.
#pragma once

#include <GL/gl.h>

namespace gltape::capture {

// The program may come to draw on the front buffer.
inline void BeforeDrawBuffer(GLenum /*buffer*/) {}

// Each of these may read into a pack buffer, which leaves no answer on the tape.
inline void BeforeReadPixels(GLint /*x*/, GLint /*y*/, GLsizei /*width*/, GLsizei /*height*/,
                             GLenum /*format*/, GLenum /*type*/) {}
inline void BeforeGetTexImage(GLenum /*target*/, GLint /*level*/, GLenum /*format*/,
                              GLenum /*type*/) {}
inline void BeforeGetCompressedTexImage(GLenum /*target*/, GLint /*level*/) {}

}  // namespace gltape::capture
