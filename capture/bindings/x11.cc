#include "capture/bindings/x11.h"

#include <X11/Xutil.h>
#include <dlfcn.h>
#include <xcb/xcb.h>

#include <cstdlib>
#include <vector>

#include "capture/context/query_scope.h"
#include "capture/transport/stream.h"

// From X11/Xlib-xcb.h, which has a package of its own.
extern "C" xcb_connection_t* XGetXCBConnection(Display* display);

namespace gltape::capture {

void* FindXFunction(const char* name) {
  void* function = nullptr;
  for (const char* library : {"libX11.so.6", "libX11-xcb.so.1", "libxcb.so.1"}) {
    void* const handle = function == nullptr ? dlopen(library, RTLD_LAZY) : nullptr;
    if (handle != nullptr) function = RealDlsym(handle, name);
  }
  dlerror();
  return function;
}

namespace {

std::optional<Size> MeasureWithXlib(Display* display, XID drawable) {
  Window root = 0;
  int x = 0, y = 0;
  unsigned width = 0, height = 0, border = 0, depth = 0;
  if (!GLTAPE_X(XGetGeometry)(display, drawable, &root, &x, &y, &width, &height, &border, &depth)) {
    return std::nullopt;
  }
  return Size{static_cast<GLsizei>(width), static_cast<GLsizei>(height)};
}

// Null for a character outside the font.
const XCharStruct* Metrics(const XFontStruct& font, unsigned code) {
  const unsigned row = code >> 8, column = code & 0xff;
  if (row < font.min_byte1 || row > font.max_byte1 || column < font.min_char_or_byte2 ||
      column > font.max_char_or_byte2) {
    return nullptr;
  }
  if (font.per_char == nullptr) return &font.min_bounds;
  const unsigned columns = font.max_char_or_byte2 - font.min_char_or_byte2 + 1;
  return &font.per_char[(row - font.min_byte1) * columns + column - font.min_char_or_byte2];
}

// As glBitmap reads it with an alignment of 1: bottom row first, leftmost pixel in the high bit.
std::vector<GLubyte> DrawGlyph(Display* display, Font font, unsigned code, const XCharStruct& box) {
  const int width = box.rbearing - box.lbearing, height = box.ascent + box.descent;
  const Pixmap pixmap =
      GLTAPE_X(XCreatePixmap)(display, DefaultRootWindow(display), width, height, 1);
  XGCValues values = {};
  values.font = font;
  GC pen = GLTAPE_X(XCreateGC)(display, pixmap, GCForeground | GCFont, &values);
  GLTAPE_X(XFillRectangle)(display, pixmap, pen, 0, 0, width, height);
  GLTAPE_X(XSetForeground)(display, pen, 1);
  const XChar2b character = {static_cast<GLubyte>(code >> 8), static_cast<GLubyte>(code)};
  GLTAPE_X(XDrawString16)(display, pixmap, pen, -box.lbearing, box.ascent, &character, 1);

  const int row_size = (width + 7) / 8;
  std::vector<GLubyte> bitmap(row_size * height);
  if (XImage* image = GLTAPE_X(XGetImage)(display, pixmap, 0, 0, width, height, 1, XYPixmap)) {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        if (XGetPixel(image, x, height - 1 - y)) bitmap[y * row_size + x / 8] |= 0x80 >> x % 8;
      }
    }
    XDestroyImage(image);
  }
  GLTAPE_X(XFreeGC)(display, pen);
  GLTAPE_X(XFreePixmap)(display, pixmap);
  return bitmap;
}

// Mesa 22 makes nothing of a blank glyph, not even its advance, so the list itself is asked.
GLfloat BlankAdvance(GLuint list, GLfloat expected) {
  const QueryScope queries;
  if (!queries.possible() || GetInteger(GL_RENDER_MODE) != GL_RENDER ||
      GetInteger(GL_LIST_INDEX) != 0 ||
      GetInteger(GL_ATTRIB_STACK_DEPTH) == GetInteger(GL_MAX_ATTRIB_STACK_DEPTH)) {
    return expected;
  }
  GLfloat position[4] = {};
  GLTAPE_DRIVER(glPushAttrib)(GL_CURRENT_BIT);
  GLTAPE_DRIVER(glWindowPos2i)(0, 0);
  GLTAPE_DRIVER(glCallList)(list);
  GLTAPE_DRIVER(glGetFloatv)(GL_CURRENT_RASTER_POSITION, position);
  GLTAPE_DRIVER(glPopAttrib)();
  return position[0];
}

}  // namespace

std::optional<Size> MeasureXDrawable(Display* display, XID drawable) {
  if (GLTAPE_X(XGetXCBConnection) == nullptr) return MeasureWithXlib(display, drawable);
  xcb_connection_t* const connection = GLTAPE_X(XGetXCBConnection)(display);
  xcb_generic_error_t* error = nullptr;
  xcb_get_geometry_reply_t* const reply = GLTAPE_X(xcb_get_geometry_reply)(
      connection, GLTAPE_X(xcb_get_geometry)(connection, drawable), &error);
  std::optional<Size> size;
  if (reply != nullptr) size = Size{reply->width, reply->height};
  std::free(reply);
  std::free(error);
  return size;
}

// GLX 1.4, section 3.3.11.
void RecordGlyphs(Display* display, Font font, int first, int count, int list_base) {
  XFontStruct* const description = GLTAPE_X(XQueryFont)(display, font);
  if (description == nullptr) return;
  for (int i = 0; i < count; ++i) {
    const XCharStruct* const metrics = Metrics(*description, first + i);
    const XCharStruct box = metrics != nullptr ? *metrics : XCharStruct();
    const GLuint list = list_base + i;
    const GLsizei width = box.rbearing - box.lbearing, height = box.ascent + box.descent;
    if (width <= 0 || height <= 0) {
      Append(CallId::kNoteGlyph, list, 0, 0, 0.0F, 0.0F, BlankAdvance(list, box.width), 0.0F,
             wire::Memory());
      continue;
    }
    const std::vector<GLubyte> bitmap = DrawGlyph(display, font, first + i, box);
    Append(CallId::kNoteGlyph, list, width, height, static_cast<GLfloat>(-box.lbearing),
           static_cast<GLfloat>(box.descent - 1), static_cast<GLfloat>(box.width), 0.0F,
           wire::Memory{bitmap.data(), bitmap.size()});
  }
  GLTAPE_X(XFreeFontInfo)(nullptr, description, 1);
}

}  // namespace gltape::capture
