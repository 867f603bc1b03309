#include "replay/inspect/verify/departures.h"

#include <algorithm>

namespace gltape::inspect {
namespace {

constexpr DepartureInfo kDepartures[] = {
    {Departure::kScalarMaterial, kErrorAnswers | kMaterialAnswers | kPictureAnswers,
     "the driver takes a pname other than GL_SHININESS in glMaterialf or glMateriali"},
    {Departure::kLeastIntegerColor, kMaterialAnswers,
     "the driver gives a colour of -1.0 as the integer -2147483647, not -2147483648"},
    {Departure::kColorBeforeColorMaterial, kMaterialAnswers,
     "the driver's materials miss the last glColor before glColorMaterial"},
    {Departure::kMaterialBeforeTracking, kMaterialAnswers | kPictureAnswers,
     "the driver lets an earlier glMaterial override colour material"},
    {Departure::kListedMaterialOverColor, kMaterialAnswers,
     "the driver lets glMaterial in a list's primitive override colour material"},
    {Departure::kValueBeforeList, kMaterialAnswers,
     "the driver lets an earlier colour or material override that of a list's primitive"},
    {Departure::kValueAfterLastVertex, kMaterialAnswers,
     "the driver mishandles a colour or material after the last vertex of a list's primitive"},
    {Departure::kMisreadList, kMaterialAnswers,
     "the driver reads past the vertices of a list that repeats one"},
    {Departure::kRepeatedMaterial, kMaterialAnswers,
     "the driver drops a glMaterial that a list repeats"},
    {Departure::kDeferredPrimitive, kMaterialAnswers | kErrorAnswers | kIsAnswers,
     "the driver runs a primitive late under GL_COMPILE_AND_EXECUTE"},
    {Departure::kListedMap, kMapAnswers | kErrorAnswers,
     "the driver misjudges the target or stride of glMap in a list"},
    {Departure::kPoppedColor, kMaterialAnswers | kPictureAnswers,
     "the driver's materials miss the colour that glPopAttrib restores"},
    {Departure::kUnswappedFront, kPictureAnswers,
     "the driver's front buffer does not receive the picture of a swap",
     /*is_only_in_software=*/true},
};

static_assert(std::ranges::all_of(kDepartures, [](const DepartureInfo& row) {
  return &row == &kDepartures[static_cast<size_t>(row.id)];
}));

}  // namespace

const DepartureInfo& InfoOf(Departure departure) {
  return kDepartures[static_cast<size_t>(departure)];
}

bool CanShow(Departure departure, RecordingDriver driver, Answers answer) {
  const DepartureInfo& info = InfoOf(departure);
  if (driver == RecordingDriver::kOther || (info.shows_in & answer) == 0) return false;
  return !info.is_only_in_software || driver != RecordingDriver::kMesaOnHardware;
}

bool CanShowAny(RecordingDriver driver, Answers answer) {
  return std::ranges::any_of(
      kDepartures, [=](const DepartureInfo& row) { return CanShow(row.id, driver, answer); });
}

}  // namespace gltape::inspect
