// Values by id, within a budget of bytes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <utility>

namespace gltape {

// Two generations: when the young one has half the budget, the old one is dropped, but for what was
// found in it since. So it forgets roughly what was used least recently, at no cost to a hit.
template <typename T>
class BoundedCache {
 public:
  explicit BoundedCache(size_t budget) : budget_(budget) {}

  // Null if absent. What either function returns lasts until the next call of either.
  T* Find(uint64_t id) {
    if (const auto found = young_.find(id); found != young_.end()) return &found->second.value;
    auto node = old_.extract(id);
    return node ? &Insert(id, std::move(node.mapped().value), node.mapped().size) : nullptr;
  }

  T& Insert(uint64_t id, T value, size_t size) {
    constexpr size_t kOverhead = sizeof(Item) + 48;
    if (young_size_ + size > budget_ / 2) {
      old_ = std::exchange(young_, {});
      young_size_ = 0;
    }
    young_size_ += size + kOverhead;
    return young_.insert_or_assign(id, Item{std::move(value), size}).first->second.value;
  }

 private:
  struct Item {
    T value;
    size_t size;
  };

  size_t budget_;
  size_t young_size_ = 0;
  std::unordered_map<uint64_t, Item> young_, old_;
};

}  // namespace gltape
