// Memory that apitrace gives in one call, and that a tape has with a later one.
#pragma once

#include <string>
#include <string_view>

#include "common/base/text.h"
#include "replay/import/limits.h"

namespace gltape::apitrace {

// What all contexts of a trace share.
class MemoryBudget {
 public:
  explicit MemoryBudget(const Limits& limits)
      : room_(limits.kept_bytes), reuse_(limits.free_reuse), ratio_(limits.reuse_ratio) {}

  void Keep(uint64_t size) {
    CheckLimit(size + kOverhead <= room_, "the memory of vertex arrays and mapped buffers");
    room_ -= size + kOverhead;
    reuse_ += size * ratio_;
  }
  void Free(uint64_t size) { room_ += size + kOverhead; }
  // A few bytes of a trace can have a large array copied once more.
  void Use(uint64_t size) {
    CheckLimit(size <= reuse_, "how often a vertex array may be drawn");
    reuse_ -= size;
  }

 private:
  static constexpr uint64_t kOverhead = 128;

  uint64_t room_, reuse_, ratio_;
};

class KeptBytes {
 public:
  KeptBytes(MemoryBudget& budget, std::string_view bytes) : budget_(budget) {
    budget.Keep(bytes.size());
    bytes_ = bytes;
  }
  KeptBytes(const KeptBytes&) = delete;
  ~KeptBytes() { budget_.Free(bytes_.size()); }

  Bytes get() const { return AsBytes(bytes_); }

 private:
  MemoryBudget& budget_;
  std::string bytes_;
};

}  // namespace gltape::apitrace
