// The threads, contexts and drawables of a recorded program.
#pragma once

#include <cstdint>
#include <map>
#include <set>

#include "replay/player/backend.h"

namespace gltape::player {

// Limits on what may exist at once, well above real use.
inline constexpr size_t kMaxContexts = 1024;
inline constexpr size_t kMaxDrawables = 4096;
inline constexpr uint64_t kMaxDrawablePixels = uint64_t{1} << 28;  // Of all together.

// The rectangle that a partial swap shows. Nothing for any other call.
std::optional<raster::Rect> SwappedPart(const Call& call);

// Follows the window-system calls and notes, and passes on to the back end what is valid.
class WindowSystem {
 public:
  explicit WindowSystem(Backend& backend) : backend_(backend) {}

  // Returns the limit that the call would pass, or null.
  const char* Apply(const Call& call);

  const Binding& current() const { return current_; }
  uint32_t thread() const { return thread_; }
  // `drawable` if it exists, or else 0.
  uint32_t Existing(uint32_t drawable) const { return areas_.contains(drawable) ? drawable : 0; }

 private:
  struct Area {
    int samples;  // The first note settles them.
    uint64_t words = 0;
  };

  const char* CreateContext(uint32_t context, uint32_t share);
  void DestroyContext(uint32_t context);
  void MakeCurrent(Binding binding);
  void SwitchThread(uint32_t thread);
  const char* SetDrawable(const Call& note);
  void DestroyDrawable(uint32_t drawable);
  void Rebind();

  Backend& backend_;
  uint32_t thread_ = 0;
  Binding current_;
  std::map<uint32_t, Binding> others_;  // By thread, for those that have a context.
  std::set<uint32_t> contexts_;
  std::set<uint32_t> doomed_;       // Destroyed, but still current somewhere.
  std::map<uint32_t, Area> areas_;  // By drawable.
  uint64_t total_area_ = 0;
};

}  // namespace gltape::player
