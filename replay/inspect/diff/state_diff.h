// How the state of two contexts differs.
#pragma once

#include <functional>
#include <vector>

#include "proto/diff.pb.h"
#include "replay/inspect/diff/objects.h"
#include "replay/inspect/state/state.h"

namespace gltape::inspect {

bool BelongsToObject(const Variable& variable);

// Gives the objects that the variables belong to, or name, other numbers.
void RenameObjects(std::vector<Variable>& state, const std::function<uint32_t(ObjectName)>& rename);

// In the order of the listing. Addresses count for nothing, and an object that only one side has is
// one difference.
std::vector<report::Diff::Variable> CompareStates(const std::vector<Variable>& before,
                                                  const std::vector<Variable>& after);

}  // namespace gltape::inspect
