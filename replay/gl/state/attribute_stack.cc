#include "replay/gl/state/attribute_stack.h"

#include <algorithm>

#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

bool IsSaved(const Variable& variable, AttributeGroups groups) {
  const Traits& traits = variable.traits;
  // The switches of arrays are client state.
  const bool is_enable = variable.use == Variable::Use::kSwitch && traits.client_groups == 0;
  const GLbitfield server = traits.groups | (is_enable ? GL_ENABLE_BIT : 0);
  return ((server & groups.server) | (traits.client_groups & groups.client)) != 0 &&
         variable.locate != nullptr;
}

void FindPlaces(Context& gl, AttributeGroups groups, SavedAttributes& saved) {
  saved.groups = groups;
  saved.places.clear();
  size_t size = 0;
  for (const StateTable* table : StateTables()) {
    for (const Variable& variable : table->variables) {
      if (!IsSaved(variable, groups)) continue;
      for (int unit = 0; unit < UnitCount(variable); ++unit) {
        const Slot slot = variable.locate(gl, unit);
        saved.places.emplace_back(static_cast<std::byte*>(slot.data), slot.size);
        size += slot.size;
      }
    }
  }
  saved.values.resize(size);
}

// Most variables are switches, for which a call of memcpy would be most of the work.
void CopyVariable(const std::byte* from, size_t size, std::byte* to) {
  if (size == 1) {
    *to = *from;
  } else {
    std::copy_n(from, size, to);
  }
}

void Save(Context& gl, AttributeGroups groups, SavedAttributes& saved) {
  SettleTrackedMaterials(gl);
  if (saved.groups != groups) FindPlaces(gl, groups, saved);
  std::byte* next = saved.values.data();
  for (const std::span<std::byte> place : saved.places) {
    CopyVariable(place.data(), place.size(), next);
    next += place.size();
  }
  for (const StateTable* table : StateTables()) {
    table->save(gl, groups.server, groups.client, saved.restorers);
  }
}

void Restore(Context& gl, SavedAttributes& saved) {
  SettleTrackedMaterials(gl);
  if ((saved.groups.server & GL_CURRENT_BIT) != 0) gl.assembly.Edit();
  const std::byte* next = saved.values.data();
  for (const std::span<std::byte> place : saved.places) {
    CopyVariable(next, place.size(), place.data());
    next += place.size();
  }
  for (const Restorer& restore : saved.restorers) restore(gl);
  saved.restorers.clear();
  // The current values, and client state, are not among what the device holds.
  if ((saved.groups.server & ~GL_CURRENT_BIT) != 0) gl.dirty = kEverything;
}

void Push(Context& gl, AttributeStack& stack, AttributeGroups groups) {
  if (stack.depth == kMaxAttributeDepth) return gl.Fail(GL_STACK_OVERFLOW);
  Save(gl, groups, stack.entries[stack.depth++]);
}

void Pop(Context& gl, AttributeStack& stack) {
  if (stack.depth == 0) return gl.Fail(GL_STACK_UNDERFLOW);
  Restore(gl, stack.entries[--stack.depth]);
}

}  // namespace

void PushAttrib(Context& gl, GLbitfield mask) { Push(gl, gl.stacks.server, {.server = mask}); }

void PopAttrib(Context& gl) { Pop(gl, gl.stacks.server); }

void PushClientAttrib(Context& gl, GLbitfield mask) {
  Push(gl, gl.stacks.client, {.client = mask});
}

void PopClientAttrib(Context& gl) { Pop(gl, gl.stacks.client); }

void CopyAttributes(Context& from, Context& to, GLbitfield mask) {
  SavedAttributes saved;
  Save(from, {.server = mask}, saved);
  FindPlaces(to, saved.groups, saved);
  Restore(to, saved);
}

}  // namespace gltape::gl
