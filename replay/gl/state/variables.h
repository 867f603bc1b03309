// The one description of state. It drives glGet, glEnable, glIsEnabled, the attribute stacks and
// the listing of all state.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "replay/gl/context.h"
#include "replay/gl/reply.h"
#include "replay/gl/state/listing.h"

namespace gltape::gl {

// Where a variable lives: in the context itself, so that the place never changes.
struct Slot {
  enum class Type : uint8_t { kBool, kInt, kUint, kFloat, kDouble, kOpaque };

  void* data;
  uint32_t size;  // In bytes.
  Type type;      // Of its values.
};

template <typename T>
constexpr Slot::Type SlotType() {
  if constexpr (requires { std::tuple_size<T>::value; }) return SlotType<typename T::value_type>();
  if (std::is_same_v<T, bool>) return Slot::Type::kBool;
  if (std::is_same_v<T, GLint>) return Slot::Type::kInt;
  if (std::is_same_v<T, GLuint>) return Slot::Type::kUint;
  if (std::is_same_v<T, double>) return Slot::Type::kDouble;
  const bool floats =
      std::is_same_v<T, float> || std::is_same_v<T, Vec4> || std::is_same_v<T, Mat4>;
  return floats ? Slot::Type::kFloat : Slot::Type::kOpaque;
}

template <typename T>
Slot SlotOf(T& variable) {
  static_assert(std::is_trivially_copyable_v<T>);
  return {&variable, sizeof variable, SlotType<T>()};
}

// Whether there is one of a variable, or one for each texture unit; and then which unit is meant.
enum class Scope : uint8_t { kContext, kActiveUnit, kClientUnit };

struct Traits {
  GLbitfield groups = 0;         // The bits of glPushAttrib that save it.
  GLbitfield client_groups = 0;  // Those of glPushClientAttrib.
  Dirty dirty = 0;               // What a change by glEnable or glPopAttrib dirties.
  Scope scope = Scope::kContext;
  uint8_t count = 0;  // How many of its values glGet gives, if not all.
};

struct Variable {
  enum class Use : uint8_t {
    kState,
    kSwitch,    // Also for glEnable. GL_ENABLE_BIT saves it, besides its groups.
    kDerived,   // Only for glGet: a limit, or another view of state that is listed elsewhere.
    kSavedOnly  // Only for the attribute stacks.
  };

  bool is_listed() const { return use == Use::kState || use == Use::kSwitch; }

  GLenum pname;
  const char* name;
  Use use;
  Kind kind;
  // It has one of these two.
  Slot (*locate)(Context& gl, int unit);
  void (*compute)(Context& gl, int unit, Kind kind, Reply& reply);
  Traits traits;
};

// Answers with a number, a Vec4, a Mat4, or an array or span of those.
template <typename T>
void PutAll(Reply& reply, Kind kind, const T& value) {
  if constexpr (std::is_arithmetic_v<T>) {
    reply.Put(kind, static_cast<double>(value));
  } else if constexpr (std::is_same_v<T, Vec4>) {
    PutAll(reply, kind, std::array{value.x, value.y, value.z, value.w});
  } else if constexpr (std::is_same_v<T, Mat4>) {
    PutAll(reply, kind, value.columns);
  } else {
    for (const auto& each : value) PutAll(reply, kind, each);
  }
}

// The rows of a table. `place` and `value` are expressions of `gl` and `unit`, `kind` is one of
// Kind, and the rest are designated initializers of Traits.
// clang-format off
#define GLTAPE_LOCATE(place) \
  []([[maybe_unused]] Context& gl, [[maybe_unused]] int unit) { return SlotOf(place); }, nullptr
#define GLTAPE_COMPUTE(value) \
  nullptr, []([[maybe_unused]] Context& gl, [[maybe_unused]] int unit, Kind as, Reply& reply) { \
    PutAll(reply, as, value); \
  }
#define GLTAPE_STATE(pname, kind, place, ...) \
  Variable{pname, #pname, Variable::Use::kState, Kind::kind, GLTAPE_LOCATE(place), {__VA_ARGS__}}
#define GLTAPE_SWITCH(pname, place, ...) \
  Variable{pname, #pname, Variable::Use::kSwitch, Kind::kBoolean, GLTAPE_LOCATE(place), {__VA_ARGS__}}
// State that is worked out when it is asked for, such as the name of a bound object.
#define GLTAPE_COMPUTED(pname, kind, value, ...) \
  Variable{pname, #pname, Variable::Use::kState, Kind::kind, GLTAPE_COMPUTE(value), {__VA_ARGS__}}
#define GLTAPE_DERIVED(pname, kind, value, ...) \
  Variable{pname, #pname, Variable::Use::kDerived, Kind::kind, GLTAPE_COMPUTE(value), {__VA_ARGS__}}
// Any plain struct that has a query of its own.
#define GLTAPE_SAVED(place, ...) \
  Variable{GL_NONE, "", Variable::Use::kSavedOnly, Kind::kBytes, GLTAPE_LOCATE(place), {__VA_ARGS__}}
// clang-format on

// The state of one side of OpenGL.
struct StateTable {
  std::span<const Variable> variables;
  // Saves what the variables do not cover, for glPushAttrib or glPushClientAttrib. The restorers
  // run after the variables are back, and everything is dirty afterwards.
  void (*save)(Context& gl, GLbitfield groups, GLbitfield client_groups,
               std::vector<Restorer>& restorers);
  // Lists what the variables do not cover: whatever has a query of its own.
  void (*list)(Context& gl, StateListing& listing);
};

const StateTable& GeometryStateTable();
const StateTable& PixelStateTable();
inline std::array<const StateTable*, 2> StateTables() {
  return {&GeometryStateTable(), &PixelStateTable()};
}

// Null for a name that glGet does not know.
const Variable* FindVariable(GLenum pname);
// The unit that calls now refer to.
int SelectedUnit(const Context& gl, const Variable& variable);
int UnitCount(const Variable& variable);
void Read(Context& gl, const Variable& variable, int unit, Reply& reply);

}  // namespace gltape::gl
