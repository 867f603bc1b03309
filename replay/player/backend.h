// An OpenGL that a player can feed.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "common/tape/tape_reader.h"
#include "replay/gl/framebuffer/drawable.h"
#include "replay/raster/device.h"

namespace gltape::player {

// What a thread has made current, in the tape's numbers. 0 is none.
struct Binding {
  uint32_t context = 0, draw = 0, read = 0;
};

// How often the replay needed each call or feature that it lacks, by name.
using Missing = std::map<std::string, uint64_t>;

// The player passes only contexts and drawables that exist, and never destroys a context that is
// current. All comes from one thread.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual void CreateContext(uint32_t context, uint32_t share) = 0;
  virtual void DestroyContext(uint32_t context) = 0;
  // Makes a drawable, or gives it a new size.
  virtual void SetDrawable(uint32_t drawable, const gl::DrawableConfig& config, int width,
                           int height) = 0;
  virtual void DestroyDrawable(uint32_t drawable) = 0;
  virtual void MakeCurrent(const Binding& binding) = 0;
  // Shows the back buffer, or only a part of it.
  virtual void Swap(uint32_t drawable, const std::optional<raster::Rect>& part) = 0;

  // These three need a current context, and return false once a limit has been passed.
  virtual bool Execute(const Call& call, uint64_t number) = 0;
  virtual bool DefineGlyph(const Call& note) = 0;
  // Plays the run at which `reader` stands, or leaves it to come call by call.
  virtual bool OfferRun(TapeReader& reader) = 0;
  virtual std::string PassedLimit() const = 0;

  // What a drawable shows; for 0, what the current context draws on. It is filled in by Wait.
  virtual std::shared_ptr<const raster::Picture> TakePicture(uint32_t drawable,
                                                             bool with_image) = 0;
  virtual void Wait(const raster::Picture& picture) = 0;
  // Says that nobody asked for the frame that is being drawn.
  virtual void SetLazy(bool lazy) = 0;

  virtual void AddMissing(Missing& missing) const = 0;
};

}  // namespace gltape::player
