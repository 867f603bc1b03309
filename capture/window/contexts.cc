#include "capture/window/contexts.h"

#include <pthread.h>

#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "capture/context/driver_note.h"
#include "capture/context/version.h"
#include "capture/process/process.h"
#include "capture/transport/stream.h"
#include "capture/window/drawables.h"
#include "capture/window/foreign_pixels.h"

namespace gltape::capture {
namespace {

// A measurement may cost a round trip to the X server, and some frames have hundreds of viewports.
constexpr int kViewportMeasurementsPerFrame = 4;

// What is current lives on when the program destroys it.
struct Binding {
  std::shared_ptr<Context> context;
  std::shared_ptr<Drawable> draw, read;
  int viewport_measurements = 0;
};

struct Registry {
  std::mutex mutex;  // Also for the Drawables.
  std::map<Handle, std::shared_ptr<Context>> contexts;
  uint32_t last_context = 0;
  int bound_threads = 0;
};

[[gnu::tls_model("initial-exec")]] constinit thread_local Binding* binding = nullptr;

// A forked child starts a tape of its own, on which nothing has a number yet.
void ForgetNumbersInChild() {
  auto& registry = Lasting<Registry>();
  for (auto& [handle, context] : registry.contexts) context->number = 0;
  Lasting<Drawables>().ForgetNumbers();
  registry.last_context = 0;
  registry.mutex.unlock();
}

std::unique_lock<std::mutex> LockRegistry() {
  [[maybe_unused]] static const int watching_forks =
      pthread_atfork([] { Lasting<Registry>().mutex.lock(); },
                     [] { Lasting<Registry>().mutex.unlock(); }, ForgetNumbersInChild);
  return std::unique_lock(Lasting<Registry>().mutex);
}

// Needs the registry's lock.
void CountBinding(int step) {
  if (binding->context) Lasting<Registry>().bound_threads += step;
  if (binding->draw) binding->draw->bindings += step;
  if (binding->read) binding->read->bindings += step;
}

void DropBinding(void* /*unused*/) {
  const auto lock = LockRegistry();
  CountBinding(-1);
  current_context = nullptr;
  delete std::exchange(binding, nullptr);
}

Binding& OwnBinding() {
  static const pthread_key_t at_thread_exit = [] {
    pthread_key_t key{};
    pthread_key_create(&key, DropBinding);
    return key;
  }();
  if (binding == nullptr) pthread_setspecific(at_thread_exit, binding = new Binding);
  return *binding;
}

template <typename Object>
uint32_t NumberOf(const std::shared_ptr<Object>& object) {
  return object ? object->number : 0;
}

// The rest of these need the registry's lock.

std::shared_ptr<Context> FindContext(Handle handle) {
  const auto& contexts = Lasting<Registry>().contexts;
  const auto found = contexts.find(handle);
  return found == contexts.end() ? nullptr : found->second;
}

// The thread's own may have been destroyed.
std::shared_ptr<Drawable> FindDrawable(Handle handle) {
  const std::shared_ptr<Drawable> live = Lasting<Drawables>().Find(handle);
  const bool is_own =
      binding != nullptr && binding->draw && binding->draw->surface.handle == handle;
  return is_own && !live ? binding->draw : live;
}

void Introduce(Context& context, uint32_t share) {
  context.number = ++Lasting<Registry>().last_context;
  Append(CallOf(context.system, CallId::kGlXCreateContext), context.number, share);
}

std::shared_ptr<Context> AddContext(void* display, Handle handle, const ContextRequest& request) {
  auto context = std::make_shared<Context>();
  context->system = handle.system;
  context->display = display;
  context->request = request;
  context->has_fixed_function = !request.core && !(request.embedded && request.major > 1);
  context->hides_features = !Settings().all_features && !request.embedded &&
                            !IsBeyondReference(request.major, request.minor);
  return Lasting<Registry>().contexts[handle] = context;
}

void AppendDestroyContext(const Context& context) {
  if (context.number == 0) return;
  Append(CallOf(context.system, CallId::kGlXDestroyContext), context.number);
}

void MeasureBound(bool windows_only) {
  for (Drawable* drawable :
       {binding->draw.get(), binding->read == binding->draw ? nullptr : binding->read.get()}) {
    if (drawable != nullptr && (!windows_only || drawable->surface.kind == SurfaceKind::kWindow)) {
      drawable->Measure(/*is_drawn_on=*/drawable == binding->draw.get());
    }
  }
}

void AppendBinding(System system, uint32_t context) {
  Append(CallOf(system, CallId::kGlXMakeCurrent), context, NumberOf(binding->draw),
         NumberOf(binding->read));
}

void AppendMakeCurrent(System system) {
  if (binding->context && binding->context->number == 0) Introduce(*binding->context, 0);
  MeasureBound(/*windows_only=*/false);
  AppendBinding(system, NumberOf(binding->context));
  if (binding->context) IntroduceDriver();
}

// What the context must draw on while it reads from `wanted`; null if it cannot. Mesa frees the
// buffers of a plain X window when its context lets go of it, so both of the thread's stay bound.
const Drawable* PartnerForReading(const Drawable& wanted) {
  const Drawable &draw = *binding->draw, &read = *binding->read;
  // Anything else is an X error, which by default ends the program.
  const bool is_compatible = wanted.bindings == 0 && wanted.config == draw.config &&
                             wanted.surface.display == draw.surface.display;
  if (&wanted != &draw && !(is_compatible && &read == &draw)) return nullptr;
  return wanted.surface.bind != nullptr && wanted.Exists() && read.Exists() ? &read : nullptr;
}

void MeasureWindows() {
  const auto lock = LockRegistry();
  if (std::exchange(frame_is_new, false)) binding->viewport_measurements = 0;
  if (binding->context->number == 0) return;
  MeasureBound(/*windows_only=*/true);
  Drawable* const draw = binding->draw.get();
  if (draw != nullptr && draw->config.lacked != nullptr &&
      !std::exchange(draw->lack_is_named, true)) {
    NameOnTape(draw->config.lacked);
  }
}

}  // namespace

std::optional<Canvas> CurrentCanvas() {
  if (binding == nullptr || !binding->draw) return std::nullopt;
  const auto lock = LockRegistry();
  return binding->draw->AsCanvas();
}

std::optional<Canvas> FindCanvas(Handle drawable) {
  const auto lock = LockRegistry();
  const std::shared_ptr<Drawable> found = FindDrawable(drawable);
  return NumberOf(found) != 0 ? std::optional(found->AsCanvas()) : std::nullopt;
}

bool IsCurrentDrawable(Handle drawable) {
  const auto lock = LockRegistry();
  return binding != nullptr && binding->draw && binding->draw->surface.handle == drawable;
}

bool LeavesDrawable(Handle context, Handle draw) {
  if (binding == nullptr || !binding->draw) return false;
  const auto lock = LockRegistry();
  if (context.value == 0) return binding->context->system == context.system;
  return FindContext(context) != binding->context || FindDrawable(draw) != binding->draw;
}

bool OtherThreadsHaveContexts() {
  const auto lock = LockRegistry();
  return Lasting<Registry>().bound_threads > (CurrentContext() != nullptr ? 1 : 0);
}

bool DrawableExists(Handle drawable) {
  const auto lock = LockRegistry();
  const std::shared_ptr<Drawable> found = FindDrawable(drawable);
  return found && found->Exists();
}

void WhileReadingFrom(Handle drawable, bool may_rebind, const std::function<void()>& read) {
  if (binding == nullptr || !binding->draw || !binding->read) return;
  auto lock = LockRegistry();
  const std::shared_ptr<Drawable> wanted = FindDrawable(drawable);
  if (!wanted) return;
  if (wanted == binding->read) {
    lock.unlock();
    return read();
  }
  const Drawable* const partner = may_rebind ? PartnerForReading(*wanted) : nullptr;
  if (partner == nullptr) return;
  const Surface surface = wanted->surface;
  const Handle borrowed = partner->surface.handle, own_draw = binding->draw->surface.handle,
               own_read = binding->read->surface.handle;
  lock.unlock();
  if (!surface.bind(surface.display, borrowed, drawable)) return;
  read();
  surface.bind(surface.display, own_draw, own_read);
}

void RecordCreateContext(void* display, Handle context, Handle share,
                         const ContextRequest& request) {
  const auto lock = LockRegistry();
  const uint32_t shared = NumberOf(FindContext(share));
  Introduce(*AddContext(display, context, request), shared);
}

void RecordCreateDrawable(const Surface& surface) {
  const auto lock = LockRegistry();
  Lasting<Drawables>().Declare(surface);
  Lasting<Drawables>().NoteGone();
}

void RecordMakeCurrent(Handle context, const Surface& draw, const Surface& read) {
  Binding& bound = OwnBinding();
  const auto lock = LockRegistry();
  // Releasing one window system's context leaves another's current.
  if (context.value == 0 && bound.context && bound.context->system != context.system) return;
  auto& drawables = Lasting<Drawables>();
  CountBinding(-1);
  bound = {};
  current_context = nullptr;
  if (context.value != 0) {
    const std::shared_ptr<Context> known = FindContext(context);
    bound.context = known ? known : AddContext(draw.display, context, {});
    current_context = bound.context.get();
    bound.draw = drawables.FindOrAddForDrawing(draw, bound.context->number);
    bound.read = drawables.FindOrAdd(read);
    ArraysChanged();
  }
  CountBinding(+1);
  AppendMakeCurrent(context.system);
  if (bound.draw) {
    drawables.DestroyDeadWindows(draw.display);
    frame_is_new |= bound.draw->AsCanvas().turn != nullptr || bound.draw->config.lacked != nullptr;
  }
  drawables.NoteGone();
}

void RecordDestroyContext(Handle context) {
  const auto lock = LockRegistry();
  const auto entry = Lasting<Registry>().contexts.extract(context);
  if (entry) AppendDestroyContext(*entry.mapped());
}

void RecordDestroyDrawable(Handle drawable) {
  const auto lock = LockRegistry();
  Lasting<Drawables>().Destroy(drawable);
  Lasting<Drawables>().NoteGone();
}

void RecordCloseDisplay(System system, void* display) {
  const auto lock = LockRegistry();
  Lasting<Drawables>().DestroyAllOf(system, display);
  Lasting<Drawables>().NoteGone();
  if (Settings().as_format_1) return;
  // By number, since addresses differ from run to run. One that is current stays, as programs make
  // calls in it to their very end.
  std::map<uint32_t, std::shared_ptr<Context>> closed;
  std::erase_if(Lasting<Registry>().contexts, [&](const auto& entry) {
    const std::shared_ptr<Context>& context = entry.second;
    const bool is_current = context.use_count() > 1;
    if (context->system != system || context->display != display || is_current) return false;
    closed[context->number] = context;
    return true;
  });
  for (const auto& [number, context] : closed) AppendDestroyContext(*context);
}

void RecordInFreshContext(const std::function<void()>& record) {
  const auto lock = LockRegistry();
  Context fresh;
  fresh.system = binding->context->system;
  Introduce(fresh, 0);
  AppendBinding(fresh.system, fresh.number);
  record();
  AppendBinding(fresh.system, binding->context->number);
  AppendDestroyContext(fresh);
}

void IntroduceInheritedContext() {
  const auto lock = LockRegistry();
  if (binding->context->number == 0) AppendMakeCurrent(binding->context->system);
}

void BeforeFirstDraw() {
  if (IsInsideCall() || CurrentContext() == nullptr) return;
  const InsideCall inside;
  MeasureWindows();
  TakePixmapFromX();
}

void BeforeViewport(GLint x, GLint y, GLsizei width, GLsizei height) {
  const std::optional<Canvas> canvas = IsInsideCall() ? std::nullopt : CurrentCanvas();
  if (!canvas || canvas->turn != nullptr) return;
  if (x == 0 && y == 0 && canvas->size == Size{width, height}) return;
  if (frame_is_new || binding->viewport_measurements++ < kViewportMeasurementsPerFrame) {
    const InsideCall inside;
    MeasureWindows();
  }
}

}  // namespace gltape::capture
