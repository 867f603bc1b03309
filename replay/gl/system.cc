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
  // A tape can name each constant in each call, and others look through all the names.
  constexpr size_t kMaxNames = 1024;
  std::pair key(shortfall, std::string(name));
  if (shortfall == Shortfall::kFeature && shortfalls_.size() >= kMaxNames &&
      !shortfalls_.contains(key)) {
    key.second = "other features";
  }
  ++shortfalls_[key];
}

}  // namespace gltape::gl
