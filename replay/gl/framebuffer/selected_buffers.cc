#include "replay/gl/framebuffer/selected_buffers.h"

#include <algorithm>
#include <utility>

#include "replay/gl/context.h"
#include "replay/gl/framebuffer/completeness.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/texture/texture_object.h"
#include "replay/raster/surface.h"

namespace gltape::gl {
namespace {

enum class Access : uint8_t { kRead, kDraw };

// The left buffers that a name stands for. There are no right or auxiliary ones.
struct Sides {
  bool front = false, back = false;
};

bool IsWindowBuffer(GLenum buffer) { return buffer >= GL_FRONT_LEFT && buffer <= GL_AUX3; }

// As on llvmpipe, GL_BACK means the only buffer of a single-buffered drawable: EGL relies on that.
Sides SidesOf(GLenum buffer, bool double_buffered) {
  if (buffer == GL_FRONT || buffer == GL_FRONT_LEFT) return {true, false};
  if (buffer == GL_BACK || buffer == GL_BACK_LEFT) return {!double_buffered, double_buffered};
  if (buffer == GL_LEFT || buffer == GL_FRONT_AND_BACK) return {true, double_buffered};
  return {};
}

GLenum BufferError(const Framebuffer& framebuffer, GLenum buffer) {
  const bool is_attachment = buffer >= GL_COLOR_ATTACHMENT0 && buffer <= GL_COLOR_ATTACHMENT31;
  if (buffer == GL_NONE) return GL_NO_ERROR;
  if (!is_attachment && !IsWindowBuffer(buffer)) return GL_INVALID_ENUM;
  const bool exists = framebuffer.name == 0 ? SidesOf(buffer, false).front
                                            : buffer - GL_COLOR_ATTACHMENT0 < kColorAttachments;
  return exists ? GL_NO_ERROR : GL_INVALID_OPERATION;
}

SelectedBuffers SelectInDrawable(Drawable& drawable, GLenum buffer, Access access) {
  const DrawableConfig& config = drawable.config();
  const Sides sides = SidesOf(buffer, config.double_buffered);
  SelectedBuffers selection;
  if (sides.front) selection.colors[0] = drawable.front();
  if (sides.back) selection.colors[sides.front ? 1 : 0] = drawable.back();
  if (sides.front && access == Access::kDraw) drawable.NoteDrawingOnFront();
  selection.depth_stencil = drawable.depth_stencil();
  selection.depth_bits = config.depth_bits;
  const InternalFormat* format = FindInternalFormat(config.alpha_bits > 0 ? GL_RGBA : GL_RGB);
  selection.traits = {.area = {0, 0, drawable.width(), drawable.height()},
                      .samples = config.samples,
                      .color_format = selection.colors[0] ? format : nullptr,
                      .has_depth = config.depth_bits > 0,
                      .has_stencil = config.stencil_bits > 0};
  return selection;
}

std::shared_ptr<raster::Surface> SurfaceOf(Context& gl, const Attachment& attachment,
                                           Access access) {
  if (attachment.renderbuffer) return attachment.renderbuffer->surface;
  if (!attachment.texture) return nullptr;
  TextureImage& image = attachment.texture->EditImage(attachment.face, attachment.level);
  return image.SurfaceOf(gl, attachment.layer, access == Access::kDraw);
}

SelectedBuffers SelectInObject(Context& gl, const Framebuffer& framebuffer, GLenum buffer,
                               Access access) {
  SelectedBuffers selection;
  selection.is_window = false;
  FramebufferTraits& traits = selection.traits;
  traits.area = raster::kEverywhere;
  for (const Attachment& attachment : framebuffer.attachments) {
    if (!attachment) continue;
    const AttachedImage image = Describe(attachment);
    traits.area = Intersect(traits.area, {0, 0, image.size.width, image.size.height});
    traits.samples = image.samples;
  }
  if (buffer != GL_NONE) {
    const Attachment& color = framebuffer.attachments[buffer - GL_COLOR_ATTACHMENT0];
    selection.colors[0] = SurfaceOf(gl, color, access);
    traits.color_format = Describe(color).format;
  }
  const Attachment& depth = framebuffer.attachments[Framebuffer::kDepth];
  const Attachment& stencil = framebuffer.attachments[Framebuffer::kStencil];
  selection.depth_bits = ComponentBits(Describe(depth).format, GL_DEPTH);
  traits.has_depth = static_cast<bool>(depth);
  traits.has_stencil = static_cast<bool>(stencil);
  selection.depth_stencil = SurfaceOf(gl, depth ? depth : stencil, access);
  if (selection.depth_stencil) traits.depth_stencil_storage = &selection.depth_stencil->format();
  return selection;
}

std::optional<SelectedBuffers> Select(Context& gl, Access access) {
  const FramebufferState& state = gl.framebuffers;
  const bool draws = access == Access::kDraw;
  const Framebuffer& framebuffer = draws ? *state.draw : *state.read;
  Drawable* drawable = draws ? state.draw_drawable.get() : state.read_drawable.get();
  const GLenum buffer = draws ? framebuffer.draw_buffer : framebuffer.read_buffer;
  if (Completeness(framebuffer, drawable) != GL_FRAMEBUFFER_COMPLETE) {
    return gl.Fail(GL_INVALID_FRAMEBUFFER_OPERATION, std::nullopt);
  }
  return framebuffer.name == 0 ? SelectInDrawable(*drawable, buffer, access)
                               : SelectInObject(gl, framebuffer, buffer, access);
}

// A context takes its viewport from its first drawable. Its buffers are settled only by the first
// that has a back buffer: toolkits try a context out on a pbuffer before they have a window.
void TakeDefaultsFrom(Context& gl, const Drawable& drawable) {
  FramebufferState& state = gl.framebuffers;
  Framebuffer& window = *state.window;
  if (!state.draw_drawable && (window.draw_buffer == GL_NONE || window.read_buffer == GL_NONE)) {
    Viewport(gl, 0, 0, drawable.width(), drawable.height());
    gl.fragment.scissor.box = {0, 0, drawable.width(), drawable.height()};
    window.draw_buffer = window.read_buffer = GL_FRONT;
  }
  if (!drawable.back()) return;
  if (window.draw_buffer == GL_FRONT) window.draw_buffer = GL_BACK;
  if (window.read_buffer == GL_FRONT) window.read_buffer = GL_BACK;
  state.had_back_buffer = true;
}

struct ReadPlan {
  std::shared_ptr<raster::Surface> surface;
  raster::Rect area;
  Offset offset;
  std::optional<int> sample;
  const InternalFormat* format;  // What the pixels must be rounded to, or null.
};

std::optional<ReadPlan> PlanRead(Context& gl, const SelectedBuffers& source, PixelKind kind,
                                 const raster::Rect& asked) {
  const raster::Rect area = Intersect(source.traits.area, asked);
  if (area.empty() || !AffordPixels(gl, {area.width(), area.height()})) return {};
  const bool is_color = kind == PixelKind::kColor;
  return ReadPlan{IsColorOrIndex(kind) ? source.colors[0] : source.depth_stencil,
                  area,
                  {area.x0 - asked.x0, area.y0 - asked.y0},
                  is_color ? std::nullopt : std::optional(0),
                  is_color && !source.is_window ? source.traits.color_format : nullptr};
}

}  // namespace

void AttachDrawables(Context& gl, std::shared_ptr<Drawable> draw, std::shared_ptr<Drawable> read) {
  gl.Activate();
  gl.device();  // What is pending belongs to the old drawable.
  FramebufferState& state = gl.framebuffers;
  if (draw && !state.had_back_buffer) TakeDefaultsFrom(gl, *draw);
  if (draw) gl.color_index_mode = draw->config().index_bits > 0;
  state.draw_drawable = std::move(draw);
  state.read_drawable = std::move(read);
  gl.dirty = kEverything;
}

std::shared_ptr<raster::Surface> ShownSurface(Context& gl) {
  return gl.framebuffers.draw_drawable ? gl.framebuffers.draw_drawable->shown() : DrawnSurface(gl);
}

std::shared_ptr<raster::Surface> DrawnSurface(Context& gl) {
  const Framebuffer& framebuffer = *gl.framebuffers.draw;
  Drawable* const drawable = gl.framebuffers.draw_drawable.get();
  if (Completeness(framebuffer, drawable) != GL_FRAMEBUFFER_COMPLETE) return nullptr;
  const SelectedBuffers selection =
      framebuffer.name == 0
          ? SelectInDrawable(*drawable, framebuffer.draw_buffer, Access::kRead)
          : SelectInObject(gl, framebuffer, framebuffer.draw_buffer, Access::kRead);
  return selection.colors[selection.colors[1] ? 1 : 0];
}

bool TakeFrontDamage(Context& gl) {
  Drawable* drawable = gl.framebuffers.draw_drawable.get();
  if (!drawable || !drawable->TakeFrontDamage()) return false;
  gl.dirty |= kTarget;  // So that the next draw notes its damage anew.
  return true;
}

const DrawableConfig& WindowConfig(const Context& gl) {
  static constexpr DrawableConfig kNoBuffers{0, 0, 0, 0, 0, 0, 0, 0, 0, false};
  const FramebufferState& state = gl.framebuffers;
  return state.draw->name == 0 && state.draw_drawable ? state.draw_drawable->config() : kNoBuffers;
}

GLenum DrawBufferError(const Context& gl, GLenum buffer) {
  return BufferError(*gl.framebuffers.draw, buffer);
}

GLenum ReadBufferError(const Context& gl, GLenum buffer) {
  return BufferError(*gl.framebuffers.read, buffer);
}

void DrawBuffer(Context& gl, GLenum buffer) {
  if (const GLenum error = DrawBufferError(gl, buffer)) return gl.Fail(error);
  gl.Change(gl.framebuffers.draw->draw_buffer, buffer, kTarget | kTextures);
}

void ReadBuffer(Context& gl, GLenum buffer) {
  if (const GLenum error = ReadBufferError(gl, buffer)) return gl.Fail(error);
  gl.framebuffers.read->read_buffer = buffer;
}

std::optional<SelectedBuffers> SelectForDrawing(Context& gl) { return Select(gl, Access::kDraw); }

std::optional<SelectedBuffers> SelectForBlitting(Context& gl) { return Select(gl, Access::kRead); }

std::optional<SelectedBuffers> SelectForReading(Context& gl, PixelKind kind) {
  std::optional<SelectedBuffers> source = Select(gl, Access::kRead);
  if (source && (!Holds(source->traits, kind) || (!source->is_window && source->traits.samples))) {
    return gl.Fail(GL_INVALID_OPERATION, std::nullopt);
  }
  return source;
}

bool Holds(const FramebufferTraits& traits, PixelKind kind) {
  switch (kind) {
    case PixelKind::kDepth: return traits.has_depth;
    case PixelKind::kStencil: return traits.has_stencil;
    case PixelKind::kDepthStencil: return traits.has_depth && traits.has_stencil;
    default: return traits.color_format != nullptr;
  }
}

Patch ReadPatch(Context& gl, const SelectedBuffers& source, PixelKind kind, int x, int y,
                Extent size, std::optional<int> sample) {
  const std::optional<ReadPlan> plan =
      PlanRead(gl, source, kind, RectAt(x, y, size.width, size.height));
  if (!plan) return {};
  Patch patch{gl.device().Read(plan->surface, plan->area, sample ? sample : plan->sample),
              plan->offset};
  if (plan->format) Conform(*plan->format, patch.image.words);
  return patch;
}

QueuedPatch QueuePatch(Context& gl, const SelectedBuffers& source, PixelKind kind, int x, int y,
                       Extent size) {
  const std::optional<ReadPlan> plan =
      PlanRead(gl, source, kind, RectAt(x, y, size.width, size.height));
  if (!plan) return {};
  raster::Device& device = gl.device();
  const std::shared_ptr<raster::Image> image =
      device.QueueRead(plan->surface, plan->area, plan->sample);
  if (plan->format) {
    device.QueueTask([image, format = plan->format] { Conform(*format, image->words); });
  }
  return {image, plan->offset};
}

raster::Rect RectAt(int x, int y, int width, int height) {
  const auto end = [](double start, double size) { return raster::Truncate(start + size); };
  return {x, y, end(x, width), end(y, height)};
}

}  // namespace gltape::gl
