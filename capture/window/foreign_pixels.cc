#include "capture/window/foreign_pixels.h"

#include <algorithm>
#include <functional>
#include <vector>

#include "capture/gl/record.h"
#include "capture/process.h"
#include "capture/window/borrowed_context.h"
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

// Of a pixmap, whose alpha X does not draw. 0 for black, with which a replay starts.
size_t DigestOf(const Picture& picture) {
  const std::string_view bytes(static_cast<const char*>(picture.pixels.data), picture.pixels.size);
  for (size_t i = 0; i < bytes.size(); ++i) {
    if (i % 4 != 3 && bytes[i] != 0) return std::hash<std::string_view>()(bytes);
  }
  return 0;
}

std::optional<Canvas> CurrentPixmap() {
  std::optional<Canvas> canvas = Settings().as_format_1 ? std::nullopt : CurrentCanvas();
  return canvas && canvas->turn != nullptr ? canvas : std::nullopt;
}

std::optional<Picture> ReadPixmap(const Canvas& pixmap) {
  return DrawableExists(pixmap.handle) ? ReadDrawable(pixmap, GL_FRONT) : std::nullopt;
}

}  // namespace

void NameOnTape(std::string_view what) {
  if (!Settings().as_format_1) Append(CallId::kOtherCall, wire::Memory{what.data(), what.size()});
}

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

void LeavePixmapToX() {
  const std::optional<Canvas> pixmap = CurrentPixmap();
  if (!pixmap || pixmap->turn->belongs_to_x) return;
  const std::optional<Picture> picture = ReadPixmap(*pixmap);
  if (!picture) return;
  pixmap->turn->digest = DigestOf(*picture);
  ExpectDrawingOfX();
}

void ExpectDrawingOfX() {
  if (const std::optional<Canvas> pixmap = CurrentPixmap()) {
    pixmap->turn->belongs_to_x = frame_is_new = true;
  }
}

void TakePixmapFromX() {
  const std::optional<Canvas> pixmap = CurrentPixmap();
  if (!pixmap || !pixmap->turn->belongs_to_x) return;
  if (const BorrowedContext gl;
      gl.possible() && gl.has_open_list() && GetInteger(GL_LIST_MODE) == GL_COMPILE) {
    return ExpectDrawingOfX();  // Nothing is drawn yet.
  }
  pixmap->turn->belongs_to_x = false;
  const std::optional<Picture> picture = ReadPixmap(*pixmap);
  if (!picture || DigestOf(*picture) == pixmap->turn->digest) return;
  RecordInFreshContext([&] {
    Append(CallId::kGlDrawPixels, picture->size.width, picture->size.height, GLenum{GL_RGBA},
           GLenum{GL_UNSIGNED_BYTE}, picture->pixels);
  });
}

}  // namespace gltape::capture
