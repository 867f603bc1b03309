#include "replay/gl/state/attribute_stack.h"

#include <cstring>

#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

bool IsSaved(const Variable& variable, const SavedAttributes& saved) {
  const Traits& traits = variable.traits;
  // The switches of arrays are client state.
  const bool is_enable = variable.use == Variable::Use::kSwitch && traits.client_groups == 0;
  const GLbitfield groups = traits.groups | (is_enable ? GL_ENABLE_BIT : 0);
  return ((groups & saved.groups) | (traits.client_groups & saved.client_groups)) != 0 &&
         variable.locate != nullptr;
}

template <typename Function>
void ForEachSavedSlot(Context& gl, const SavedAttributes& saved, Function function) {
  for (const StateTable* table : StateTables()) {
    for (const Variable& variable : table->variables) {
      if (!IsSaved(variable, saved)) continue;
      for (int unit = 0; unit < UnitCount(variable); ++unit) function(variable.locate(gl, unit));
    }
  }
}

SavedAttributes Save(Context& gl, GLbitfield groups, GLbitfield client_groups) {
  SettleTrackedMaterials(gl);
  SavedAttributes saved{groups, client_groups};
  ForEachSavedSlot(gl, saved, [&](Slot slot) {
    const auto* const bytes = static_cast<const std::byte*>(slot.data);
    saved.variables.insert(saved.variables.end(), bytes, bytes + slot.size);
  });
  for (const StateTable* table : StateTables())
    table->save(gl, groups, client_groups, saved.restorers);
  return saved;
}

void Restore(Context& gl, const SavedAttributes& saved) {
  SettleTrackedMaterials(gl);
  const std::byte* next = saved.variables.data();
  ForEachSavedSlot(gl, saved, [&](Slot slot) {
    std::memcpy(slot.data, next, slot.size);
    next += slot.size;
  });
  for (const Restorer& restore : saved.restorers) restore(gl);
  // The current values, and client state, are not among what the device holds.
  if ((saved.groups & ~GL_CURRENT_BIT) != 0) gl.dirty = kEverything;
}

void Push(Context& gl, std::vector<SavedAttributes>& stack, GLbitfield groups,
          GLbitfield client_groups) {
  if (stack.size() == kMaxAttributeDepth) return gl.Fail(GL_STACK_OVERFLOW);
  stack.push_back(Save(gl, groups, client_groups));
}

void Pop(Context& gl, std::vector<SavedAttributes>& stack) {
  if (stack.empty()) return gl.Fail(GL_STACK_UNDERFLOW);
  Restore(gl, stack.back());
  stack.pop_back();
}

}  // namespace

void PushAttrib(Context& gl, GLbitfield mask) { Push(gl, gl.stacks.server, mask, 0); }

void PopAttrib(Context& gl) { Pop(gl, gl.stacks.server); }

void PushClientAttrib(Context& gl, GLbitfield mask) { Push(gl, gl.stacks.client, 0, mask); }

void PopClientAttrib(Context& gl) { Pop(gl, gl.stacks.client); }

void CopyAttributes(Context& from, Context& to, GLbitfield mask) {
  Restore(to, Save(from, mask, 0));
}

}  // namespace gltape::gl
