#include "replay/gl/state/variables.h"

#include <unordered_map>

#include "replay/gl/numbers.h"

namespace gltape::gl {
namespace {

template <typename T>
void ReadSlot(const Variable& variable, const Slot& slot, Reply& reply) {
  const size_t count = variable.traits.count != 0 ? variable.traits.count : slot.size / sizeof(T);
  const auto* const bytes = static_cast<const std::byte*>(slot.data);
  for (size_t i = 0; i < count; ++i) PutAll(reply, variable.kind, ReadAs<T>(bytes + i * sizeof(T)));
}

std::unordered_map<GLenum, const Variable*> IndexVariables() {
  std::unordered_map<GLenum, const Variable*> index;
  for (const StateTable* table : StateTables()) {
    for (const Variable& variable : table->variables) {
      if (variable.use != Variable::Use::kSavedOnly) index.emplace(variable.pname, &variable);
    }
  }
  return index;
}

}  // namespace

const Variable* FindVariable(GLenum pname) {
  // Never destroyed, since programs make GL calls while they exit.
  static const auto& index = *new auto(IndexVariables());
  const auto found = index.find(pname);
  return found != index.end() ? found->second : nullptr;
}

int SelectedUnit(const Context& gl, const Variable& variable) {
  if (variable.traits.scope == Scope::kActiveUnit) return gl.textures.active_unit;
  return variable.traits.scope == Scope::kClientUnit ? gl.arrays.active_texture : 0;
}

int UnitCount(const Variable& variable) {
  return variable.traits.scope == Scope::kContext ? 1 : raster::kTextureUnits;
}

void Read(Context& gl, const Variable& variable, int unit, Reply& reply) {
  if (variable.compute != nullptr) return variable.compute(gl, unit, variable.kind, reply);
  const Slot slot = variable.locate(gl, unit);
  switch (slot.type) {
    case Slot::Type::kBool: return ReadSlot<bool>(variable, slot, reply);
    case Slot::Type::kInt: return ReadSlot<GLint>(variable, slot, reply);
    case Slot::Type::kUint: return ReadSlot<GLuint>(variable, slot, reply);
    case Slot::Type::kFloat: return ReadSlot<float>(variable, slot, reply);
    case Slot::Type::kDouble: return ReadSlot<double>(variable, slot, reply);
    case Slot::Type::kOpaque: return;
  }
}

}  // namespace gltape::gl
