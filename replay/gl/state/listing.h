// All of a context's state by name, for showing and comparing.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "proto/object_class.h"
#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

// An object, or a part of one such as a texture's level.
struct ObjectPart {
  // Such as "texture 7 level 0".
  std::string Text() const;

  ObjectClass type = ObjectClass::kNoObject;
  GLuint name = 0;        // 0 for a default texture, which goes by its target instead.
  std::string part = {};  // Such as "level 0". Empty for the object as a whole.
};

struct StateEntry {
  // What it belongs to: empty for the context itself, or such as "GL_LIGHT0", "GL_FRONT material",
  // "GL_TEXTURE1", "GL_MAP2_VERTEX_3", "texture 7" or "list 3".
  std::string_view owner;
  std::string_view name;  // That of its query, such as "GL_DIFFUSE", where there is one.
  Kind kind;
  // For Kind::kBytes, such as an image or a buffer's contents: the size, and a 48-bit digest.
  std::span<const double> values;
  const ObjectPart& object;  // The owner, if that is an object.
  ObjectClass value_class;   // If the value is the name of an object.
};

using StateVisitor = std::function<void(const StateEntry&)>;

// For a caller that looks often, and knows what cannot have changed.
using StateParts = unsigned;
inline constexpr StateParts kVariablesPart = 1 << 0;  // The rows of the state tables.
inline constexpr StateParts kMaterialsPart = 1 << 1;
inline constexpr StateParts kSettingsPart = 1 << 2;  // All else whose size is bounded.
inline constexpr StateParts kStoredPart = 1 << 3;  // Objects, and the matrices under the top ones.
inline constexpr StateParts kWholeState = (1 << 4) - 1;
// Another view of what is stored: the textures that are bound, by unit, with their base levels'
// sizes.
inline constexpr StateParts kBoundTexturesPart = 1 << 4;

// Visits every entry, in the same order each time. It changes nothing that a call could see, and
// may be used between glBegin and glEnd.
void VisitState(Context& gl, const StateVisitor& visitor, StateParts parts = kWholeState);

// What a StateTable lists into.
class StateListing {
 public:
  StateListing(const StateVisitor& visitor, StateParts parts) : visitor_(visitor), parts_(parts) {}

  bool Wants(StateParts part) const { return (parts_ & part) != 0; }
  // For the entries that follow.
  void SetOwner(std::string owner) { SetOwner(ObjectPart(), std::move(owner)); }
  void SetOwner(const ObjectPart& object) { SetOwner(object, object.Text()); }
  void SetOwner(ObjectPart object, std::string text);
  // `query` answers as a glGet handler does.
  void Add(std::string_view name, const std::function<void(Reply&)>& query,
           ObjectClass value_class = ObjectClass::kNoObject);
  void Add(std::string_view name, Kind kind, double value);
  void AddName(std::string_view name, ObjectClass type, GLuint object);
  void AddBytes(std::string_view name, Bytes bytes);

 private:
  const StateVisitor& visitor_;
  StateParts parts_;
  std::string owner_;
  ObjectPart object_;
  std::vector<double> values_;
};

// A constant with its name, for listing through a query handler.
struct NamedEnum {
  GLenum value;
  const char* name;
};
#define GLTAPE_NAMED(constant) \
  NamedEnum { constant, #constant }

}  // namespace gltape::gl
