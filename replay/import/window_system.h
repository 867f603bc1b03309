// The contexts and drawables of a trace, in the one form that a tape has for all window systems.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "replay/import/client_state.h"
#include "replay/import/config.h"
#include "replay/import/tape_output.h"
#include "replay/import/viewports.h"
#include "replay/import/window_size.h"

namespace gltape::apitrace {

// What a window system calls a context, a drawable or a config. A value of 0 is none.
using Handle = std::pair<Api, uint64_t>;

struct Drawable {
  bool is_window = true;
  std::optional<Config> config;  // Else that of the first context to draw on it.
  int pixel_format = 0;          // In WGL.
  WindowSize size;

  uint32_t number = 0;  // On the tape, from when it is first made current.
  std::optional<Size> noted_size;
  bool is_due = false, is_gone = false;
};

struct Context {
  explicit Context(MemoryBudget& budget) : client(budget) {}

  Api api{};
  uint32_t number = 0, share_group = 0;
  Config config;
  std::shared_ptr<Drawable> last_drawable;
  bool is_due = false, is_on_tape = false;

  // As much of OpenGL's state as the conversion needs.
  ClientState client;
  Viewports viewports;
  GLuint draw_framebuffer = 0;
};

// The call that swaps a whole drawable.
CallId SwapOf(Api api);

class WindowSystem {
 public:
  struct Binding {
    std::shared_ptr<Context> context;
    std::shared_ptr<Drawable> draw, read;
  };

  // Every window has `window_size`, if that is given.
  WindowSystem(TapeOutput& tape, MemoryBudget& budget, std::optional<Size> window_size)
      : tape_(tape), budget_(budget), window_size_(window_size) {}

  // Of the tape's thread.
  const Binding& current() const;

  Config& ConfigOf(Handle config);

  void CreateContext(Handle context, const Config& config, uint64_t share);
  // False if both have been in use too long for that.
  bool Share(Handle first, Handle second);
  void DestroyContext(Handle context);
  void MakeCurrent(Handle context, uint64_t draw, uint64_t read);

  // It takes the place of any that had this handle.
  Drawable& CreateDrawable(Handle drawable, const Config& config, bool is_window);
  // Makes `alias` another handle for the drawable.
  void AddAlias(Handle drawable, uint64_t alias);
  Drawable* FindDrawable(Handle drawable);
  void DestroyDrawable(Handle drawable);

  // `swap` has all its arguments but the first, which is the drawable.
  void Swap(Handle drawable, Call swap);
  // glFrameTerminatorGREMEDY: the frame ends, and its picture is what is being drawn on.
  void TerminateFrame();
  // After glFlush or glFinish.
  void Flush();
  // glXWaitGL or eglWaitGL.
  void Wait(CallId id) { tape_.Add(MakeCall(id)); }
  // After the last call.
  void Finish();

  // Writes the calls that the tape holds back, after the contexts and drawables that they need.
  void Release();

  bool has_bound_context() const { return has_bound_context_; }
  // Whether a frame ended in a drawable of whose size the trace showed nothing.
  bool has_guessed_size() const { return has_guessed_size_; }

 private:
  std::shared_ptr<Context> FindContext(Handle context) const;
  const Context* FindOnTape(uint32_t share_group) const;
  std::shared_ptr<Drawable> Bind(Handle drawable, Context& context);
  void EndFrame(Drawable& drawable);
  void MakeDue(const std::shared_ptr<Context>& context);
  void MakeDue(const std::shared_ptr<Drawable>& drawable);
  void Note(Drawable& drawable);

  TapeOutput& tape_;
  MemoryBudget& budget_;
  std::optional<Size> window_size_;

  std::map<Handle, Config> configs_;
  std::map<Handle, std::shared_ptr<Context>> contexts_;
  std::map<Handle, std::shared_ptr<Drawable>> drawables_;
  std::map<uint32_t, Binding> bindings_;  // By thread.
  std::shared_ptr<Drawable> newest_window_;
  uint32_t last_context_ = 0, last_drawable_ = 0;

  std::vector<std::shared_ptr<Context>> due_contexts_;
  std::vector<std::shared_ptr<Drawable>> due_drawables_;
  Size last_size_ = {300, 300};
  bool has_bound_context_ = false, has_guessed_size_ = false;
};

}  // namespace gltape::apitrace
