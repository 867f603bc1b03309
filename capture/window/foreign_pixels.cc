#include "capture/window/foreign_pixels.h"

#include <algorithm>
#include <functional>
#include <vector>

#include "capture/context/borrowed_context.h"
#include "capture/process/process.h"
#include "capture/transport/stream.h"
#include "capture/window/framebuffer.h"

namespace gltape::capture {
namespace {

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
