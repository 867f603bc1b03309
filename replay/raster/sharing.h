// Copy on write, between threads.
#pragma once

#include <memory>

namespace gltape::raster {

// Whether the object may be changed in place. use_count() alone does not order that change after
// another thread's last read; taking and dropping a reference does.
template <typename T>
bool IsSoleOwner(const std::shared_ptr<T>& pointer) {
  if (pointer.use_count() != 1) return false;
  std::shared_ptr<T>(pointer).reset();
  return true;
}

}  // namespace gltape::raster
