// Preloaded, it answers as a driver with higher limits than the reference's.

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>

#define NEXT(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

void glGetIntegerv(GLenum pname, GLint* params) {
  NEXT(glGetIntegerv)(pname, params);
  if (pname == GL_MAX_SAMPLES) *params = 32;
}

void glGetInteger64v(GLenum pname, GLint64* data) {
  NEXT(glGetInteger64v)(pname, data);
  if (pname == GL_MAX_TEXTURE_SIZE) *data = 32768;
}

void glGetFloatv(GLenum pname, GLfloat* params) {
  NEXT(glGetFloatv)(pname, params);
  if (pname == GL_ALIASED_POINT_SIZE_RANGE) params[1] = 2047;
}

void glGetBooleanv(GLenum pname, GLboolean* params) {
  NEXT(glGetBooleanv)(pname, params);
  if (pname == GL_STEREO) *params = GL_TRUE;
}

void glGetTexLevelParameteriv(GLenum target, GLint level, GLenum pname, GLint* params) {
  NEXT(glGetTexLevelParameteriv)(target, level, pname, params);
  if (target == GL_PROXY_TEXTURE_2D && pname == GL_TEXTURE_WIDTH) *params = 32768;
}
