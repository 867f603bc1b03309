#include "replay/inspect/diff/alignment.h"

#include <algorithm>
#include <unordered_map>

namespace gltape::inspect {
namespace {

constexpr size_t kMaxDistance = 512;
constexpr size_t kComparisonsPerElement = 32;
constexpr int kMaxDepth = 4;

void Append(const Gap& gap, std::vector<Gap>& gaps) {
  if (gap.a0 == gap.a1 && gap.b0 == gap.b1) return;
  if (gaps.empty() || gaps.back().a1 != gap.a0 || gaps.back().b1 != gap.b0) {
    return gaps.push_back(gap);
  }
  gaps.back().a1 = gap.a1;
  gaps.back().b1 = gap.b1;
}

// The end goes first, so that of two calls that set one thing, the one that counts is paired.
Gap Trim(Keys a, Keys b, Gap gap) {
  while (gap.a0 < gap.a1 && gap.b0 < gap.b1 && a[gap.a1 - 1] == b[gap.b1 - 1]) --gap.a1, --gap.b1;
  while (gap.a0 < gap.a1 && gap.b0 < gap.b1 && a[gap.a0] == b[gap.b0]) ++gap.a0, ++gap.b0;
  return gap;
}

// Myers' greedy algorithm. With d removals and insertions, of which i are removals, a path reaches
// `reach_[d][i]` elements into the first sequence.
class ShortestEdit {
 public:
  ShortestEdit(Keys a, Keys b, const Gap& gap)
      : a_(a.subspan(gap.a0, gap.a1 - gap.a0)), b_(b.subspan(gap.b0, gap.b1 - gap.b0)), gap_(gap) {}

  bool Find(size_t limit, std::vector<Gap>& gaps) {
    const size_t size = a_.size() + b_.size();
    if (a_.empty() || b_.empty()) {
      Append(gap_, gaps);
      return true;
    }
    size_t work = 0;
    for (size_t d = 0; d <= limit && work <= kComparisonsPerElement * size + limit * 16; ++d) {
      for (size_t i = 0; i <= d; ++i) {
        size_t x = d == 0 ? 0 : Removes(d, i) ? Reach(d - 1, i - 1) + 1 : Reach(d - 1, i);
        size_t y = x + d - 2 * i;
        for (++work; x < a_.size() && y < b_.size() && a_[x] == b_[y]; ++work) ++x, ++y;
        reach_.push_back(x);
        if (x != a_.size() || y != b_.size()) continue;
        Retrace(d, i, gaps);
        return true;
      }
    }
    return false;
  }

 private:
  size_t Reach(size_t d, size_t i) const { return reach_[d * (d + 1) / 2 + i]; }
  bool Removes(size_t d, size_t i) const {
    return i == d || (i != 0 && Reach(d - 1, i - 1) >= Reach(d - 1, i));
  }

  void Retrace(size_t d, size_t i, std::vector<Gap>& gaps) const {
    std::vector<Gap> backwards;
    for (; d > 0; --d) {
      const size_t removed = Removes(d, i) ? 1 : 0;
      i -= removed;
      const size_t x = gap_.a0 + Reach(d - 1, i), y = gap_.b0 + Reach(d - 1, i) + d - 1 - 2 * i;
      backwards.push_back({x, x + removed, y, y + 1 - removed});
    }
    std::for_each(backwards.rbegin(), backwards.rend(), [&](Gap gap) { Append(gap, gaps); });
  }

  Keys a_, b_;
  Gap gap_;
  std::vector<size_t> reach_;
};

using Match = std::pair<size_t, size_t>;

// The elements that each side has once, in the order of the first.
std::vector<Match> UniqueMatches(Keys a, Keys b, const Gap& gap) {
  struct Seen {
    size_t in_a = 0, in_b = 0, place_in_b = 0;
  };
  std::unordered_map<uint64_t, Seen> seen(gap.a1 - gap.a0);
  for (size_t x = gap.a0; x < gap.a1; ++x) ++seen[a[x]].in_a;
  for (size_t y = gap.b0; y < gap.b1; ++y) {
    const auto found = seen.find(b[y]);
    if (found != seen.end()) found->second = {found->second.in_a, found->second.in_b + 1, y};
  }
  std::vector<Match> matches;
  for (size_t x = gap.a0; x < gap.a1; ++x) {
    const Seen& one = seen[a[x]];
    if (one.in_a == 1 && one.in_b == 1) matches.emplace_back(x, one.place_in_b);
  }
  return matches;
}

// The most matches that are in order on the second side too, by patience sorting.
std::vector<Match> LongestChain(const std::vector<Match>& matches) {
  std::vector<size_t> tops, previous(matches.size());
  for (size_t i = 0; i < matches.size(); ++i) {
    const auto pile = std::ranges::partition_point(
        tops, [&](size_t top) { return matches[top].second < matches[i].second; });
    if (pile != tops.begin()) previous[i] = pile[-1];
    (pile == tops.end() ? tops.emplace_back() : *pile) = i;
  }
  std::vector<Match> chain(tops.size());
  for (size_t n = chain.size(), i = n == 0 ? 0 : tops.back(); n > 0; i = previous[i]) {
    chain[--n] = matches[i];
  }
  return chain;
}

void Divide(Keys a, Keys b, Gap gap, int depth, std::vector<Gap>& gaps) {
  gap = Trim(a, b, gap);
  if (ShortestEdit(a, b, gap).Find(kMaxDistance, gaps)) return;
  const std::vector<Match> anchors =
      depth < kMaxDepth ? LongestChain(UniqueMatches(a, b, gap)) : std::vector<Match>();
  if (anchors.empty()) return Append(gap, gaps);
  for (const auto& [x, y] : anchors) {
    Divide(a, b, {gap.a0, x, gap.b0, y}, depth + 1, gaps);
    gap.a0 = x + 1;
    gap.b0 = y + 1;
  }
  Divide(a, b, gap, depth + 1, gaps);
}

}  // namespace

std::optional<std::vector<Gap>> FindFewestGaps(Keys a, Keys b, size_t limit) {
  std::vector<Gap> gaps;
  if (ShortestEdit(a, b, Trim(a, b, {0, a.size(), 0, b.size()})).Find(limit, gaps)) return gaps;
  return std::nullopt;
}

std::vector<Gap> FindGaps(Keys a, Keys b) {
  std::vector<Gap> gaps;
  Divide(a, b, {0, a.size(), 0, b.size()}, 0, gaps);
  return gaps;
}

}  // namespace gltape::inspect
