#include "replay/player/window_system.h"

#include <algorithm>
#include <utility>

#include "common/calls/meaning.h"
#include "replay/gl/footprint.h"
#include "replay/gl/framebuffer/selected_buffers.h"

namespace gltape::player {

std::optional<raster::Rect> SwappedPart(const Call& call) {
  if (RoleOf(call.id) != Role::kSwap || Describe(call.id).parameters.size() == 1) {
    return std::nullopt;
  }
  const auto number = [&call](int index) { return call.arguments[index].As<int>(); };
  return gl::RectAt(number(1), number(2), number(3), number(4));
}

const char* WindowSystem::Apply(const Call& call) {
  const auto number = [&call](int index) { return call.arguments[index].As<uint32_t>(); };
  switch (FamilyOf(call.id)) {
    using enum Family;
    case kCreateContext: return CreateContext(number(0), number(1));
    case kDestroyContext: DestroyContext(number(0)); break;
    case kMakeCurrent: MakeCurrent({number(0), number(1), number(2)}); break;
    case kNoteThread: SwitchThread(number(0)); break;
    case kNoteDrawable: return SetDrawable(call);
    case kNoteDrawableGone: DestroyDrawable(number(0)); break;
    case kSwapBuffers:
      if (Existing(number(0)) != 0) backend_.Swap(number(0), SwappedPart(call));
      break;
    default: break;
  }
  return nullptr;
}

const char* WindowSystem::CreateContext(uint32_t context, uint32_t share) {
  if (context == 0 || contexts_.contains(context)) return nullptr;
  if (contexts_.size() == kMaxContexts) return "1,024 contexts";
  backend_.CreateContext(context, contexts_.contains(share) ? share : 0);
  contexts_.insert(context);
  return nullptr;
}

// As in GLX and EGL, a context lives on while it is current.
void WindowSystem::DestroyContext(uint32_t context) {
  if (!contexts_.contains(context)) return;
  const auto has_it = [context](const auto& other) { return other.second.context == context; };
  if (current_.context == context || std::ranges::any_of(others_, has_it)) {
    doomed_.insert(context);
    return;
  }
  backend_.DestroyContext(context);
  contexts_.erase(context);
  doomed_.erase(context);
}

void WindowSystem::MakeCurrent(Binding binding) {
  if (!contexts_.contains(binding.context)) binding = {};
  // A thread that ended may have left it current.
  std::erase_if(others_,
                [&](const auto& other) { return other.second.context == binding.context; });
  const uint32_t released = std::exchange(current_, binding).context;
  Rebind();
  if (doomed_.contains(released)) DestroyContext(released);
}

void WindowSystem::SwitchThread(uint32_t thread) {
  if (current_.context != 0) others_[thread_] = current_;
  const auto next = others_.extract(thread);
  thread_ = thread;
  current_ = next ? next.mapped() : Binding{};
  Rebind();
}

void WindowSystem::Rebind() {
  backend_.MakeCurrent({current_.context, Existing(current_.draw), Existing(current_.read)});
}

const char* WindowSystem::SetDrawable(const Call& note) {
  const auto number = [&note](int index) { return std::max(note.arguments[index].As<int>(), 0); };
  const auto drawable = note.arguments[0].As<uint32_t>();
  const int width = number(1), height = number(2);
  if (drawable == 0) return nullptr;
  if (std::max(width, height) > raster::kMaxSize) return "the size of a drawable";
  const bool is_new = !areas_.contains(drawable);
  if (is_new && areas_.size() == kMaxDrawables) return "4,096 drawables";
  Area& area =
      areas_.try_emplace(drawable, Area{number(11) > 1 ? raster::kSamples : 1}).first->second;
  const uint64_t words = gl::SurfaceWords(std::max(width, 1), std::max(height, 1), area.samples);
  total_area_ += words - std::exchange(area.words, words);
  if (total_area_ > kMaxDrawablePixels) return "the pixels of all drawables";
  const gl::DrawableConfig config{.red_bits = number(3),
                                  .green_bits = number(4),
                                  .blue_bits = number(5),
                                  .alpha_bits = number(6),
                                  .index_bits = number(7),
                                  .depth_bits = number(8),
                                  .stencil_bits = number(9),
                                  .accum_bits = number(10),
                                  .samples = number(11),
                                  .double_buffered = number(12) != 0};
  backend_.SetDrawable(drawable, config, width, height);
  if (is_new && (current_.draw == drawable || current_.read == drawable)) Rebind();
  return nullptr;
}

void WindowSystem::DestroyDrawable(uint32_t drawable) {
  const auto area = areas_.extract(drawable);
  if (!area) return;
  total_area_ -= area.mapped().words;
  backend_.DestroyDrawable(drawable);
}

}  // namespace gltape::player
