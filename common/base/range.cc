#include "common/base/range.h"

#include <algorithm>
#include <charconv>

namespace gltape {
namespace {

std::optional<uint64_t> ParseNumber(std::string_view text) {
  uint64_t number = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || stop != end || number == Range::kNoEnd) return std::nullopt;
  return number;
}

}  // namespace

Range Range::All() {
  Range range;
  range.spans_ = {{0, kNoEnd}};
  return range;
}

std::optional<Range> Range::Parse(std::string_view text) {
  Range range;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find(',', start), text.size());
    if (!range.AddItem(text.substr(start, end - start))) return std::nullopt;
    start = end + 1;
  }
  range.Merge();
  return range;
}

bool Range::AddItem(std::string_view item) {
  if (item == "last") return names_last_ = true;
  const size_t dash = item.find('-');
  const std::optional<uint64_t> first = ParseNumber(item.substr(0, dash));
  std::optional<uint64_t> last = first;
  if (dash != std::string_view::npos) {
    const std::string_view end = item.substr(dash + 1);
    last = end.empty() || end == "last" ? kNoEnd : ParseNumber(end);
  }
  if (!first || !last || *first > *last) return false;
  spans_.push_back({*first, *last});
  return true;
}

void Range::Merge() {
  std::ranges::sort(spans_, {}, &Span::first);
  std::vector<Span> merged;
  for (const Span& span : spans_) {
    if (merged.empty() || span.first > merged.back().last) merged.push_back(span);
    merged.back().last = std::max(merged.back().last, span.last);
  }
  spans_ = std::move(merged);
}

void Range::Add(Span span) {
  if (empty() || (span.first > last() && span.first - last() > 1)) spans_.push_back(span);
  spans_.back().last = std::max(last(), span.last);
}

Range Range::Within(uint64_t count) const {
  Range range;
  for (const Span& span : spans_) {
    if (span.first < count) range.Add({span.first, std::min(span.last, count - 1)});
  }
  if (names_last_ && count > 0) range.Add(count - 1);
  return range;
}

Range Range::Intersection(const Range& other) const {
  Range common;
  for (const Span& span : spans_) {
    auto next = std::ranges::lower_bound(other.spans_, span.first, {}, &Span::last);
    for (; next != other.spans_.end() && next->first <= span.last; ++next) {
      common.Add({std::max(span.first, next->first), std::min(span.last, next->last)});
    }
  }
  return common;
}

Range Range::Union(const Range& other) const {
  std::vector<Span> spans;
  std::ranges::merge(spans_, other.spans_, std::back_inserter(spans), {}, &Span::first,
                     &Span::first);
  Range both;
  for (const Span& span : spans) both.Add(span);
  return both;
}

std::string Range::Text() const {
  std::string text;
  for (const Span& span : spans_) {
    text += (text.empty() ? "" : ",") + std::to_string(span.first);
    if (span.last != span.first) text += '-';
    if (span.last != span.first && span.last != kNoEnd) text += std::to_string(span.last);
  }
  return text;
}

bool Range::Contains(uint64_t number) const { return NextFrom(number) == number; }

std::optional<uint64_t> Range::NextFrom(uint64_t number) const {
  const auto span = std::ranges::lower_bound(spans_, number, {}, &Span::last);
  return span != spans_.end() ? std::optional(std::max(span->first, number)) : std::nullopt;
}

}  // namespace gltape
