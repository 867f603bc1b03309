// Follows one pixel through the draws of a frame.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>

#include "replay/gl/observer.h"
#include "replay/gl/system.h"
#include "replay/raster/probe.h"

namespace gltape::inspect {

// Tells a draw from the others of a replay.
struct DrawId {
  static constexpr uint64_t kNotCompiled = UINT64_MAX;

  // The call that has the draw's arguments.
  uint64_t made_at() const { return compiled_at != kNotCompiled ? compiled_at : call; }

  uint64_t call = 0;                    // For immediate mode, the glBegin.
  uint64_t compiled_at = kNotCompiled;  // If `call` ran it from a display list.
  uint64_t repeat = 0;                  // How often `call` has run it before.

  friend bool operator==(const DrawId&, const DrawId&) = default;
};

// Make it the observer of the contexts, and start it with the frame. It must outlive them.
class PixelWatch : public gl::Observer {
 public:
  struct Draw {
    DrawId id;
    std::span<const raster::Fragment> fragments;  // At the pixel, on whichever target.
    const raster::Mesh* mesh;                     // Null for a clear or a rectangle of pixels.
    const raster::Attributes* constants;
    bool is_immediate;  // Between glBegin and glEnd.
  };

  // From the bottom left.
  PixelWatch(int x, int y) : probe_{{x, y, x + 1, y + 1}, {}} {}

  void Start(gl::System& system);
  bool is_done() const { return is_done_; }

  void AfterCommand(gl::Context& gl, const gl::Origin& origin) override;
  void BeforeDraw(gl::Context& gl, const raster::Mesh& mesh,
                  const raster::Attributes& constants) final;
  void AfterDraw(gl::Context& gl, const raster::Mesh& mesh,
                 const raster::Attributes& constants) final;

 protected:
  // For every mesh, and for whatever else touches the pixel. Returns whether to go on.
  virtual bool OnDraw(gl::Context& gl, const Draw& draw) = 0;

 private:
  void Report(gl::Context& gl, const gl::Origin& origin, const raster::Mesh* mesh,
              const raster::Attributes* constants);

  raster::Probe probe_;
  bool is_started_ = false, is_done_ = false;
  std::optional<gl::Origin> begin_;       // Of the primitive that is being given.
  uint64_t call_ = 0;                     // Of the last draw.
  std::map<uint64_t, uint64_t> repeats_;  // Within that call, by where they were compiled.
};

}  // namespace gltape::inspect
