#include "capture/window/framebuffer.h"

#include "capture/context/borrowed_context.h"
#include "capture/loader/symbols.h"

namespace gltape::capture {
namespace {

struct TextureTarget {
  GLenum target, binding;
};

constexpr TextureTarget k2d = {GL_TEXTURE_2D, GL_TEXTURE_BINDING_2D};
constexpr TextureTarget kRectangle = {GL_TEXTURE_RECTANGLE, GL_TEXTURE_BINDING_RECTANGLE};
constexpr TextureTarget kCubeMap = {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP};

// Of the framebuffer that is bound for drawing.
GLint AttachmentParameter(GLenum attachment, GLenum pname) {
  GLint value = 0;
  GLTAPE_DRIVER(glGetFramebufferAttachmentParameteriv)(GL_FRAMEBUFFER, attachment, pname, &value);
  return value;
}

bool IsAttached(GLenum attachment) {
  return AttachmentParameter(attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) != GL_NONE;
}

// OpenGL ES cannot be asked, and we can ask only about the drawable that is drawn on.
bool IsDoubleBuffered(const Api& api, const Surface& surface, bool is_drawn_on) {
  if (surface.handle.system == System::kEgl && (api.embedded || !is_drawn_on)) {
    return surface.kind == SurfaceKind::kWindow;
  }
  return api.embedded ? !CurrentContext()->request.single_buffered
                      : GetInteger(GL_DOUBLEBUFFER) != 0;
}

const char* LackedColors(const Api& api, GLenum buffer) {
  if (api.version < 30 || !IsAttached(buffer)) return nullptr;
  if (AttachmentParameter(buffer, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT) {
    return "a floating-point drawable";
  }
  // Outside OpenGL ES it takes glEnable to encode colours.
  const bool encodes =
      api.embedded &&
      AttachmentParameter(buffer, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB;
  return encodes ? "an sRGB drawable" : nullptr;
}

Size LevelSize(GLenum target, GLint level) {
  return {LevelParameter(target, level, GL_TEXTURE_WIDTH),
          LevelParameter(target, level, GL_TEXTURE_HEIGHT)};
}

// `read` fills the memory that it is given.
template <typename Read>
std::optional<Picture> TakePicture(const BorrowedContext& gl, Size size, Read read) {
  if (size.width <= 0 || size.height <= 0) return std::nullopt;
  std::vector<std::byte>& pixels = CurrentContext()->pixels;
  pixels.assign(size_t{4} * size.width * size.height, std::byte{0});
  read(pixels.data());
  if (gl.Failed()) return std::nullopt;
  return Picture{size, {pixels.data(), pixels.size()}};
}

std::optional<Picture> ReadPixels(const BorrowedContext& gl, Size size) {
  return TakePicture(gl, size, [size](void* pixels) {
    GLTAPE_DRIVER(glReadPixels)(0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  });
}

std::optional<Picture> ReadTexels(const BorrowedContext& gl, GLenum target) {
  return TakePicture(gl, LevelSize(target, 0), [target](void* pixels) {
    GLTAPE_DRIVER(glGetTexImage)(target, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  });
}

// llvmpipe's glReadPixels gives the first sample, but a copy resolves them as a swap does. It goes
// to a default texture that is empty, since that takes no name.
std::optional<Picture> ReadResolved(BorrowedContext& gl, Size size) {
  if (gl.api().embedded || !gl.api().rectangle_textures) return std::nullopt;
  for (const auto& [target, binding] : {kRectangle, k2d}) {
    if (!gl.BindTexture(target, binding, 0) || LevelSize(target, 0) != Size()) continue;
    GLTAPE_DRIVER(glCopyTexImage2D)(target, 0, GL_RGBA8, 0, 0, size.width, size.height, 0);
    const std::optional<Picture> picture = ReadTexels(gl, target);
    GLTAPE_DRIVER(glTexImage2D)(target, 0, GL_RGBA, 0, 0, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    return picture;
  }
  return std::nullopt;
}

bool SelectInDrawable(BorrowedContext& gl, const Config& config, GLenum buffer) {
  if (gl.api().embedded) return gl.SetReadBuffer(GL_BACK);
  const GLenum selected = GetInteger(GL_READ_BUFFER);
  const bool is_front = selected == GL_FRONT || selected == GL_FRONT_LEFT;
  const bool is_back = selected == GL_BACK || selected == GL_BACK_LEFT;
  // To EGL, the only buffer is the back one.
  if (!config.double_buffered) return is_front || is_back || gl.SetReadBuffer(GL_FRONT);
  return (buffer == GL_FRONT ? is_front : is_back) || gl.SetReadBuffer(buffer);
}

Size RenderbufferSize(BorrowedContext& gl, GLuint renderbuffer) {
  gl.BindRenderbuffer(renderbuffer);
  Size size;
  GLTAPE_DRIVER(glGetRenderbufferParameteriv)(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &size.width);
  GLTAPE_DRIVER(glGetRenderbufferParameteriv)
  (GL_RENDERBUFFER, GL_RENDERBUFFER_HEIGHT, &size.height);
  return size;
}

Size AttachedTextureSize(BorrowedContext& gl, GLenum attachment, GLuint texture) {
  if (gl.api().embedded && gl.api().version < 31) return {};  // It has no query for this.
  const GLint level = AttachmentParameter(attachment, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
  if (gl.api().DesktopFrom(45)) {
    Size size;
    GLTAPE_DRIVER(glGetTextureLevelParameteriv)(texture, level, GL_TEXTURE_WIDTH, &size.width);
    GLTAPE_DRIVER(glGetTextureLevelParameteriv)(texture, level, GL_TEXTURE_HEIGHT, &size.height);
    return size;
  }
  // Only binding a texture tells its target.
  const GLenum face =
      AttachmentParameter(attachment, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE);
  for (const auto& [target, binding] :
       {face != 0 ? kCubeMap : k2d, kRectangle, TextureTarget{GL_TEXTURE_3D, GL_TEXTURE_BINDING_3D},
        TextureTarget{GL_TEXTURE_1D, GL_TEXTURE_BINDING_1D}}) {
    if (gl.BindTexture(target, binding, texture) && !gl.Failed()) {
      return LevelSize(face != 0 ? face : target, level);
    }
  }
  return {};
}

Size AttachmentSize(BorrowedContext& gl, GLenum attachment) {
  const GLenum type = AttachmentParameter(attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
  if (type == GL_NONE) return {};
  const GLuint name = AttachmentParameter(attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
  return type == GL_RENDERBUFFER ? RenderbufferSize(gl, name)
                                 : AttachedTextureSize(gl, attachment, name);
}

}  // namespace

Config CurrentConfig(const Surface& surface, bool is_drawn_on) {
  BorrowedContext gl;
  if (!gl.possible()) return {};
  const Api& api = gl.api();
  gl.BindDrawFramebuffer(0);
  Config config = {.samples = GetInteger(GL_SAMPLES),
                   .double_buffered = IsDoubleBuffered(api, surface, is_drawn_on)};
  GLenum color = GL_BACK;
  if (!api.embedded) color = GetInteger(GL_DOUBLEBUFFER) != 0 ? GL_BACK_LEFT : GL_FRONT_LEFT;
  config.lacked = LackedColors(api, color);

  // The core profile knows only the second of the two queries.
  const auto bits = [&](GLenum state, GLenum attachment, GLenum size) {
    if (api.compatible || api.embedded) return GetInteger(state);
    return IsAttached(attachment) ? AttachmentParameter(attachment, size) : 0;
  };
  config.red_bits = bits(GL_RED_BITS, color, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE);
  config.green_bits = bits(GL_GREEN_BITS, color, GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE);
  config.blue_bits = bits(GL_BLUE_BITS, color, GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE);
  config.alpha_bits = bits(GL_ALPHA_BITS, color, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE);
  config.depth_bits = bits(GL_DEPTH_BITS, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
  config.stencil_bits = bits(GL_STENCIL_BITS, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE);
  if (api.compatible) {
    config.index_bits = GetInteger(GL_INDEX_BITS);
    config.accum_bits = GetInteger(GL_ACCUM_RED_BITS);
  }
  return config;
}

std::optional<Picture> ReadDrawable(const Canvas& canvas, GLenum buffer) {
  BorrowedContext gl;
  if (!gl.possible() || canvas.config.index_bits > 0) return std::nullopt;
  // GLX refuses to change the drawables in the other modes.
  const bool renders = !gl.api().compatible || GetInteger(GL_RENDER_MODE) == GL_RENDER;
  std::optional<Picture> picture;
  WhileReadingFrom(canvas.handle, /*may_rebind=*/renders, [&] {
    BorrowedContext reader;
    reader.BindReadFramebuffer(0);
    if (!SelectInDrawable(reader, canvas.config, buffer) || !reader.PackPlainly()) return;
    if (canvas.config.samples > 1) picture = ReadResolved(reader, canvas.size);
    if (!picture) picture = ReadPixels(reader, canvas.size);
  });
  return picture;
}

std::optional<Picture> ReadFramebufferObject() {
  BorrowedContext gl;
  if (!gl.possible() || !gl.api().framebuffer_objects) return std::nullopt;
  const GLuint framebuffer = GetInteger(GL_DRAW_FRAMEBUFFER_BINDING);
  // Resolving samples would take a second object.
  if (framebuffer == 0 ||
      GLTAPE_DRIVER(glCheckFramebufferStatus)(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE ||
      GetInteger(GL_SAMPLES) > 0) {
    return std::nullopt;
  }
  GLenum buffer = GL_COLOR_ATTACHMENT0;
  if (!gl.api().embedded) buffer = GetInteger(GL_DRAW_BUFFER);
  if (gl.api().EmbeddedFrom(30)) buffer = GetInteger(GL_DRAW_BUFFER0);
  if (buffer == GL_NONE) return std::nullopt;
  const Size size = AttachmentSize(gl, buffer);
  gl.BindReadFramebuffer(framebuffer);
  return gl.SetReadBuffer(buffer) && gl.PackPlainly() ? ReadPixels(gl, size) : std::nullopt;
}

std::optional<Picture> ReadTexture(GLenum target) {
  BorrowedContext gl;
  if (!gl.possible() || gl.api().embedded || !gl.PackPlainly()) return std::nullopt;
  return ReadTexels(gl, target);
}

}  // namespace gltape::capture
