#include "replay/gl/framebuffer/renderbuffers.h"

#include <algorithm>

#include "replay/gl/footprint.h"
#include "replay/gl/framebuffer/framebuffers.h"
#include "replay/gl/objects.h"
#include "replay/gl/pixels/pixel_layout.h"
#include "replay/gl/texture/internal_format.h"

namespace gltape::gl {
namespace {

// The numbers 1 to 4 name formats only for textures.
bool IsRenderable(const InternalFormat* format) {
  return format && format->name > 4 && !format->is_compressed() &&
         !IsGenericCompressed(format->name);
}

}  // namespace

void GenRenderbuffers(Context& gl, GLsizei n, Reply& names) {
  GenerateNames(gl, gl.shared->renderbuffers, n, names);
}

void DeleteRenderbuffers(Context& gl, GLsizei n, std::span<const GLuint> names) {
  DeleteObjects(gl, gl.shared->renderbuffers, n, names, [&](const auto& buffer) {
    if (gl.framebuffers.renderbuffer == buffer) gl.framebuffers.renderbuffer = nullptr;
    DetachFromBound(gl, buffer.get());
  });
}

GLboolean IsRenderbuffer(Context& gl, GLuint name) {
  return gl.shared->renderbuffers.Find(name) != nullptr;
}

void BindRenderbuffer(Context& gl, GLenum target, GLuint name) {
  if (target != GL_RENDERBUFFER) return gl.Fail(GL_INVALID_ENUM);
  gl.framebuffers.renderbuffer =
      name != 0 ? FindOrMake(gl, gl.shared->renderbuffers, name) : nullptr;
}

void RenderbufferStorage(Context& gl, GLenum target, GLenum format, GLsizei width, GLsizei height) {
  RenderbufferStorageMultisample(gl, target, 0, format, width, height);
}

void RenderbufferStorageMultisample(Context& gl, GLenum target, GLsizei samples, GLenum format,
                                    GLsizei width, GLsizei height) {
  const InternalFormat* chosen = FindInternalFormat(format);
  const Extent size{width, height};
  Renderbuffer* buffer = gl.framebuffers.renderbuffer.get();
  if (target != GL_RENDERBUFFER) return gl.Fail(GL_INVALID_ENUM);
  if (!buffer) return gl.Fail(GL_INVALID_OPERATION);
  if (!IsRenderable(chosen)) return gl.Fail(GL_INVALID_ENUM);
  if (size.negative() || samples < 0) return gl.Fail(GL_INVALID_VALUE);
  buffer->passed_limit = nullptr;
  if (samples > raster::kSamples) buffer->passed_limit = "GL_MAX_SAMPLES";
  if (std::max(width, height) > raster::kMaxSize) buffer->passed_limit = "GL_MAX_RENDERBUFFER_SIZE";
  gl.dirty |= kTarget;
  if (buffer->passed_limit != nullptr) return gl.Fail(GL_INVALID_VALUE);

  const int stored = samples > 0 ? raster::kSamples : 1;
  const uint64_t bytes = SurfaceBytes(chosen->storage(), width, height, stored);
  if (!gl.Reserve(buffer->reservation, bytes)) return;
  buffer->requested_format = format;
  buffer->format = chosen;
  buffer->width = width;
  buffer->height = height;
  buffer->samples = samples > 0 ? raster::kSamples : 0;
  buffer->surface = size.empty() ? nullptr
                                 : raster::MakeSurface(width, height, stored, BlankWord(*chosen),
                                                       chosen->storage());
}

void GetRenderbufferParameter(Context& gl, GLenum target, GLenum pname, Reply& reply) {
  if (target != GL_RENDERBUFFER) return gl.Fail(GL_INVALID_ENUM);
  if (!gl.framebuffers.renderbuffer) return gl.Fail(GL_INVALID_OPERATION);
  if (!QueryRenderbuffer(*gl.framebuffers.renderbuffer, pname, reply)) gl.Fail(GL_INVALID_ENUM);
}

bool QueryRenderbuffer(const Renderbuffer& buffer, GLenum pname, Reply& reply) {
  switch (pname) {
    case GL_RENDERBUFFER_WIDTH: reply.PutInteger(buffer.width); return true;
    case GL_RENDERBUFFER_HEIGHT: reply.PutInteger(buffer.height); return true;
    case GL_RENDERBUFFER_SAMPLES: reply.PutInteger(buffer.samples); return true;
    case GL_RENDERBUFFER_INTERNAL_FORMAT: reply.PutEnum(buffer.requested_format); return true;
    default: break;
  }
  const GLenum component = pname - GL_RENDERBUFFER_RED_SIZE;
  if (component >= std::size(kBufferComponents)) return false;
  reply.PutInteger(ComponentBits(buffer.format, kBufferComponents[component]));
  return true;
}

}  // namespace gltape::gl
