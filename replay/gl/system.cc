#include "replay/gl/system.h"

#include "replay/gl/context.h"

namespace gltape::gl {

raster::Device& System::device() {
  if (device_.TakeOverflow()) Report(Shortfall::kLimit, "the tiles that one draw touches");
  if (active_ == nullptr) return device_;
  active_->dirty |= kTarget;  // The caller is likely to swap or resize a drawable.
  return active_->device();
}

bool System::Reserve(Reservation& reservation, uint64_t bytes) {
  const uint64_t others = memory_used_ - reservation.bytes_;
  if (bytes > limits_.memory - others) return false;
  memory_used_ += bytes - reservation.bytes_;
  reservation.used_ = &memory_used_;
  reservation.bytes_ = bytes;
  return true;
}

void System::Report(Shortfall shortfall, std::string_view name) {
  ++shortfalls_[{shortfall, std::string(name)}];
}

}  // namespace gltape::gl
