#include "capture/window/drawables.h"

#include <utility>

#include "capture/process/process.h"
#include "capture/transport/stream.h"
#include "capture/window/framebuffer.h"

namespace gltape::capture {
namespace {

// Format 1 never saw a window end, so a baseline has one drawable for all that had the same handle.
bool OutlivesItsWindow(const Drawable& drawable) {
  return Settings().as_format_1 && drawable.surface.kind == SurfaceKind::kWindow;
}

// Some contexts see no accumulation buffer, and only some encode colours.
bool HasOtherBuffers(Config seen, const Config& known) {
  if (seen.accum_bits == 0) seen.accum_bits = known.accum_bits;
  seen.lacked = known.lacked;
  return seen != known;
}

}  // namespace

void Drawable::Measure(bool is_drawn_on) {
  const Size measured = surface.measure ? surface.measure().value_or(size) : size;
  const bool is_new = number == 0;
  if (!is_new && measured == size) return;
  size = measured;
  if (is_new) {
    number = Lasting<Drawables>().NextNumber();
    config = CurrentConfig(surface, is_drawn_on);
  }
  // Format 1 has the usual config wherever a context lacks the fixed functions.
  const bool is_guessed = Settings().as_format_1 && !CurrentContext()->has_fixed_function;
  const Config c = is_guessed ? Config() : config;
  Append(CallId::kNoteDrawable, number, size.width, size.height, c.red_bits, c.green_bits,
         c.blue_bits, c.alpha_bits, c.index_bits, c.depth_bits, c.stencil_bits, c.accum_bits,
         c.samples, static_cast<GLboolean>(c.double_buffered));
  if (is_new) Append(CallId::kNoteDrawableOrder, number, order);
}

Canvas Drawable::AsCanvas() {
  const bool is_shared = surface.kind == SurfaceKind::kPixmap && !config.double_buffered;
  return {surface.handle, number, surface.kind, size, config, is_shared ? &turn : nullptr};
}

Drawables::Pointer Drawables::Find(Handle handle) const {
  const auto found = live_.find(handle);
  return found == live_.end() ? nullptr : found->second;
}

Drawables::Pointer Drawables::Add(const Surface& surface) {
  const auto drawable = std::make_shared<Drawable>();
  drawable->surface = surface;
  drawable->order = surface.handle.system == System::kGlx ? surface.handle.value : ++last_order_;
  ++newcomers_;
  return live_[surface.handle] = drawable;
}

void Drawables::Declare(const Surface& surface) {
  Pointer drawable = Find(surface.handle);
  if (!drawable || !OutlivesItsWindow(*drawable) || surface.kind != SurfaceKind::kWindow) {
    Destroy(surface.handle);
    drawable = Add(surface);
  }
  drawable->surface = surface;
  drawable->is_declared = surface.measure != nullptr;
  // The program may free an X pixmap before it draws on it.
  if (surface.kind == SurfaceKind::kPixmap && surface.handle.system == System::kGlx) {
    drawable->size = surface.measure().value_or(Size());
  }
}

Drawables::Pointer Drawables::FindOrAdd(const Surface& surface) {
  if (surface.handle.value == 0) return nullptr;
  Pointer drawable = Find(surface.handle);
  if (!drawable) return Add(surface);
  if (!drawable->is_declared) drawable->surface = surface;
  return drawable;
}

Drawables::Pointer Drawables::FindOrAddForDrawing(const Surface& surface, uint32_t context) {
  Pointer drawable = FindOrAdd(surface);
  if (!drawable) return nullptr;
  // The buffers of a plain X window follow the context's config.
  if (surface.handle.system == System::kGlx && !drawable->is_declared && drawable->number != 0 &&
      drawable->last_context != context && !OutlivesItsWindow(*drawable) &&
      HasOtherBuffers(CurrentConfig(surface, /*is_drawn_on=*/true), drawable->config)) {
    Destroy(surface.handle);
    drawable = Add(surface);
  }
  drawable->last_context = context;
  return drawable;
}

void Drawables::Destroy(Handle handle) {
  const auto entry = live_.extract(handle);
  if (!entry) return;
  entry.mapped()->surface.measure = nullptr;
  entry.mapped()->surface.bind = nullptr;
  destroyed_.push_back(entry.mapped());
}

void Drawables::DestroyAllOf(System system, void* display) {
  for (const auto& [handle, drawable] : std::map(live_)) {
    if (handle.system != system || drawable->surface.display != display) continue;
    drawable->surface.measure = nullptr;
    drawable->is_declared = false;
    if (!OutlivesItsWindow(*drawable)) Destroy(handle);
  }
}

void Drawables::DestroyDeadWindows(void* display) {
  // Each window costs a round trip, so the more there are, the more rarely we look.
  if (newcomers_ == 0 || 2 * newcomers_ < survivors_ || Settings().as_format_1) return;
  for (const auto& [handle, drawable] : std::map(live_)) {
    const Surface& surface = drawable->surface;
    const bool was_x_window = handle.system == System::kGlx &&
                              surface.kind == SurfaceKind::kWindow && drawable->size != Size();
    if (was_x_window && surface.display == display && drawable->bindings == 0 &&
        !drawable->Exists()) {
      Destroy(handle);
    }
  }
  survivors_ = live_.size();
  newcomers_ = 0;
}

void Drawables::NoteGone() {
  std::erase_if(destroyed_, [](const Pointer& drawable) {
    if (drawable->bindings != 0) return false;
    if (drawable->number != 0) Append(CallId::kNoteDrawableGone, drawable->number);
    return true;
  });
}

void Drawables::ForgetNumbers() {
  for (const auto& [handle, drawable] : live_) drawable->number = 0;
  for (const Pointer& drawable : destroyed_) drawable->number = 0;
  last_number_ = 0;
}

}  // namespace gltape::capture
