// For each piece of a context's state, the call that gave it its value.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "replay/inspect/trim/effect.h"
#include "replay/inspect/trim/needs.h"

namespace gltape::inspect::trim {

struct Variable {
  Node node = 0;       // None while it has its initial value.
  uint64_t value = 0;  // Where that decides what other calls do.
};
using Variables = std::map<Key, Variable>;

// Clang 14 cannot compile libstdc++ 12's std::ranges::subrange.
struct SomeVariables {
  Variables::iterator begin() const { return first; }
  Variables::iterator end() const { return after_last; }

  Variables::iterator first, after_last;
};
inline SomeVariables Between(Variables& variables, const Key& first, const Key& last) {
  return {variables.lower_bound(first), variables.upper_bound(last)};
}
inline SomeVariables OfTopics(Variables& variables, Topic first, Topic last) {
  return Between(variables, {first, 0, 0}, {last, UINT16_MAX, UINT64_MAX});
}

// Whatever is read here, the current call needs. A pop brings back the history of what it restores,
// so that a push and its pop are needed only along with a call between them.
class ContextHistory {
 public:
  explicit ContextHistory(Needs& needs) : needs_(needs) {}

  // These two do not count as reading.
  Variable Find(const Key& key) const;
  uint64_t Peek(const Key& key) const { return Find(key).value; }
  uint64_t Read(const Key& key);
  void ReadAll(Topic topic);
  SomeVariables All(Topic topic) { return OfTopics(variables_, topic, topic); }
  // `selector` is GL_ACTIVE_TEXTURE or its client form.
  uint16_t ReadUnit(GLenum selector);
  void Set(const Key& key, uint64_t value, Groups groups);

  void ReadMatrix(GLenum mode);
  void ReadAllMatrices();
  void ApplyToMatrix(Action action);

  void Push(bool is_client, Groups groups);
  void Pop(bool is_client);
  // For state beyond the variables. False if no push has saved these groups.
  bool ReadPush(Groups groups);

  // Appends all that the state consists of.
  void ListNodes(std::vector<Node>& nodes) const;

 private:
  struct Matrix {
    Node node = 0, push = 0;
  };
  struct Saved {
    Node push = 0;
    Groups groups = 0;
    Variables variables;  // Only those that have been set since.
  };

  Saved* Saving(Groups groups);
  std::vector<Matrix>& Stack(GLenum mode);
  void Pair(Node push);

  Needs& needs_;
  Variables variables_;
  std::map<std::pair<GLenum, uint16_t>, std::vector<Matrix>> matrices_;  // By mode and unit.
  std::array<std::vector<Saved>, 2> stacks_;  // The server's and the client's.
};

}  // namespace gltape::inspect::trim
