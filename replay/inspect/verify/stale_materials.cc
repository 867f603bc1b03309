#include "replay/inspect/verify/stale_materials.h"

#include <utility>

namespace gltape::inspect {

void StaleMaterials::Follow(const gl::Context& gl, const Command& command) {
  const gl::Attributes& current = gl.assembly.current();
  const gl::Vec4 color_before = std::exchange(color_, current[raster::kColor]);
  const gl::AttributeSet before = std::exchange(tracked_, gl::TrackedMaterials(gl.lighting));
  if (gl.assembly.inside_begin() || command.is_primitive) {
    if (!has_vertices_) Flush(gl);
    has_vertices_ = true;
  } else if (command.flushes && has_vertices_) {
    has_vertices_ = color_varies_ = false;
    waiting_ = 0;
  }
  color_varies_ |= has_vertices_ && (command.sets & gl::Only(raster::kColor)) != 0;

  const gl::AttributeSet materials = command.sets & gl::kMaterials & ~tracked_;
  gl::ForEach(materials, [&](int i) { values_[i] = current[i]; });
  waiting_ |= materials;

  if (tracked_ != before || (command.popped & GL_LIGHTING_BIT) != 0) {
    stale_ = 0;
    seen_color_ = color_;
  } else if ((command.popped & GL_CURRENT_BIT) != 0 && tracked_ != 0) {
    const gl::AttributeSet fresh =
        SameBits(seen_color_, color_before) ? tracked_ & ~stale_ : tracked_;
    gl::ForEach(fresh, [&](int i) { values_[i] = color_before; });
    stale_ = tracked_;
    seen_color_ = color_;
    fault_ = Departure::kPoppedColor;
  }
}

// Mesa empties its own vertex into the state: first the materials, and then a colour that is new.
void StaleMaterials::Flush(const gl::Context& gl) {
  if (const gl::AttributeSet overriding = std::exchange(waiting_, 0) & tracked_) {
    stale_ |= overriding;
    fault_ = Departure::kMaterialBeforeTracking;
  }
  const gl::Vec4 color = gl.assembly.current()[raster::kColor];
  if (!SameBits(std::exchange(seen_color_, color), color)) stale_ = 0;
}

gl::AttributeSet StaleMaterials::Hold(const gl::Context& gl, bool has_colors,
                                      raster::Attributes& constants) {
  Flush(gl);
  if (!gl.lighting.enabled || has_colors || color_varies_) return 0;
  gl::ForEach(stale_, [&](int i) {
    constants[i] = values_[i];
    if (!SameBits(values_[i], constants[raster::kColor])) drawn_with_ = fault_;
  });
  return stale_;
}

}  // namespace gltape::inspect
