// Memory that is handed out in a line and taken back all at once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace gltape::raster {

class Arena {
 public:
  // Uninitialised, and aligned to a cache line.
  template <typename T>
  T* Allocate(size_t count = 1) {
    static_assert(std::is_trivially_destructible_v<T>);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    const size_t lines = (count * sizeof(T) + sizeof(Line) - 1) / sizeof(Line);
    if (lines > free_.size()) Grow(lines);
    Line* const start = free_.data();
    free_ = free_.subspan(lines);
    return reinterpret_cast<T*>(start);
  }

  template <typename T>
  std::span<T> Copy(std::span<const T> values) {
    T* const copy = Allocate<T>(values.size());
    std::uninitialized_copy(values.begin(), values.end(), copy);
    return {copy, values.size()};
  }

  // Keeps, for the next round, the pages of the usual size that this one used.
  void Reset() {
    large_.clear();
    pages_.resize(pages_used_);
    pages_used_ = 0;
    free_ = {};
  }

 private:
  struct alignas(64) Line {
    std::byte bytes[64];
  };
  static constexpr size_t kPageLines = 4096;

  void Grow(size_t lines) {
    if (lines > kPageLines) {
      free_ = {large_.emplace_back(std::make_unique_for_overwrite<Line[]>(lines)).get(), lines};
      return;
    }
    if (pages_used_ == pages_.size()) {
      pages_.push_back(std::make_unique_for_overwrite<Line[]>(kPageLines));
    }
    free_ = {pages_[pages_used_++].get(), kPageLines};
  }

  std::vector<std::unique_ptr<Line[]>> pages_, large_;
  size_t pages_used_ = 0;
  std::span<Line> free_;
};

}  // namespace gltape::raster
