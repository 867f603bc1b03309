#include "replay/inspect/trim/context_history.h"

#include "replay/gl/geometry/transform.h"
#include "replay/gl/state/attribute_stack.h"

namespace gltape::inspect::trim {
namespace {

size_t MaxDepth(GLenum mode) {
  if (mode == GL_TEXTURE) return gl::kMaxTextureDepth;
  return mode == GL_PROJECTION ? gl::kMaxProjectionDepth : gl::kMaxModelviewDepth;
}

}  // namespace

Variable ContextHistory::Find(const Key& key) const {
  const auto found = variables_.find(key);
  return found != variables_.end() ? found->second : Variable();
}

uint64_t ContextHistory::Read(const Key& key) {
  const Variable variable = Find(key);
  needs_.CallNeeds(variable.node);
  return variable.value;
}

void ContextHistory::ReadAll(Topic topic) {
  for (const auto& [key, variable] : All(topic)) needs_.CallNeeds(variable.node);
}

uint16_t ContextHistory::ReadUnit(GLenum selector) {
  const uint64_t unit = Read({Topic::kOther, 0, selector});
  return static_cast<uint16_t>(unit == 0 ? 0 : unit - GL_TEXTURE0);
}

void ContextHistory::Set(const Key& key, uint64_t value, Groups groups) {
  Variable& variable = variables_[key];
  if (Saved* const saved = Saving(groups)) {
    saved->variables.try_emplace(key, variable);
    needs_.CallNeeds(saved->push);
  }
  variable = {needs_.call(), value};
}

ContextHistory::Saved* ContextHistory::Saving(Groups groups) {
  for (std::vector<Saved>& stack : stacks_) {
    for (size_t i = stack.size(); i-- > 0;) {
      if ((stack[i].groups & groups) != 0) return &stack[i];
    }
  }
  return nullptr;
}

std::vector<ContextHistory::Matrix>& ContextHistory::Stack(GLenum mode) {
  const uint16_t unit = mode == GL_TEXTURE ? ReadUnit(GL_ACTIVE_TEXTURE) : 0;
  return matrices_.try_emplace({mode == 0 ? GL_MODELVIEW : mode, unit}, 1).first->second;
}

void ContextHistory::ReadMatrix(GLenum mode) { needs_.CallNeeds(Stack(mode).back().node); }

void ContextHistory::ReadAllMatrices() {
  for (const auto& [mode, stack] : matrices_) needs_.CallNeeds(stack.back().node);
}

void ContextHistory::ApplyToMatrix(Action action) {
  const auto mode = static_cast<GLenum>(Read(KeyOf(GL_MATRIX_MODE)));
  std::vector<Matrix>& stack = Stack(mode);
  const Matrix top = stack.back();
  if (action == Action::kPushMatrix) {
    if (stack.size() < MaxDepth(mode)) stack.push_back({top.node, needs_.call()});
  } else if (action == Action::kPopMatrix) {
    if (stack.size() == 1) return;
    Pair(top.push);
    stack.pop_back();
  } else {
    if (action == Action::kMultiplyMatrix) needs_.CallNeeds(top.node);
    needs_.CallNeeds(top.push);
    stack.back().node = needs_.call();
  }
}

void ContextHistory::Push(bool is_client, Groups groups) {
  std::vector<Saved>& stack = stacks_[is_client ? 1 : 0];
  if (stack.size() < gl::kMaxAttributeDepth) stack.push_back({needs_.call(), groups, {}});
}

void ContextHistory::Pop(bool is_client) {
  std::vector<Saved>& stack = stacks_[is_client ? 1 : 0];
  if (stack.empty()) return;
  Pair(stack.back().push);
  for (const auto& [key, variable] : stack.back().variables) variables_[key] = variable;
  stack.pop_back();
}

// The current call is the pop: neither goes without the other.
void ContextHistory::Pair(Node push) {
  needs_.CallNeeds(push);
  needs_.Add(push, needs_.call());
}

bool ContextHistory::ReadPush(Groups groups) {
  const Saved* const saved = Saving(groups);
  if (saved == nullptr) return false;
  needs_.CallNeeds(saved->push);
  for (const auto& [key, variable] : saved->variables) needs_.CallNeeds(variable.node);
  return true;
}

void ContextHistory::ListNodes(std::vector<Node>& nodes) const {
  for (const auto& [key, variable] : variables_) nodes.push_back(variable.node);
  for (const auto& [mode, stack] : matrices_) {
    for (const Matrix& matrix : stack) nodes.insert(nodes.end(), {matrix.node, matrix.push});
  }
  for (const std::vector<Saved>& stack : stacks_) {
    for (const Saved& saved : stack) {
      nodes.push_back(saved.push);
      for (const auto& [key, variable] : saved.variables) nodes.push_back(variable.node);
    }
  }
}

}  // namespace gltape::inspect::trim
