#include "replay/inspect/trim/object_history.h"

#include <algorithm>
#include <utility>

namespace gltape::inspect::trim {
namespace {

// Past so many variables, an image's patches become one, which keeps each use of it quick.
constexpr size_t kMaxVariables = 1024;
constexpr Key kMipmapsKey = {Topic::kPatch, UINT16_MAX, 0};
constexpr Key kAutomaticMipmapsKey = {Topic::kParameter, 0, GL_GENERATE_MIPMAP};

SomeVariables OfPart(Object& object, Topic topic, uint16_t part) {
  return Between(object.variables, {topic, part, 0}, {topic, part, UINT64_MAX});
}

void ErasePart(Object& object, Topic topic, uint16_t part) {
  const SomeVariables range = OfPart(object, topic, part);
  object.variables.erase(range.begin(), range.end());
}

}  // namespace

Object& ObjectHistory::Get(uint32_t group, Handle handle) {
  const ObjectId id(group, WholeOf(handle));
  Object& object = objects_[id];
  object.id = id;
  return object;
}

void ObjectHistory::Use(Object& object) {
  if (std::exchange(object.used_by, needs_.frame()) == needs_.frame()) return;
  if (used_ != nullptr) used_->insert(object.id);
  for (const auto& [key, variable] : OfTopics(object.variables, Topic::kName, Topic::kPatch)) {
    needs_.FrameNeeds(variable.node);
  }
}

void ObjectHistory::UseWithDrawing(Object& object) {
  Use(object);
  for (const auto& [key, variable] : OfTopics(object.variables, Topic::kDrawn, Topic::kDrawn)) {
    needs_.FrameNeeds(variable.node);
  }
}

Variable ObjectHistory::Read(Object& object, const Key& key) {
  const auto found = object.variables.find(key);
  if (found == object.variables.end()) return {};
  needs_.CallNeeds(found->second.node);
  needs_.FrameNeeds(found->second.node);
  return found->second;
}

void ObjectHistory::ReadAll(Object& object) {
  UseWithDrawing(object);
  for (const auto& [key, variable] : object.variables) needs_.CallNeeds(variable.node);
}

void ObjectHistory::Generate(uint32_t group, Handle handle) {
  Object& object = Get(group, handle);
  object.variables[kNameKey] = {needs_.call(), Read(object, kNameKey).value};
}

void ObjectHistory::Bind(Object& object) {
  if (Read(object, kNameKey).value == 0) object.variables[kNameKey] = {needs_.call(), 1};
}

// A later object of the same name needs the deletion, in case some call that is kept made this one.
void ObjectHistory::Delete(uint32_t group, Handle first, uint64_t count) {
  const uint64_t after_last_name = (first | UINT32_MAX) + 1;
  const auto end = objects_.lower_bound({group, std::min(first + count, after_last_name)});
  for (auto next = objects_.lower_bound({group, first}); next != end; ++next) {
    next->second.variables = {{kNameKey, {needs_.call(), 0}}};
    next->second.commands = {};
  }
}

void ObjectHistory::DeleteGroup(uint32_t group) {
  objects_.erase(objects_.lower_bound({group, 0}), objects_.upper_bound({group, UINT64_MAX}));
}

void ObjectHistory::SetImage(Object& object, const Key& key, Node node) {
  Read(object, kAutomaticMipmapsKey);
  ErasePart(object, Topic::kPatch, key.part);
  ErasePart(object, Topic::kDrawn, key.part);
  object.variables[key] = {node, 0};
}

void ObjectHistory::PatchImage(Object& object, const Key& key, Node node) {
  Read(object, kAutomaticMipmapsKey);
  Read(object, {Topic::kImage, key.part, 0});
  object.variables[key] = {node, 0};
  if (object.variables.size() <= kMaxVariables) return;
  const Node all = needs_.NewGroup();
  for (const auto& [patch, variable] : OfPart(object, Topic::kPatch, key.part)) {
    needs_.Add(all, variable.node);
  }
  ErasePart(object, Topic::kPatch, key.part);
  object.variables[{Topic::kPatch, key.part, 0}] = {all, 0};
}

void ObjectHistory::MakeMipmaps(Object& object) {
  object.variables.erase(kMipmapsKey);
  ReadAll(object);
  object.variables[kMipmapsKey] = {needs_.call(), 0};
}

void ObjectHistory::ListNodes(std::vector<Node>& nodes) const {
  for (const auto& [id, object] : objects_) {
    nodes.push_back(0);  // So that the list also says how large the history is.
    for (const auto& [key, variable] : object.variables) nodes.push_back(variable.node);
  }
}

}  // namespace gltape::inspect::trim
