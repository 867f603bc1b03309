#include "capture/window/contexts.h"

#include <pthread.h>

#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "capture/process.h"
#include "capture/transport/stream.h"
#include "capture/window/framebuffer.h"

namespace gltape::capture {
namespace {

// A measurement may cost a round trip to the X server, and some frames have hundreds of viewports.
constexpr int kViewportMeasurementsPerFrame = 4;

struct Drawable {
  Surface surface;
  uint32_t number = 0;  // On the tape.
  Size size;
  Config config;
};

// What is current lives on when the program destroys it.
struct Binding {
  std::shared_ptr<Context> context;
  std::shared_ptr<Drawable> draw, read;
  int viewport_measurements = 0;
};

struct Registry {
  std::mutex mutex;
  std::map<Handle, std::shared_ptr<Context>> contexts;
  std::map<Handle, std::shared_ptr<Drawable>> drawables;
  uint32_t last_context = 0, last_drawable = 0;
};

[[gnu::tls_model("initial-exec")]] constinit thread_local Binding* binding = nullptr;

// A forked child starts a tape of its own, on which nothing has a number yet.
void ForgetNumbersInChild() {
  auto& registry = Lasting<Registry>();
  for (auto& [handle, context] : registry.contexts) context->number = 0;
  for (auto& [handle, drawable] : registry.drawables) drawable->number = 0;
  registry.last_context = registry.last_drawable = 0;
  registry.mutex.unlock();
}

std::unique_lock<std::mutex> LockRegistry() {
  [[maybe_unused]] static const int watching_forks =
      pthread_atfork([] { Lasting<Registry>().mutex.lock(); },
                     [] { Lasting<Registry>().mutex.unlock(); }, ForgetNumbersInChild);
  return std::unique_lock(Lasting<Registry>().mutex);
}

Binding& OwnBinding() {
  static const pthread_key_t at_thread_exit = [] {
    pthread_key_t key{};
    pthread_key_create(&key, [](void*) { delete std::exchange(binding, nullptr); });
    return key;
  }();
  if (binding == nullptr) pthread_setspecific(at_thread_exit, binding = new Binding);
  return *binding;
}

template <typename Object>
uint32_t NumberOf(const std::shared_ptr<Object>& object) {
  return object ? object->number : 0;
}

template <typename Object>
std::shared_ptr<Object> Find(const std::map<Handle, std::shared_ptr<Object>>& all, Handle handle) {
  const auto found = all.find(handle);
  return found == all.end() ? nullptr : found->second;
}

// The rest of these need the registry's lock.

void Introduce(Context& context, uint32_t share) {
  context.number = ++Lasting<Registry>().last_context;
  Append(CallOf(context.system, CallId::kGlXCreateContext), context.number, share);
}

std::shared_ptr<Context> AddContext(Handle handle, const ContextRequest& request) {
  auto context = std::make_shared<Context>();
  context->system = handle.system;
  context->has_fixed_function = !request.core && !(request.embedded && request.major > 1);
  context->hides_features = !Settings().all_features && !request.embedded &&
                            !IsBeyondReference(request.major, request.minor);
  return Lasting<Registry>().contexts[handle] = context;
}

std::shared_ptr<Drawable> FindOrAddDrawable(const Surface& surface) {
  if (surface.handle.value == 0) return nullptr;
  std::shared_ptr<Drawable>& drawable = Lasting<Registry>().drawables[surface.handle];
  if (!drawable) drawable = std::make_shared<Drawable>();
  drawable->surface = surface;
  return drawable;
}

void Measure(Drawable& drawable) {
  const Size size = drawable.surface.measure().value_or(drawable.size);
  if (drawable.number != 0 && size == drawable.size) return;
  if (drawable.number == 0) {
    drawable.number = ++Lasting<Registry>().last_drawable;
    drawable.config = CurrentConfig();
  }
  drawable.size = size;
  const Config& c = drawable.config;
  Append(CallId::kNoteDrawable, drawable.number, size.width, size.height, c.red_bits, c.green_bits,
         c.blue_bits, c.alpha_bits, c.index_bits, c.depth_bits, c.stencil_bits, c.accum_bits,
         c.samples, static_cast<GLboolean>(c.double_buffered));
}

void MeasureBound(bool windows_only) {
  for (Drawable* drawable :
       {binding->draw.get(), binding->read == binding->draw ? nullptr : binding->read.get()}) {
    if (drawable != nullptr && (!windows_only || drawable->surface.is_window)) Measure(*drawable);
  }
}

void AppendMakeCurrent(System system) {
  if (binding->context && binding->context->number == 0) Introduce(*binding->context, 0);
  MeasureBound(/*windows_only=*/false);
  Append(CallOf(system, CallId::kGlXMakeCurrent), NumberOf(binding->context),
         NumberOf(binding->draw), NumberOf(binding->read));
}

}  // namespace

Context* CurrentContext() { return binding == nullptr ? nullptr : binding->context.get(); }

std::optional<Canvas> CurrentCanvas() {
  if (binding == nullptr || !binding->draw) return std::nullopt;
  const auto lock = LockRegistry();
  const Drawable& drawable = *binding->draw;
  return Canvas{drawable.size, drawable.config.double_buffered, drawable.surface.is_window};
}

bool IsCurrentDrawable(Handle drawable) {
  const auto lock = LockRegistry();
  return binding != nullptr && binding->draw && binding->draw->surface.handle == drawable;
}

void RecordCreateContext(Handle context, Handle share, const ContextRequest& request) {
  const auto lock = LockRegistry();
  const uint32_t shared = NumberOf(Find(Lasting<Registry>().contexts, share));
  Introduce(*AddContext(context, request), shared);
}

void RecordDestroyContext(Handle context) {
  const auto lock = LockRegistry();
  auto& contexts = Lasting<Registry>().contexts;
  const uint32_t number = NumberOf(Find(contexts, context));
  if (number != 0) Append(CallOf(context.system, CallId::kGlXDestroyContext), number);
  contexts.erase(context);
}

void RecordMakeCurrent(Handle context, const Surface& draw, const Surface& read) {
  Binding& bound = OwnBinding();
  const auto lock = LockRegistry();
  if (context.value == 0) {
    // Releasing one window system's context leaves another's current.
    if (bound.context && bound.context->system != context.system) return;
    bound = {};
  } else {
    std::shared_ptr<Context> known = Find(Lasting<Registry>().contexts, context);
    bound = {known ? known : AddContext(context, {}), FindOrAddDrawable(draw),
             FindOrAddDrawable(read)};
    ArraysChanged();
  }
  AppendMakeCurrent(context.system);
}

void RecordDrawableGone(Handle drawable) {
  const auto lock = LockRegistry();
  auto& drawables = Lasting<Registry>().drawables;
  const std::shared_ptr<Drawable> gone = Find(drawables, drawable);
  if (!gone) return;
  gone->surface.measure = [] { return std::nullopt; };
  if (gone->number != 0) Append(CallId::kNoteDrawableGone, gone->number);
  drawables.erase(drawable);
}

uint32_t DrawableNumber(Handle drawable) {
  const auto lock = LockRegistry();
  return NumberOf(Find(Lasting<Registry>().drawables, drawable));
}

void IntroduceInheritedContext() {
  const auto lock = LockRegistry();
  if (binding->context->number == 0) AppendMakeCurrent(binding->context->system);
}

void MeasureWindows() {
  if (IsInsideCall() || CurrentContext() == nullptr) return;
  const InsideCall inside;
  const auto lock = LockRegistry();
  if (std::exchange(frame_is_new, false)) binding->viewport_measurements = 0;
  if (binding->context->number != 0) MeasureBound(/*windows_only=*/true);
}

void BeforeViewport(GLint x, GLint y, GLsizei width, GLsizei height) {
  const std::optional<Canvas> canvas = IsInsideCall() ? std::nullopt : CurrentCanvas();
  if (!canvas || (x == 0 && y == 0 && canvas->size == Size{width, height})) return;
  if (frame_is_new || binding->viewport_measurements++ < kViewportMeasurementsPerFrame) {
    MeasureWindows();
  }
}

}  // namespace gltape::capture
