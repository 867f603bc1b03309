// Where Mesa is known to depart from OpenGL: see docs/materials-and-maps.md and docs/limits.md.
#pragma once

#include <cstdint>
#include <string_view>

#include "replay/inspect/verify/recording_driver.h"

namespace gltape::inspect {

// In the order of the table's rows.
enum class Departure : uint8_t {
  kScalarMaterial,
  kLeastIntegerColor,
  kColorBeforeColorMaterial,
  kMaterialBeforeTracking,
  kListedMaterialOverColor,
  kValueBeforeList,
  kValueAfterLastVertex,
  kMisreadList,
  kRepeatedMaterial,
  kDeferredPrimitive,
  kListedMap,
  kPoppedColor,
  kUnswappedFront,
};

// Kinds of answer, as bits.
using Answers = unsigned;
inline constexpr Answers kMaterialAnswers = 1 << 0;  // Of glGetMaterial, and the current colour.
inline constexpr Answers kMapAnswers = 1 << 1;
inline constexpr Answers kErrorAnswers = 1 << 2;
inline constexpr Answers kIsAnswers = 1 << 3;  // Of glIsEnabled, glIsList and the like.
inline constexpr Answers kPictureAnswers = 1 << 4;

struct DepartureInfo {
  Departure id;
  Answers shows_in;
  std::string_view description;
  bool is_only_in_software = false;  // Mesa's drivers for graphics cards do not share it.
};

const DepartureInfo& InfoOf(Departure departure);

// Whether a tape of this driver may show the departure in such an answer.
bool CanShow(Departure departure, RecordingDriver driver, Answers answer);
// Whether it may show any.
bool CanShowAny(RecordingDriver driver, Answers answer);

}  // namespace gltape::inspect
