#include "replay/inspect/diff/state_diff.h"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <set>
#include <unordered_map>

namespace gltape::inspect {
namespace {

using enum ObjectClass;

constexpr std::pair<std::string_view, ObjectClass> kOwners[] = {
    {"list ", kDisplayList}, {"texture ", kTexture},         {"buffer ", kBuffer},
    {"query ", kQuery},      {"framebuffer ", kFramebuffer}, {"renderbuffer ", kRenderbuffer}};

// By a part of their names, the variables whose value names an object.
constexpr std::pair<std::string_view, ObjectClass> kBindings[] = {
    {"TEXTURE_BINDING", kTexture}, {"FRAMEBUFFER_BINDING", kFramebuffer},
    {"GL_LIST_", kDisplayList},    {"RENDERBUFFER_BINDING", kRenderbuffer},
    {"BUFFER_BINDING", kBuffer},   {"GL_CURRENT_QUERY", kQuery}};

ObjectClass ClassOfValue(const Variable& variable, const Variable* previous) {
  if (variable.kind != gl::Kind::kInteger || variable.values.size() != 1) return kNoObject;
  if (variable.name.ends_with("OBJECT_NAME") && previous != nullptr) {
    return previous->values == std::vector<double>{GL_TEXTURE} ? kTexture : kRenderbuffer;
  }
  for (const auto& [part, type] : kBindings) {
    if (variable.name.find(part) != std::string::npos) return type;
  }
  return kNoObject;
}

// A list that was only reserved is no state that a program could see the effect of.
bool Counts(const Variable& variable) {
  return variable.kind != gl::Kind::kAddress &&
         !(variable.owner.starts_with("list ") && variable.values == std::vector<double>{0});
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

bool BelongsToObject(const Variable& variable) {
  return variable.owner.starts_with("default ") ||
         std::ranges::any_of(
             kOwners, [&](const auto& owner) { return variable.owner.starts_with(owner.first); });
}

void RenameObjects(std::vector<Variable>& state,
                   const std::function<uint32_t(ObjectName)>& rename) {
  const Variable* previous = nullptr;
  for (Variable& variable : state) {
    std::string& owner = variable.owner;
    for (const auto& [prefix, type] : kOwners) {
      if (!owner.starts_with(prefix)) continue;
      uint32_t name = 0;
      const char* const digits = owner.data() + prefix.size();
      const char* const end = std::from_chars(digits, owner.data() + owner.size(), name).ptr;
      owner.replace(prefix.size(), end - digits, std::to_string(rename({type, name})));
    }
    if (const ObjectClass type = ClassOfValue(variable, previous); type != kNoObject) {
      variable.values[0] = rename({type, raster::Truncate<int64_t>(variable.values[0])});
    }
    previous = &variable;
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
