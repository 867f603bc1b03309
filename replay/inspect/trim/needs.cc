#include "replay/inspect/trim/needs.h"

#include <algorithm>

namespace gltape::inspect::trim {

void Needs::StartFrame(uint64_t number, bool is_wanted) {
  frame_ = Make(kFrame, number);
  frame_start_ = Range::kNoEnd;
  if (is_wanted) wanted_.insert(frame_);
}

void Needs::StartCall(uint64_t number) {
  call_ = Make(kCall, number);
  frame_start_ = std::min(frame_start_, number);
}

void Needs::Add(Node from, Node to) {
  if (to != 0 && to != from) edges_.emplace_back(from, to);
}

void Needs::FrameNeeds(Node node) {
  const bool is_calls = KindOf(node) == kCall || KindOf(node) == kList;
  if (!is_calls || NumberOf(node) < frame_start_) Add(frame_, node);
}

void Needs::Collect(std::vector<Node> roots) {
  std::ranges::sort(edges_);
  edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
  std::vector<Node> newly_wanted;
  for (const auto& [from, to] : edges_) {
    if (wanted_.contains(from)) newly_wanted.push_back(to);
  }
  Reach(std::move(newly_wanted), wanted_);

  std::unordered_set<Node> alive;
  roots.insert(roots.end(), {frame_, call_});
  Reach(std::move(roots), alive);
  std::erase_if(edges_, [&](const Edge& edge) {
    return !alive.contains(edge.first) || wanted_.contains(edge.second);
  });
  std::erase_if(list_ends_, [&](const auto& list) {
    return !alive.contains(list.first) && !wanted_.contains(list.first);
  });
}

void Needs::Reach(std::vector<Node> from, std::unordered_set<Node>& reached) const {
  while (!from.empty()) {
    const Node node = from.back();
    from.pop_back();
    if (!reached.insert(node).second) continue;
    auto edge = std::ranges::lower_bound(edges_, node, {}, &Edge::first);
    for (; edge != edges_.end() && edge->first == node; ++edge) from.push_back(edge->second);
  }
}

void Needs::ListWanted(std::vector<Range::Span>& frames, std::vector<Range::Span>& calls) const {
  for (const Node node : wanted_) {
    const uint64_t number = NumberOf(node);
    if (KindOf(node) == kFrame) frames.push_back({number, number});
    if (KindOf(node) == kCall) calls.push_back({number, number});
    if (KindOf(node) != kList) continue;
    const auto end = list_ends_.find(node);
    calls.push_back({number, end != list_ends_.end() ? end->second : Range::kNoEnd});
  }
}

}  // namespace gltape::inspect::trim
