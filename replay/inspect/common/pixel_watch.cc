#include "replay/inspect/common/pixel_watch.h"

#include "replay/gl/context.h"

namespace gltape::inspect {

void PixelWatch::Start(gl::System& system) {
  system.device().SetProbe(&probe_);
  is_started_ = true;
}

void PixelWatch::AfterCommand(gl::Context& gl, const gl::Origin& origin) {
  if (!gl.assembly.inside_begin()) {
    begin_.reset();
  } else if (!begin_) {
    begin_ = origin;
  }
  if (!probe_.fragments.empty()) Report(gl, origin, nullptr, nullptr);
}

void PixelWatch::BeforeDraw(gl::Context& /*gl*/, const raster::Mesh& /*mesh*/,
                            const raster::Attributes& /*constants*/) {}

void PixelWatch::AfterDraw(gl::Context& gl, const raster::Mesh& mesh,
                           const raster::Attributes& constants) {
  if (is_started_)
    Report(gl, begin_.value_or(gl::Origin{gl.call, gl.lists.compiled_at}), &mesh, &constants);
}

void PixelWatch::Report(gl::Context& gl, const gl::Origin& origin, const raster::Mesh* mesh,
                        const raster::Attributes* constants) {
  if (std::exchange(call_, origin.call) != origin.call) repeats_.clear();
  const uint64_t compiled_at = origin.compiled_at.value_or(DrawId::kNotCompiled);
  const DrawId id{origin.call, compiled_at, repeats_[compiled_at]++};
  const std::vector<raster::Fragment> fragments = std::exchange(probe_.fragments, {});
  is_done_ = is_done_ || !OnDraw(gl, {id, fragments, mesh, constants, begin_.has_value()});
}

}  // namespace gltape::inspect
