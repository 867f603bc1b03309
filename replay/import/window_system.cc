#include "replay/import/window_system.h"

#include <algorithm>

namespace gltape::apitrace {
namespace {

// As many as the player takes. A drawable may have two handles.
constexpr size_t kMaxContexts = 1024, kMaxDrawableHandles = 8192, kMaxConfigs = 65536;

// The call of `api` in the family that starts with the GLX call `first`.
CallId CallOf(Api api, CallId first) {
  return static_cast<CallId>(static_cast<int>(first) + static_cast<int>(api));
}

}  // namespace

// OSMesa has no swap, so that family is one short.
CallId SwapOf(Api api) {
  return api == Api::kWgl ? CallId::kWglSwapBuffers : CallOf(api, CallId::kGlXSwapBuffers);
}

const WindowSystem::Binding& WindowSystem::current() const {
  static const Binding none;
  const auto found = bindings_.find(tape_.thread());
  return found != bindings_.end() ? found->second : none;
}

Config& WindowSystem::ConfigOf(Handle config) {
  CheckLimit(configs_.size() < kMaxConfigs, "65,536 configs");
  return configs_[config];
}

std::shared_ptr<Context> WindowSystem::FindContext(Handle context) const {
  const auto found = contexts_.find(context);
  return found != contexts_.end() ? found->second : nullptr;
}

const Context* WindowSystem::FindOnTape(uint32_t share_group) const {
  for (const auto& [handle, context] : contexts_) {
    if (context->is_on_tape && context->share_group == share_group) return context.get();
  }
  return nullptr;
}

void WindowSystem::CreateContext(Handle context, const Config& config, uint64_t share) {
  if (context.second == 0) return;
  DestroyContext(context);
  CheckLimit(contexts_.size() < kMaxContexts, "1,024 contexts");
  const std::shared_ptr<Context> shared = FindContext({context.first, share});
  const auto made = contexts_[context] = std::make_shared<Context>(budget_);
  made->api = context.first;
  made->number = ++last_context_;
  made->share_group = shared ? shared->share_group : made->number;
  made->config = config;
  if (shared) MakeDue(shared);
  // A tape says at creation what a context shares, and WGL may say so only later.
  if (shared || context.first != Api::kWgl) MakeDue(made);
}

bool WindowSystem::Share(Handle first, Handle second) {
  const std::shared_ptr<Context> a = FindContext(first), b = FindContext(second);
  if (!a || !b) return false;
  uint32_t kept = a->share_group, joined = b->share_group;
  if (FindOnTape(joined) != nullptr) std::swap(kept, joined);
  if (kept != joined && FindOnTape(joined) != nullptr) return false;
  for (const auto& [handle, context] : contexts_) {
    if (context->share_group == joined) context->share_group = kept;
  }
  MakeDue(a);
  MakeDue(b);
  return true;
}

void WindowSystem::DestroyContext(Handle context) {
  const std::shared_ptr<Context> gone = FindContext(context);
  if (!gone) return;
  // In GLX and EGL it would live on while it is current.
  if (gone->api == Api::kWgl && current().context == gone) MakeCurrent({Api::kWgl, 0}, 0, 0);
  if (!due_contexts_.empty()) Release();
  if (gone->is_on_tape) {
    tape_.Add(MakeCall(CallOf(gone->api, CallId::kGlXDestroyContext), gone->number));
    Release();  // Or the next contexts would be made while this one lives.
  }
  contexts_.erase(context);
}

void WindowSystem::MakeCurrent(Handle context, uint64_t draw, uint64_t read) {
  const Api api = context.first;
  const CallId id = CallOf(api, CallId::kGlXMakeCurrent);
  if (context.second == 0) {
    // Releasing one window system's context leaves another's current.
    if (current().context && current().context->api != api) return;
    bindings_.erase(tape_.thread());
    return tape_.Add(MakeCall(id, 0, 0, 0));
  }
  if (!FindContext(context)) CreateContext(context, {}, 0);
  const std::shared_ptr<Context> bound = FindContext(context);
  const std::shared_ptr<Drawable> drawn = Bind({api, draw}, *bound);
  const std::shared_ptr<Drawable> source = read == draw ? drawn : Bind({api, read}, *bound);
  if (drawn != bound->last_drawable) bound->viewports.LeaveDrawable();
  if (drawn) bound->last_drawable = drawn;
  MakeDue(bound);
  // A thread that ended may have left it current.
  std::erase_if(bindings_, [&](const auto& other) { return other.second.context == bound; });
  CheckLimit(bindings_.size() < kMaxContexts, "1,024 contexts");
  bindings_[tape_.thread()] = {bound, drawn, source};
  has_bound_context_ = true;
  tape_.Add(MakeCall(id, bound->number, drawn ? drawn->number : 0, source ? source->number : 0));
}

std::shared_ptr<Drawable> WindowSystem::Bind(Handle drawable, Context& context) {
  if (drawable.second == 0) return nullptr;
  std::shared_ptr<Drawable> bound;
  if (const auto found = drawables_.find(drawable); found != drawables_.end()) {
    bound = found->second;
  } else if (drawable.first == Api::kWgl && newest_window_) {
    // Windows gives out many device contexts for one window, and only one got its pixel format.
    const std::shared_ptr<Drawable>& last = context.last_drawable;
    bound = last && last->is_window && !last->is_gone ? last : newest_window_;
  } else {
    CheckLimit(drawables_.size() < kMaxDrawableHandles, "8,192 handles of drawables");
    bound = drawables_[drawable] = std::make_shared<Drawable>();
  }
  if (bound->number == 0) {
    bound->number = ++last_drawable_;
    if (!bound->config) bound->config = context.config;
    if (bound->is_window && window_size_) bound->size.Fix(*window_size_);
  }
  MakeDue(bound);
  return bound;
}

Drawable& WindowSystem::CreateDrawable(Handle drawable, const Config& config, bool is_window) {
  DestroyDrawable(drawable);
  CheckLimit(drawables_.size() < kMaxDrawableHandles, "8,192 handles of drawables");
  const auto made = drawables_[drawable] = std::make_shared<Drawable>();
  made->is_window = is_window;
  made->config = config;
  if (is_window) newest_window_ = made;
  return *made;
}

void WindowSystem::AddAlias(Handle drawable, uint64_t alias) {
  const auto found = drawables_.find(drawable);
  if (found == drawables_.end()) return;
  CheckLimit(drawables_.size() < kMaxDrawableHandles, "8,192 handles of drawables");
  drawables_[{drawable.first, alias}] = found->second;
}

Drawable* WindowSystem::FindDrawable(Handle drawable) {
  const auto found = drawables_.find(drawable);
  return found != drawables_.end() ? found->second.get() : nullptr;
}

void WindowSystem::DestroyDrawable(Handle drawable) {
  const auto found = drawables_.find(drawable);
  if (found == drawables_.end()) return;
  const std::shared_ptr<Drawable> gone = found->second;
  if (gone->number != 0) {
    tape_.Add(MakeCall(CallId::kNoteDrawableGone, gone->number));
    Release();
  }
  gone->is_gone = true;
  if (newest_window_ == gone) newest_window_ = nullptr;
  std::erase_if(drawables_, [&](const auto& other) { return other.second == gone; });
}

void WindowSystem::Swap(Handle drawable, Call swap) {
  Drawable* swapped = FindDrawable(drawable);
  if (swapped == nullptr && drawable.first == Api::kWgl) swapped = current().draw.get();
  if (swapped == nullptr || swapped->number == 0) return;  // Nothing was ever drawn to it.
  swap.arguments[0].bits = swapped->number;
  tape_.Add(swap);
  EndFrame(*swapped);
}

// A swap stands for it. A frame shows a framebuffer object only where the context has no drawable.
void WindowSystem::TerminateFrame() {
  const auto& [context, draw, read] = current();
  if (!context) return;
  const CallId swap = SwapOf(context->api), bind = CallOf(context->api, CallId::kGlXMakeCurrent);
  if (draw && context->draw_framebuffer == 0) {
    tape_.Add(MakeCall(swap, draw->number));
    return EndFrame(*draw);
  }
  if (draw) tape_.Add(MakeCall(bind, context->number, 0, 0));
  tape_.Add(MakeCall(swap, 0));
  if (draw) tape_.Add(MakeCall(bind, context->number, draw->number, read ? read->number : 0));
  Release();
}

void WindowSystem::Flush() {
  Drawable* const drawable = current().draw.get();
  if (drawable != nullptr && !drawable->config->Decide().double_buffered) EndFrame(*drawable);
}

void WindowSystem::EndFrame(Drawable& drawable) {
  if (current().draw.get() == &drawable) current().context->viewports.Settle(drawable.size);
  drawable.size.EndFrame();
  has_guessed_size_ |= !drawable.size.is_known();
  Release();
}

void WindowSystem::Finish() {
  for (const auto& [thread, binding] : bindings_) {
    if (binding.draw) binding.context->viewports.Settle(binding.draw->size);
  }
  Release();
}

void WindowSystem::MakeDue(const std::shared_ptr<Context>& context) {
  if (!std::exchange(context->is_due, true)) due_contexts_.push_back(context);
}

void WindowSystem::MakeDue(const std::shared_ptr<Drawable>& drawable) {
  if (!std::exchange(drawable->is_due, true)) due_drawables_.push_back(drawable);
}

void WindowSystem::Release() {
  for (const std::shared_ptr<Context>& context : std::exchange(due_contexts_, {})) {
    const Context* const share = FindOnTape(context->share_group);
    tape_.AddFirst(MakeCall(CallOf(context->api, CallId::kGlXCreateContext), context->number,
                            share != nullptr ? share->number : 0));
    context->is_on_tape = true;
  }
  for (const std::shared_ptr<Drawable>& drawable : std::exchange(due_drawables_, {})) {
    drawable->is_due = false;
    if (!drawable->is_gone) Note(*drawable);
  }
  // What is current can change its size with no further call to the window system.
  for (const auto& [thread, binding] : bindings_) {
    if (binding.draw) MakeDue(binding.draw);
  }
  tape_.Release();
}

void WindowSystem::Note(Drawable& drawable) {
  if (drawable.size.is_known()) last_size_ = drawable.size.get();
  const Size size =
      drawable.size.is_known() ? last_size_ : drawable.noted_size.value_or(last_size_);
  if (std::exchange(drawable.noted_size, size) == size) return;
  const Config::Buffers buffers = drawable.config->Decide();
  tape_.AddFirst(MakeCall(CallId::kNoteDrawable, drawable.number, size.width, size.height,
                          buffers.red, buffers.green, buffers.blue, buffers.alpha, buffers.index,
                          buffers.depth, buffers.stencil, buffers.accum, buffers.samples,
                          buffers.double_buffered));
}

}  // namespace gltape::apitrace
