// What a call reads and what it overwrites, without the values that it passes.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <cstdint>
#include <tuple>
#include <vector>

#include "common/calls/call.h"
#include "common/calls/call_info.h"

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
constexpr uint16_t PartOf(Handle handle) { return static_cast<uint16_t>(handle >> 40); }

// The bits of glPushAttrib, and above them those of glPushClientAttrib.
using Groups = uint64_t;
constexpr Groups ClientGroups(uint64_t mask) { return mask << 32; }

enum class Action : uint8_t {
  kNothing,
  kSet,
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
  kReadPixels,
  kCallList,
  kNewList,
  kEndList,
  kGenerate,
  kDelete,  // `key.which` names in a row.
  // These act on the object that is bound to `target`.
  kSetParameter,
  kSetImage,
  kPatchImage,
  kMakeMipmaps,
  kAttach,
};

// What an effect reads besides.
using Inputs = uint16_t;
inline constexpr Inputs kUnit = 1 << 0, kClientUnit = 1 << 1;  // These four complete the key.
inline constexpr Inputs kDrawFramebuffer = 1 << 2, kReadFramebuffer = 1 << 3;
inline constexpr Inputs kArrayBuffer = 1 << 4;  // It becomes the value.
inline constexpr Inputs kListBase = 1 << 5;     // It is added to the value.
inline constexpr Inputs kModelview = 1 << 6, kPixelModes = 1 << 7, kArrays = 1 << 8;
inline constexpr Inputs kPixels = 1 << 9;     // Those of the framebuffer.
inline constexpr Inputs kTracking = 1 << 10;  // Whether materials follow the current colour.
inline constexpr Inputs kTracked = 1 << 11;   // It may end that, and leave them as they are.
inline constexpr Inputs kMapping = 1 << 12;   // That of a buffer, which it ends.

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
// Whether AppendEffects knows an OpenGL call.
bool HasRule(CallId id);

// The keys of variables that other calls read. A switch has its cap for a name.
Key KeyOf(GLenum name);
inline constexpr Key kNameKey = {Topic::kName, 0, 0}, kMappingKey = {Topic::kName, 0, 1};
constexpr Key BindingOf(GLenum target, uint16_t unit = 0) {
  return {Topic::kBinding, unit, target};
}

}  // namespace gltape::inspect::trim
