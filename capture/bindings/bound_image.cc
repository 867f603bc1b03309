#include "capture/bindings/bound_image.h"

#include <optional>
#include <utility>

#include "capture/context/borrowed_context.h"
#include "capture/gl/record.h"
#include "capture/process/process.h"
#include "capture/window/foreign_pixels.h"
#include "capture/window/framebuffer.h"

namespace gltape::capture {
namespace {

constexpr std::pair<GLenum, GLint> kPlainUnpacking[] = {{GL_UNPACK_ALIGNMENT, 4},
                                                        {GL_UNPACK_ROW_LENGTH, 0},
                                                        {GL_UNPACK_SKIP_ROWS, 0},
                                                        {GL_UNPACK_SKIP_PIXELS, 0}};

// Appends the calls that make the replay's unpacking plain or, with `plain` false, the program's.
void AppendUnpacking(const Api& api, bool plain) {
  for (const auto& [pname, neutral] : kPlainUnpacking) {
    const GLint own = GetInteger(pname);
    if (own != neutral) Append(CallId::kGlPixelStorei, pname, plain ? neutral : own);
  }
  for (const auto& [pname, neutral] : kNeutralTransfer) {
    const GLfloat own = api.compatible ? GetFloat(pname) : neutral;
    if (own != neutral) Append(CallId::kGlPixelTransferf, pname, plain ? neutral : own);
  }
  const GLuint buffer = api.pixel_buffers ? GetInteger(GL_PIXEL_UNPACK_BUFFER_BINDING) : 0;
  if (buffer != 0)
    Append(CallId::kGlBindBuffer, GLenum{GL_PIXEL_UNPACK_BUFFER}, plain ? 0 : buffer);
}

}  // namespace

void RecordBoundImage(GLenum target, std::string_view call) {
  if (Settings().as_format_1 || CurrentContext() == nullptr) return;
  Attend(/*draws=*/true);
  const BorrowedContext gl;
  // The call that we append would go into the list.
  const std::optional<Picture> image =
      gl.possible() && !gl.has_open_list() ? ReadTexture(target) : std::nullopt;
  if (!image) return NameOnTape(call);
  const GLint format = LevelParameter(target, 0, GL_TEXTURE_ALPHA_SIZE) > 0 ? GL_RGBA : GL_RGB;
  AppendUnpacking(gl.api(), /*plain=*/true);
  Append(CallId::kGlTexImage2D, target, 0, format, image->size.width, image->size.height, 0,
         GLenum{GL_RGBA}, GLenum{GL_UNSIGNED_BYTE}, image->pixels);
  AppendUnpacking(gl.api(), /*plain=*/false);
}

}  // namespace gltape::capture
