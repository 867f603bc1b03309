// Which buffers calls draw on and read from: sections 4.2.1 and 4.3.2.
#pragma once

#include <memory>
#include <optional>

#include "replay/gl/arguments.h"
#include "replay/gl/framebuffer/drawable.h"
#include "replay/gl/framebuffer/framebuffer_state.h"
#include "replay/gl/pixels/pixel_layout.h"
#include "replay/gl/texture/internal_format.h"

namespace gltape::gl {

// For MakeCurrent. Both may be null. The first drawable sets the viewport and the scissor box.
void AttachDrawables(Context& gl, std::shared_ptr<Drawable> draw, std::shared_ptr<Drawable> read);
// What a frame shows: the drawable or, with none, the colour buffer for drawing. It may be null.
std::shared_ptr<raster::Surface> ShownSurface(Context& gl);
// The colour buffer that a draw would change: of two, the back one. It may be null. Unlike
// SelectForDrawing, this raises no error and notes no drawing.
std::shared_ptr<raster::Surface> DrawnSurface(Context& gl);
// Whether anything was drawn on the front buffer of the context's drawable since the last call.
bool TakeFrontDamage(Context& gl);

// That of the drawable that calls draw on; with none, one that has no buffers at all.
const DrawableConfig& WindowConfig(const Context& gl);

void DrawBuffer(Context& gl, GLenum buffer);
void ReadBuffer(Context& gl, GLenum buffer);
// The errors that those two would raise.
GLenum DrawBufferError(const Context& gl, GLenum buffer);
GLenum ReadBufferError(const Context& gl, GLenum buffer);

// The selected buffers of a complete framebuffer. For reading there is only the first colour.
struct SelectedBuffers : raster::Target {
  FramebufferTraits traits;
  int depth_bits = 0;
};

// These have no value, having raised the error, for an incomplete framebuffer.
std::optional<SelectedBuffers> SelectForDrawing(Context& gl);
std::optional<SelectedBuffers> SelectForBlitting(Context& gl);
// Nor has this for a framebuffer that lacks `kind`, or an object with samples.
std::optional<SelectedBuffers> SelectForReading(Context& gl, PixelKind kind);

bool Holds(const FramebufferTraits& traits, PixelKind kind);

// The part of a rectangle that lies inside a framebuffer.
struct Patch {
  raster::Image image;
  Offset offset;  // In the rectangle.
};

// Colours are as a texture of the buffer's format holds them. Without a `sample`, they are the
// average, while depths and stencil values are those of the first.
Patch ReadPatch(Context& gl, const SelectedBuffers& source, PixelKind kind, int x, int y,
                Extent size, std::optional<int> sample = {});

// The same without waiting: the image is for the device's tasks only. It is null if nothing lies
// inside the framebuffer.
struct QueuedPatch {
  std::shared_ptr<raster::Image> image;
  Offset offset;
};
QueuedPatch QueuePatch(Context& gl, const SelectedBuffers& source, PixelKind kind, int x, int y,
                       Extent size);

// Its sides saturate.
raster::Rect RectAt(int x, int y, int width, int height);

}  // namespace gltape::gl
