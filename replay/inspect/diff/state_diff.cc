#include "replay/inspect/diff/state_diff.h"

#include <algorithm>
#include <set>
#include <unordered_map>

namespace gltape::inspect {
namespace {

using enum ObjectClass;

// A list that was only reserved is no state that a program could see the effect of.
bool Counts(const Variable& variable) {
  return variable.kind != gl::Kind::kAddress &&
         !(variable.object.type == kDisplayList && variable.values == std::vector<double>{0});
}

std::string FullName(const Variable& variable) {
  return variable.owner.empty() ? variable.name : variable.owner + " " + variable.name;
}

bool IsSame(double a, double b) { return a == b || (a != a && b != b); }

report::Diff::Variable Difference(const std::string& name, const std::string& before,
                                  const std::string& after) {
  report::Diff::Variable variable;
  variable.set_name(name);
  variable.set_before(before);
  variable.set_after(after);
  return variable;
}

}  // namespace

bool BelongsToObject(const Variable& variable) { return variable.object.type != kNoObject; }

void RenameObjects(std::vector<Variable>& state,
                   const std::function<uint32_t(ObjectName)>& rename) {
  for (Variable& variable : state) {
    if (gl::ObjectPart& object = variable.object; object.name != 0) {
      object.name = rename({object.type, object.name});
      variable.owner = object.Text();
    }
    if (variable.value_class != kNoObject) {
      double& name = variable.values[0];
      name = rename({variable.value_class, raster::Truncate<int64_t>(name)});
    }
  }
}

std::vector<report::Diff::Variable> CompareStates(const std::vector<Variable>& before,
                                                  const std::vector<Variable>& after) {
  std::unordered_map<std::string, const Variable*> unmatched;
  for (const Variable& variable : before) unmatched[FullName(variable)] = &variable;
  std::vector<report::Diff::Variable> differences;
  std::set<std::string> lone_owners;
  const auto is_first_lone = [&](const Variable& variable) {
    return Counts(variable) && lone_owners.insert(variable.owner).second;
  };
  for (const Variable& now : after) {
    const std::string name = FullName(now);
    const auto was = unmatched.extract(name);
    if (!was) {
      if (is_first_lone(now)) differences.push_back(Difference(name, "absent", FormatValues(now)));
    } else if (now.kind != gl::Kind::kAddress &&
               !std::ranges::equal(was.mapped()->values, now.values, IsSame)) {
      differences.push_back(Difference(name, FormatValues(*was.mapped()), FormatValues(now)));
    }
  }
  for (const Variable& was : before) {
    if (unmatched.contains(FullName(was)) && is_first_lone(was)) {
      differences.push_back(Difference(FullName(was), FormatValues(was), "absent"));
    }
  }
  return differences;
}

}  // namespace gltape::inspect
