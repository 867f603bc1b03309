// Switches, hints, errors and the simple queries: sections 2.5, 5.5, 5.6 and 6.1.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

// They are only remembered.
struct Hints {
  GLenum perspective_correction = GL_DONT_CARE;
  GLenum point_smooth = GL_DONT_CARE;
  GLenum line_smooth = GL_DONT_CARE;
  GLenum polygon_smooth = GL_DONT_CARE;
  GLenum fog = GL_DONT_CARE;
  GLenum generate_mipmap = GL_DONT_CARE;
  GLenum texture_compression = GL_DONT_CARE;
};

void Enable(Context& gl, GLenum capability);
void Disable(Context& gl, GLenum capability);
GLboolean IsEnabled(Context& gl, GLenum capability);
void Get(Context& gl, GLenum pname, Reply& reply);
const GLubyte* GetString(Context& gl, GLenum name);
GLenum GetError(Context& gl);
void Hint(Context& gl, GLenum target, GLenum mode);
// Debug groups, markers and labels are for whoever reads the tape.
inline void Annotate(Context& /*gl*/) {}
void Flush(Context& gl);
void Finish(Context& gl);

}  // namespace gltape::gl
