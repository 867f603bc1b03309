// What the table of calls says about each call, for code that treats them all alike.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "proto/call_id.h"
#include "proto/object_class.h"

namespace gltape {

enum class Scalar : uint8_t {
  kInt8,
  kInt16,
  kInt32,  // Up to here, a value is sign-extended.
  kUint8,
  kBoolean,
  kChar,
  kUint16,
  kUint32,
  kEnum,
  kBitfield,
  kFloat,
  kInt64,  // From here on, a value has 64 bits.
  kAddress,
  kDouble,
};

constexpr size_t SizeOf(Scalar scalar) {
  constexpr uint8_t kSizes[] = {1, 2, 4, 1, 1, 1, 2, 4, 4, 4, 4, 8, 8, 8};
  return kSizes[static_cast<int>(scalar)];
}

enum class ParameterKind : uint8_t {
  kScalar,  // In Value::bits.
  kArray,   // Numbers in Value::memory.
  kMemory,  // An image, a string or other bytes in Value::memory.
};

struct Parameter {
  std::string_view name;
  std::string_view group;  // gl.xml's name for the constants that it takes.
  ParameterKind kind;
  Scalar scalar;
  ObjectClass object;
  bool is_output;
};

// What a call means to the structure of a tape.
enum class Role : uint8_t {
  kPlain,
  kVertex,  // This and the next two make up runs.
  kBegin,
  kEnd,
  kSwap,
  kFlush,    // glFlush or glFinish.
  kNote,     // Takes no call number.
  kUnknown,  // From a newer gltape.
};

struct CallInfo {
  // The first four are explained in calls.txt.
  enum Flag : uint8_t {
    kList = 1,
    kCopies = 2,
    kBegin = 4,
    kRegions = 8,
    kGl = 16,      // Not a window-system call, a note or otherCall.
    kMemory = 32,  // Has regions, or a parameter or result of ParameterKind::kMemory.
    // A debug group, marker or label. Its text, if it has any, is its last parameter.
    kAnnotation = 64,
  };

  bool Has(Flag flag) const { return (flags & flag) != 0; }

  CallId id;
  uint8_t flags;
  std::string_view name;
  std::span<const Parameter> parameters;
  const Parameter* result;  // Null for void.
};

namespace internal {
extern const CallInfo* const kCallsById[kCallIdLimit];
extern const Role kRolesById[kCallIdLimit];
std::span<const std::string_view> IdleNames();  // In order.
}  // namespace internal

std::span<const CallInfo> AllCalls();

// Null for a number that the table lacks.
inline const CallInfo* FindCall(uint32_t number) {
  return number < kCallIdLimit ? internal::kCallsById[number] : nullptr;
}
inline const CallInfo& Describe(CallId id) { return *internal::kCallsById[static_cast<int>(id)]; }

inline Role RoleOf(uint32_t number) {
  return number < kCallIdLimit ? internal::kRolesById[number] : Role::kUnknown;
}
inline Role RoleOf(CallId id) { return RoleOf(static_cast<uint32_t>(id)); }

constexpr bool BelongsInRun(Role role) { return role >= Role::kVertex && role <= Role::kEnd; }

}  // namespace gltape
