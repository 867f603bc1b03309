// What each call does, in the words of proto/calls.txt, whose head explains them. Code that sorts
// calls asks here, and never looks at a call's name or number.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "common/calls/call_info.h"
#include "proto/family.h"

namespace gltape {

enum class Verb : uint8_t {
  // Queries.
  kAsks,
  kReadsBack,
  // State.
  kSets,
  kPointsToArray,
  kEnables,
  kDisables,
  kEnablesArray,
  kDisablesArray,
  kLoadsMatrix,
  kMultipliesMatrix,
  kPushesMatrix,
  kPopsMatrix,
  kPushesAttributes,
  kPopsAttributes,
  kPushesClientAttributes,
  kPopsClientAttributes,
  kMovesRasterPosition,
  // Drawing.
  kBeginsPrimitive,
  kAddsVertex,
  kEndsPrimitive,
  kDrawsPrimitives,
  kDrawsPixels,
  kDrawsBitmap,
  kClears,
  kAccumulates,
  kBlits,
  kFlushes,
  // Objects.
  kMakes,
  kDeletes,
  kBinds,
  kFills,
  kPatches,
  kConfigures,
  kMaps,
  kUnmaps,
  kAttaches,
  kDerivesMipmaps,
  kOpensList,
  kClosesList,
  kCallsLists,
  // These change no pixel.
  kMarksRecords,
  kCountsSamples,
  kAdvises,
  kAnnotates,
  kOpensGroup,
  kClosesGroup,
  // Window systems.
  kCreatesContext,
  kDestroysContext,
  kBindsContext,
  kSwaps,
  kWaits,
  // The tape's own.
  kNotes,
  kStandsIn,
};

// How like the reference's answer a driver's must be.
enum class Agreement : uint8_t { kExactly, kClosely, kRoughly, kFreely };

struct Meaning {
  // What decides the outcome of a call, besides its arguments.
  enum Input : uint16_t {
    kActiveUnit = 1 << 0,
    kClientUnit = 1 << 1,
    kDrawBinding = 1 << 2,
    kReadBinding = 1 << 3,
    kListBase = 1 << 4,
    kModelview = 1 << 5,
    kArrays = 1 << 6,
    kPixelModes = 1 << 7,
    kFramebuffer = 1 << 8,
    kColorMaterial = 1 << 9,
    kTrackedColor = 1 << 10,
  };
  // The bits of glPushAttrib and of glPushClientAttrib.
  struct Groups {
    uint32_t server = 0, client = 0;
  };

  bool Reads(Input input) const { return (inputs & input) != 0; }

  Verb verb{};
  ObjectClass object = ObjectClass::kNoObject;  // What the verb acts on.
  Family family{};
  CallId plain_spelling{};  // The call that this is an alias of, or itself.
  // Pixels may have changed when it returns. Of the calls that make a primitive, that is glEnd.
  bool draws = false;
  bool names_objects = false;  // Among its inputs.
  bool packs = false;          // Its answer goes to the pixel pack buffer, if one is bound.
  Agreement answers = Agreement::kClosely;

  uint16_t inputs = 0;
  uint16_t pname_inputs = 0;  // Further ones, if its `pname` is one of `pnames`.
  std::span<const uint32_t> pnames = {};

  // What kSets sets, by its names for glGet or by the argument that names it. For kPointsToArray,
  // the array.
  std::span<const uint32_t> state = {};
  std::optional<uint8_t> state_argument = {};
  bool sets_parameters = false;       // `state` is only the switch that they belong to.
  std::span<const uint8_t> per = {};  // The arguments that say which one of several is meant.
  std::optional<Groups> saved_by = {};
};

namespace internal {
extern const Meaning kMeaningsById[kCallIdLimit];
}  // namespace internal

inline const Meaning& MeaningOf(CallId id) { return internal::kMeaningsById[static_cast<int>(id)]; }
inline Verb VerbOf(CallId id) { return MeaningOf(id).verb; }
inline Family FamilyOf(CallId id) { return MeaningOf(id).family; }

}  // namespace gltape
