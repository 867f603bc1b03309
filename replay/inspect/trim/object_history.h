// For each list, texture, buffer and drawable, the calls and the frames that made its contents.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "replay/inspect/trim/context_history.h"

namespace gltape::inspect::trim {

// An object's handle with its share group, which count from 1. Drawables are in group 0.
using ObjectId = std::pair<uint32_t, Handle>;

struct Object {
  ObjectId id;
  Variables variables;
  std::vector<Effect> commands;  // Of a display list.
  Node used_by = 0;              // The last frame that did.
  Handle last_attached_to = 0;
};

// A frame needs all of its contexts' state, but of the objects only what it reads here.
class ObjectHistory {
 public:
  explicit ObjectHistory(Needs& needs) : needs_(needs) {}

  // Makes it if it is new. The handle's part is ignored.
  Object& Get(uint32_t group, Handle handle);

  // The frame needs what calls put into the object; or that, and what was drawn into it.
  void Use(Object& object);
  void UseWithDrawing(Object& object);
  // The current call needs it too.
  Variable Read(Object& object, const Key& key);
  void ReadAll(Object& object);

  void Generate(uint32_t group, Handle handle);
  // The first binding of a name makes its object.
  void Bind(Object& object);
  void Delete(uint32_t group, Handle first, uint64_t count);
  void DeleteGroup(uint32_t group);
  // `node` is the current call, or the frame if its pixels are the source.
  void SetImage(Object& object, const Key& key, Node node);
  void PatchImage(Object& object, const Key& key, Node node);
  void MakeMipmaps(Object& object);

  // Those that have been used while `used` was not null are added to it.
  void NoteUsesIn(std::set<ObjectId>* used) { used_ = used; }
  void ListNodes(std::vector<Node>& nodes) const;

 private:
  Needs& needs_;
  std::map<ObjectId, Object> objects_;
  std::set<ObjectId>* used_ = nullptr;
};

}  // namespace gltape::inspect::trim
