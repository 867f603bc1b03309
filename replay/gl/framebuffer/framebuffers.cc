#include "replay/gl/framebuffer/framebuffers.h"

#include "replay/gl/framebuffer/completeness.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/objects.h"
#include "replay/gl/texture/targets.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {
namespace {

// A texture that leaves the target must be fetched again before it is sampled.
constexpr Dirty kRetarget = kTarget | kTextures;

// Null for an unknown target.
Framebuffer* BoundTo(const Context& gl, GLenum target) {
  if (target == GL_READ_FRAMEBUFFER) return gl.framebuffers.read.get();
  const bool draws = target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER;
  return draws ? gl.framebuffers.draw.get() : nullptr;
}

const Drawable* DrawableOf(const Context& gl, GLenum target) {
  const FramebufferState& state = gl.framebuffers;
  return (target == GL_READ_FRAMEBUFFER ? state.read_drawable : state.draw_drawable).get();
}

// One attachment point, or those for depth and stencil. Empty, having raised the error, if unknown.
std::span<Attachment> PointsOf(Context& gl, Framebuffer& framebuffer, GLenum point) {
  const std::span<Attachment> all = framebuffer.attachments;
  if (point == GL_DEPTH_ATTACHMENT) return all.subspan(Framebuffer::kDepth, 1);
  if (point == GL_STENCIL_ATTACHMENT) return all.subspan(Framebuffer::kStencil, 1);
  if (point == GL_DEPTH_STENCIL_ATTACHMENT) return all.subspan(Framebuffer::kDepth, 2);
  const GLenum color = point - GL_COLOR_ATTACHMENT0;
  if (color < kColorAttachments) return all.subspan(color, 1);
  gl.Fail(color < 32 ? GL_INVALID_OPERATION : GL_INVALID_ENUM);
  return {};
}

void Attach(Context& gl, GLenum target, GLenum point, const Attachment& attachment) {
  Framebuffer* framebuffer = BoundTo(gl, target);
  if (!framebuffer) return gl.Fail(GL_INVALID_ENUM);
  if (framebuffer->name == 0) return gl.Fail(GL_INVALID_OPERATION);
  for (Attachment& place : PointsOf(gl, *framebuffer, point))
    gl.Change(place, attachment, kRetarget);
}

void AttachTexture(Context& gl, int dimensions, GLenum target, GLenum point, GLenum texture_target,
                   GLuint name, GLint level, GLint layer) {
  if (name == 0) return Attach(gl, target, point, {});
  const std::shared_ptr<TextureObject>& texture = gl.shared->textures.Find(name);
  const std::optional<ImageTarget> image = ParseImageTarget(texture_target);
  if (!BoundTo(gl, target)) return gl.Fail(GL_INVALID_ENUM);
  if (!texture) return gl.Fail(GL_INVALID_OPERATION);
  if (!image && texture_target != GL_TEXTURE_CUBE_MAP) return gl.Fail(GL_INVALID_ENUM);
  if (!image || image->target != texture->target ||
      FactsOf(image->target).dimensions != dimensions) {
    return gl.Fail(GL_INVALID_OPERATION);
  }
  if (!IsLevel(image->target, level) || layer < 0 || layer >= FactsOf(image->target).max_size) {
    return gl.Fail(GL_INVALID_VALUE);
  }
  Attach(gl, target, point, {nullptr, texture, image->face, level, layer});
}

int DrawableBits(const Drawable* drawable, GLenum component) {
  if (!drawable) return 0;
  const DrawableConfig& config = drawable->config();
  switch (component) {
    case GL_RED: return config.red_bits;
    case GL_GREEN: return config.green_bits;
    case GL_BLUE: return config.blue_bits;
    case GL_ALPHA: return config.alpha_bits;
    case GL_DEPTH: return config.depth_bits;
    default: return config.stencil_bits;
  }
}

// GL_NONE for a name that does not ask for a size.
GLenum ComponentAskedBy(GLenum pname) {
  const GLenum index = pname - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE;
  return index < std::size(kBufferComponents) ? kBufferComponents[index] : GL_NONE;
}

// The names that every kind of attachment answers alike, given its sizes.
template <typename Bits>
void QueryFormat(Context& gl, bool is_stencil, GLenum pname, Bits bits, Reply& reply) {
  if (const GLenum component = ComponentAskedBy(pname)) return reply.PutInteger(bits(component));
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) return reply.PutEnum(GL_LINEAR);
  if (pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) return gl.Fail(GL_INVALID_ENUM);
  reply.PutEnum(is_stencil ? GL_INDEX : GL_UNSIGNED_NORMALIZED);
}

void QueryDrawable(Context& gl, const Drawable* drawable, GLenum buffer, GLenum pname,
                   Reply& reply) {
  const bool is_color = buffer >= GL_FRONT_LEFT && buffer <= GL_BACK_RIGHT;
  if (!is_color && buffer != GL_DEPTH && buffer != GL_STENCIL) return gl.Fail(GL_INVALID_ENUM);
  const bool exists = is_color ? drawable && (buffer == GL_FRONT_LEFT || buffer == GL_BACK_LEFT)
                               : DrawableBits(drawable, buffer) > 0;
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
    return reply.PutEnum(exists ? GL_FRAMEBUFFER_DEFAULT : GL_NONE);
  }
  if (!exists) return gl.Fail(GL_INVALID_OPERATION);
  const auto bits = [&](GLenum component) {
    const bool asks_color = component != GL_DEPTH && component != GL_STENCIL;
    return asks_color == is_color ? DrawableBits(drawable, component) : 0;
  };
  QueryFormat(gl, buffer == GL_STENCIL, pname, bits, reply);
}

void QueryAttachment(Context& gl, const Attachment& attachment, GLenum point, GLenum pname,
                     Reply& reply) {
  const TextureObject* texture = attachment.texture.get();
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
    return reply.PutEnum(texture ? GL_TEXTURE : attachment ? GL_RENDERBUFFER : GL_NONE);
  }
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) {
    return reply.PutInteger(texture ? texture->name : NameOf(attachment.renderbuffer));
  }
  if (!attachment) return gl.Fail(GL_INVALID_OPERATION);
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL) {
    return reply.PutInteger(attachment.level);
  }
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER) {
    return reply.PutInteger(attachment.layer);
  }
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE) {
    const bool is_cube = texture->target == kTextureCube;
    return reply.PutEnum(is_cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment.face : GL_NONE);
  }
  if (point == GL_DEPTH_STENCIL_ATTACHMENT && pname == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) {
    return gl.Fail(GL_INVALID_OPERATION);
  }
  const InternalFormat* format = Describe(attachment).format;
  const auto bits = [format](GLenum component) { return ComponentBits(format, component); };
  QueryFormat(gl, point == GL_STENCIL_ATTACHMENT, pname, bits, reply);
}

}  // namespace

void GenFramebuffers(Context& gl, GLsizei n, Reply& names) {
  GenerateNames(gl, gl.shared->framebuffers, n, names);
}

void DeleteFramebuffers(Context& gl, GLsizei n, std::span<const GLuint> names) {
  DeleteObjects(gl, gl.shared->framebuffers, n, names, [&](const auto& framebuffer) {
    if (gl.framebuffers.draw == framebuffer) BindFramebuffer(gl, GL_DRAW_FRAMEBUFFER, 0);
    if (gl.framebuffers.read == framebuffer) BindFramebuffer(gl, GL_READ_FRAMEBUFFER, 0);
  });
}

GLboolean IsFramebuffer(Context& gl, GLuint name) {
  return gl.shared->framebuffers.Find(name) != nullptr;
}

void BindFramebuffer(Context& gl, GLenum target, GLuint name) {
  if (!BoundTo(gl, target)) return gl.Fail(GL_INVALID_ENUM);
  FramebufferState& state = gl.framebuffers;
  const auto framebuffer = name != 0 ? FindOrMake(gl, gl.shared->framebuffers, name) : state.window;
  if (!framebuffer) return;
  if (target != GL_READ_FRAMEBUFFER) gl.Change(state.draw, framebuffer, kRetarget);
  if (target != GL_DRAW_FRAMEBUFFER) state.read = framebuffer;
}

GLenum CheckFramebufferStatus(Context& gl, GLenum target) {
  const Framebuffer* framebuffer = BoundTo(gl, target);
  if (!framebuffer) return gl.Fail(GL_INVALID_ENUM, GLenum{0});
  return Completeness(*framebuffer, DrawableOf(gl, target));
}

void FramebufferTexture1D(Context& gl, GLenum target, GLenum point, GLenum texture_target,
                          GLuint texture, GLint level) {
  AttachTexture(gl, 1, target, point, texture_target, texture, level, 0);
}

void FramebufferTexture2D(Context& gl, GLenum target, GLenum point, GLenum texture_target,
                          GLuint texture, GLint level) {
  AttachTexture(gl, 2, target, point, texture_target, texture, level, 0);
}

void FramebufferTexture3D(Context& gl, GLenum target, GLenum point, GLenum texture_target,
                          GLuint texture, GLint level, GLint layer) {
  AttachTexture(gl, 3, target, point, texture_target, texture, level, layer);
}

void FramebufferTextureLayer(Context& gl, GLenum target, GLenum point, GLuint texture, GLint level,
                             GLint layer) {
  const std::shared_ptr<TextureObject>& object = gl.shared->textures.Find(texture);
  if (object && object->target == kTextureCube) {  // OpenGL 4.5.
    return gl.FailForLack(GL_INVALID_OPERATION, "glFramebufferTextureLayer(GL_TEXTURE_CUBE_MAP)");
  }
  AttachTexture(gl, 3, target, point, GL_TEXTURE_3D, texture, level, layer);
}

void FramebufferRenderbuffer(Context& gl, GLenum target, GLenum point, GLenum renderbuffer_target,
                             GLuint renderbuffer) {
  const std::shared_ptr<Renderbuffer>& buffer = gl.shared->renderbuffers.Find(renderbuffer);
  if (renderbuffer_target != GL_RENDERBUFFER) return gl.Fail(GL_INVALID_ENUM);
  if (renderbuffer != 0 && !buffer) return gl.Fail(GL_INVALID_OPERATION);
  Attach(gl, target, point, {buffer, nullptr});
}

void GetFramebufferAttachmentParameter(Context& gl, GLenum target, GLenum point, GLenum pname,
                                       Reply& reply) {
  Framebuffer* framebuffer = BoundTo(gl, target);
  if (!framebuffer) return gl.Fail(GL_INVALID_ENUM);
  if (framebuffer->name == 0) return QueryDrawable(gl, DrawableOf(gl, target), point, pname, reply);
  const std::span<Attachment> points = PointsOf(gl, *framebuffer, point);
  if (points.empty()) return;
  if (points.front() != points.back()) return gl.Fail(GL_INVALID_OPERATION);
  QueryAttachment(gl, points.front(), point, pname, reply);
}

int DrawFramebufferBits(const Context& gl, GLenum component) {
  const Framebuffer& framebuffer = *gl.framebuffers.draw;
  if (framebuffer.name == 0) return DrawableBits(gl.framebuffers.draw_drawable.get(), component);
  GLenum point = framebuffer.draw_buffer - GL_COLOR_ATTACHMENT0;
  if (component == GL_DEPTH) point = Framebuffer::kDepth;
  if (component == GL_STENCIL) point = Framebuffer::kStencil;
  if (point >= framebuffer.attachments.size()) return 0;
  return ComponentBits(Describe(framebuffer.attachments[point]).format, component);
}

int DrawFramebufferSamples(const Context& gl) {
  for (const Attachment& attachment : gl.framebuffers.draw->attachments) {
    if (attachment) return Describe(attachment).samples;
  }
  return WindowConfig(gl).samples;
}

}  // namespace gltape::gl
