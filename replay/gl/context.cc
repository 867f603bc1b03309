#include "replay/gl/context.h"

#include <utility>

#include "replay/gl/geometry/draw.h"

namespace gltape::gl {

Context::Context(System& owner, std::shared_ptr<ShareGroup> group)
    : system(owner), shared(group ? std::move(group) : std::make_shared<ShareGroup>()) {}

Context::~Context() {
  if (!is_active()) return;
  device();
  system.active_ = nullptr;
}

void Context::Fail(GLenum code) {
  if (error == GL_NO_ERROR) error = code;
  ++error_count;
}

void Context::FailForLack(GLenum code, std::string_view feature) {
  Fail(code);
  Lack(feature);
  ++later_count;
}

bool Context::Reserve(Reservation& reservation, uint64_t bytes) {
  if (system.Reserve(reservation, bytes)) return true;
  system.Report(Shortfall::kLimit, "memory");
  return Fail(GL_OUT_OF_MEMORY, false);
}

bool Context::Spend(uint64_t amount) {
  constexpr uint64_t kBlocksPerCommand = 16;
  const uint64_t limit = system.limits().work_per_call;
  const uint64_t painted = system.device_.PaintedBlocks() / kBlocksPerCommand;
  const uint64_t painting = painted - std::exchange(painted_, painted);
  if (lists.depth == 0) work = 0;
  if (work > limit) return false;
  work += std::min(amount, limit + 1) + (lists.depth == 0 ? 0 : painting);
  if (work > limit) system.Report(Shortfall::kLimit, "work per call");
  return work <= limit;
}

void Context::Activate() {
  if (system.active_ != nullptr) system.active_->DrawPending();
  system.active_ = this;
  dirty = kEverything;
}

// Another thread's context can take the device between glBegin and glEnd. The unfinished primitive
// then stays, and glEnd prepares the device again.
void Context::DrawPending() {
  if (std::exchange(drawing_, true)) return;
  Geometry& geometry = assembly.geometry();
  if (!geometry.mesh.primitives.empty()) Draw(*this, geometry, assembly.constants());
  if (assembly.inside_begin()) {
    geometry.mesh.primitives.clear();
  } else {
    assembly.Clear();
  }
  drawing_ = false;
}

}  // namespace gltape::gl
