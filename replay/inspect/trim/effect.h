// What a call reads and what it overwrites, without the values that it passes.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <cstdint>
#include <tuple>
#include <vector>

#include "common/calls/call.h"
#include "common/calls/meaning.h"

namespace gltape::inspect::trim {

// Variables that are read together.
enum class Topic : uint8_t {
  // Of a context.
  kOther,
  kVertex,  // All that a raster position depends on, but the matrices.
  kPixelMode,
  kArray,
  kTexturing,  // Whether a target is enabled.
  kBinding,
  // Of an object.
  kName,
  kParameter,
  kImage,  // Or a buffer's store, or a list's commands.
  kPatch,  // A part of an image.
  kDrawn,
};

// A call makes the last one with the same key needless. Two keys may overlap, as those of GL_FRONT
// and GL_FRONT_AND_BACK do: then both calls stay, in their order.
struct Key {
  Topic topic = Topic::kOther;
  uint16_t part = 0;  // A texture unit, or an image's level and face.
  uint64_t which = 0;

  friend bool operator==(const Key&, const Key&) = default;
  friend bool operator<(const Key& a, const Key& b) {
    return std::tie(a.topic, a.part, a.which) < std::tie(b.topic, b.part, b.which);
  }
};

// An object as a variable's value. An attachment also has a part of it. The name 0 gives 0.
using Handle = uint64_t;
constexpr Handle HandleOf(ObjectClass type, uint32_t name, uint16_t part = 0) {
  return name == 0 ? 0 : uint64_t{part} << 40 | static_cast<uint64_t>(type) << 32 | name;
}
constexpr ObjectClass ClassOf(Handle handle) { return static_cast<ObjectClass>(handle >> 32); }
constexpr Handle WholeOf(Handle handle) {
  return HandleOf(ClassOf(handle), static_cast<uint32_t>(handle));
}
constexpr uint16_t PartOf(Handle handle) { return static_cast<uint16_t>(handle >> 40); }

// The bits of glPushAttrib, and above them those of glPushClientAttrib.
using Groups = uint64_t;
constexpr Groups ClientGroups(uint64_t mask) { return mask << 32; }

enum class Action : uint8_t {
  kNothing,
  kSet,
  kSetPointer,  // The bound array buffer becomes its value.
  kBind,
  kLoadMatrix,
  kMultiplyMatrix,
  kPushMatrix,
  kPopMatrix,
  kPushAttributes,  // For these two, `value` says whether it is the client's stack.
  kPopAttributes,
  kRasterPosition,
  kBitmap,
  kDraw,
  kClear,
  kAccumulate,
  kReadPixels,  // `value` has the buffers, as for kClear.
  kPack,        // An answer goes to the pack buffer, if one is bound.
  kCallList,
  kNewList,
  kEndList,
  kGenerate,
  kDelete,  // `key.which` names in a row.
  // These act on the object that is bound to `target`.
  kSetParameter,
  kSetImage,
  kPatchImage,
  kUnmap,
  kMakeMipmaps,
  kReadTexture,
  kAttach,
};

// What an effect reads besides: a set of Meaning::Input. A unit or a binding completes the key, and
// the list base is added to the value.
using Inputs = uint16_t;

struct Effect {
  Action action = Action::kNothing;
  Inputs inputs = 0;
  GLenum target = 0;
  Key key;
  uint64_t value = 0;
  Groups groups = 0;  // Those that save it.
};

// Most calls have one effect or none.
void AppendEffects(const Call& call, std::vector<Effect>& effects);

// The keys of variables that other calls read. `name` is as for glGet.
Key KeyOf(GLenum name);
inline constexpr Key kNameKey = {Topic::kName, 0, 0}, kMappingKey = {Topic::kName, 0, 1};
constexpr Key BindingOf(GLenum target, uint16_t unit = 0) {
  return {Topic::kBinding, unit, target};
}

}  // namespace gltape::inspect::trim
