// Lights the reference's draws as Mesa does where its materials have stopped following the colour.
#pragma once

#include <optional>

#include "replay/gl/context.h"
#include "replay/inspect/verify/departures.h"

namespace gltape::inspect {

// Mesa copies the colour to the materials that follow it only when it sees the colour change, and
// lights with those copies unless the colour comes with each vertex. MaterialDoubts allows for any
// answer that this can give. A picture needs the very values, so this follows the two plain ways in
// which the copies go stale, and no others.
class StaleMaterials {
 public:
  // A command that has just run.
  struct Command {
    gl::AttributeSet sets = 0;  // By glColor or glMaterial.
    GLbitfield popped = 0;      // The groups that glPopAttrib restored.
    bool flushes = false;       // It changes state, so Mesa draws the vertices that wait.
    bool is_primitive = false;  // As glRect is, whose vertices then wait.
  };

  void Follow(const gl::Context& gl, const Command& command);
  // As gl::Observer::HoldMaterials.
  gl::AttributeSet Hold(const gl::Context& gl, bool has_colors, raster::Attributes& constants);
  // The fault with which something has been drawn, if any.
  std::optional<Departure> drawn_with() const { return drawn_with_; }

 private:
  void Flush(const gl::Context& gl);

  gl::Attributes values_{};       // Of the two sets of materials below.
  gl::AttributeSet waiting_ = 0;  // Set by glMaterial, and still in Mesa's own vertex.
  gl::AttributeSet stale_ = 0;
  gl::AttributeSet tracked_ = 0;
  gl::Vec4 color_ = {1, 1, 1, 1};       // Before the command.
  gl::Vec4 seen_color_ = {1, 1, 1, 1};  // When Mesa last looked.
  bool has_vertices_ = false, color_varies_ = false;
  Departure fault_{};
  std::optional<Departure> drawn_with_;
};

}  // namespace gltape::inspect
