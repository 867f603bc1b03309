// Which calls and frames need which others: a graph that forgets what nothing can need any more.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "common/base/range.h"

namespace gltape::inspect::trim {

// A call, the calls that define a display list, a whole frame, or a mere group of others. 0 is
// none.
using Node = uint64_t;

class Needs {
 public:
  void StartFrame(uint64_t number, bool is_wanted);
  void StartCall(uint64_t number);
  Node frame() const { return frame_; }
  Node call() const { return call_; }

  Node NewGroup() { return Make(kGroup, ++groups_); }
  // Both are for the current call.
  Node StartList() const { return Make(kList, NumberOf(call_)); }
  void EndList(Node list) { list_ends_[list] = NumberOf(call_); }

  void Add(Node from, Node to);
  void CallNeeds(Node node) { Add(call_, node); }
  void FrameNeeds(Node node);

  size_t size() const { return edges_.size() + 2 * (wanted_.size() + list_ends_.size()); }
  // Forgets all that neither a wanted frame nor one of `roots` leads to.
  void Collect(std::vector<Node> roots);
  // What the wanted frames need, after a Collect.
  void ListWanted(std::vector<Range::Span>& frames, std::vector<Range::Span>& calls) const;

 private:
  enum Kind : uint8_t { kGroup, kCall, kList, kFrame };
  using Edge = std::pair<Node, Node>;

  static Node Make(Kind kind, uint64_t number) { return number << 2 | kind; }
  static Kind KindOf(Node node) { return static_cast<Kind>(node & 3); }
  static uint64_t NumberOf(Node node) { return node >> 2; }
  void Reach(std::vector<Node> from, std::unordered_set<Node>& reached) const;

  std::vector<Edge> edges_;
  std::unordered_set<Node> wanted_;  // These are settled, and so need no edges.
  std::unordered_map<Node, uint64_t> list_ends_;
  Node frame_ = 0, call_ = 0;
  uint64_t frame_start_ = 0, groups_ = 0;
};

}  // namespace gltape::inspect::trim
