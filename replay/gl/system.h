// What all the contexts of one program have in common: the device, the memory budget, and the
// record of what could not be done.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "replay/raster/device.h"

namespace gltape::gl {

class Context;

// A tape is untrusted, so these bound what it can ask for.
struct Limits {
  // Bytes of drawables, lists, buffers, images and pending vertices.
  uint64_t memory = uint64_t{2} << 30;
  // What one call may lead to: commands, vertices, and pixels in 256s.
  uint64_t work_per_call = 100'000'000;
};

// Why the reference did less than a call asked.
enum class Shortfall : uint8_t {
  kFeature,  // It lacks the feature.
  kLimit,    // The call went past one of the Limits.
  kMemory    // The call points to memory that was not supplied.
};

// A share of the memory budget, given back on destruction from any thread.
class Reservation {
 public:
  Reservation() = default;
  Reservation(Reservation&& other) noexcept { *this = std::move(other); }
  Reservation& operator=(Reservation&& other) noexcept {
    std::swap(used_, other.used_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Reservation() {
    if (used_ != nullptr) *used_ -= bytes_;
  }

  uint64_t bytes() const { return bytes_; }

 private:
  friend class System;

  std::atomic<uint64_t>* used_ = nullptr;
  uint64_t bytes_ = 0;
};

// It must outlive its contexts and share groups. They and it are for one thread at a time.
class System {
 public:
  // How often each occurred, by name.
  using Shortfalls = std::map<std::pair<Shortfall, std::string>, uint64_t>;

  explicit System(const raster::DeviceOptions& options = {}, const Limits& limits = {})
      : limits_(limits), shortcuts_(options.shortcuts), device_(options) {}

  // The device, once it has been given every vertex that a context was holding back.
  raster::Device& device();

  // Makes `reservation` hold `bytes` in all. False, and no change, if the budget lacks them.
  bool Reserve(Reservation& reservation, uint64_t bytes);
  void Report(Shortfall shortfall, std::string_view name);

  const Shortfalls& shortfalls() const { return shortfalls_; }
  const Limits& limits() const { return limits_; }
  bool shortcuts() const { return shortcuts_; }

 private:
  friend class Context;

  Limits limits_;
  bool shortcuts_;
  Shortfalls shortfalls_;
  std::atomic<uint64_t> memory_used_ = 0;
  Context* active_ = nullptr;  // The one whose state the device holds.
  raster::Device device_;
};

}  // namespace gltape::gl
