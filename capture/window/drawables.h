// The drawables that exist, and their notes on the tape. contexts.cc holds their lock.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "capture/window/contexts.h"

namespace gltape::capture {

struct Drawable {
  // Notes its size on the tape if that is new, and its config if the drawable is.
  void Measure(bool is_drawn_on);
  bool Exists() const { return surface.measure && surface.measure(); }
  Canvas AsCanvas();

  Surface surface;
  bool is_declared = false;  // A call of its window system made it.
  uint64_t order = 0;
  uint32_t number = 0;  // On the tape.
  Size size;
  Config config;
  uint32_t last_context = 0;  // The number of the one that drew on it.
  int bindings = 0;           // How often it is current, for drawing or for reading.
  bool lack_is_named = false;
  PixmapTurn turn;
};

class Drawables {
 public:
  using Pointer = std::shared_ptr<Drawable>;

  Pointer Find(Handle handle) const;
  void Declare(const Surface& surface);
  // For a surface that the driver has just made current; null for none.
  Pointer FindOrAdd(const Surface& surface);
  // The same, but an X id whose buffers have changed has become another drawable.
  Pointer FindOrAddForDrawing(const Surface& surface, uint32_t context);

  void Destroy(Handle handle);
  void DestroyAllOf(System system, void* display);
  // Nothing tells us when a program destroys an X window, so we ask the server now and then.
  void DestroyDeadWindows(void* display);
  // Tells the tape of the destroyed ones that are no longer current.
  void NoteGone();

  uint32_t NextNumber() { return ++last_number_; }
  void ForgetNumbers();

 private:
  Pointer Add(const Surface& surface);

  std::map<Handle, Pointer> live_;
  std::vector<Pointer> destroyed_;
  uint64_t last_order_ = 0;
  uint32_t last_number_ = 0;
  size_t survivors_ = 0, newcomers_ = 0;  // At and since the last search for dead windows.
};

}  // namespace gltape::capture
