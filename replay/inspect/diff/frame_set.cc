#include "replay/inspect/diff/frame_set.h"

#include <algorithm>

namespace gltape::inspect {

void FrameSet::Add(uint64_t frame) {
  if (empty() || frame > last() + 1) spans_.push_back({frame, frame});
  spans_.back().last = frame;
}

bool FrameSet::Contains(uint64_t frame) const {
  const auto span = std::ranges::lower_bound(spans_, frame, {}, &Range::Span::last);
  return span != spans_.end() && span->first <= frame;
}

bool FrameSet::Meets(const Range& range) const {
  return std::ranges::any_of(spans_, [&range](const Range::Span& span) {
    return range.NextFrom(span.first).value_or(Range::kNoEnd) <= span.last;
  });
}

std::string FrameSet::Text() const {
  std::string text;
  for (const Range::Span& span : spans_) {
    text += (text.empty() ? "" : ",") + std::to_string(span.first);
    if (span.last != span.first) text += '-' + std::to_string(span.last);
  }
  return text;
}

}  // namespace gltape::inspect
