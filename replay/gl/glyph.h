// The display lists that glXUseXFont makes.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

// As glBitmap's arguments.
struct Glyph {
  GLsizei width = 0, height = 0;
  GLfloat x_origin = 0, y_origin = 0, x_move = 0, y_move = 0;
  Memory bits;
  int alignment = 1;  // Of its rows. The context's unpacking state does not apply.
};

void DefineGlyph(Context& gl, GLuint list, const Glyph& glyph);

}  // namespace gltape::gl
