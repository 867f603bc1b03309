// Locks that a forked child finds open, whichever of its parent's threads held them.
#pragma once

#include <pthread.h>

#include <memory>
#include <mutex>

namespace gltape::capture {

// There is one for each type.
template <typename Guarded>
std::unique_lock<std::mutex> LockOf() {
  static constinit std::mutex mutex;
  [[maybe_unused]] static const int watching_forks =
      pthread_atfork(nullptr, nullptr, [] { std::construct_at(&mutex); });
  return std::unique_lock(mutex);
}

}  // namespace gltape::capture
