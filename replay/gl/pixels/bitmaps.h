// Bitmaps and the polygon stipple: sections 3.7 and 3.5.2.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void Bitmap(Context& gl, GLsizei width, GLsizei height, float x_origin, float y_origin,
            float x_move, float y_move, Memory bitmap);
// Makes a display list of one bitmap, as glXUseXFont does. Its rows are padded to whole bytes and
// have the high bit first, whatever glPixelStore says.
void DefineGlyph(Context& gl, GLuint list, GLsizei width, GLsizei height, float x_origin,
                 float y_origin, float x_move, float y_move, Memory bitmap);

void PolygonStipple(Context& gl, Memory pattern);
void GetPolygonStipple(Context& gl, Reply& pattern);

}  // namespace gltape::gl
