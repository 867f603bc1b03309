// Frames, gathered in rising order.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/range.h"

namespace gltape::inspect {

class FrameSet {
 public:
  void Add(uint64_t frame);

  bool empty() const { return spans_.empty(); }
  uint64_t first() const { return spans_.front().first; }
  uint64_t last() const { return spans_.back().last; }
  bool Contains(uint64_t frame) const;
  bool Meets(const Range& range) const;
  // Like "3,12-119", which --frames takes.
  std::string Text() const;

 private:
  std::vector<Range::Span> spans_;
};

}  // namespace gltape::inspect
