#include "replay/inspect/view/changed_state.h"

#include "common/calls/meaning.h"

namespace gltape::inspect {

gl::StateParts StateChangedBy(CallId id) {
  // Materials may follow the current colour, which a draw may change.
  constexpr gl::StateParts kOfVertices = gl::kVariablesPart | gl::kMaterialsPart;
  constexpr gl::StateParts kOfTextures = kViewedState & ~gl::kSettingsPart;
  const Meaning& meaning = MeaningOf(id);
  if (BelongsInRun(RoleOf(id))) return kOfVertices;
  switch (meaning.verb) {
    using enum Verb;
    case kAsks:
    case kMakes:
    case kFlushes:
    case kAnnotates:
    case kOpensGroup:
    case kClosesGroup: return 0;
    case kLoadsMatrix:
    case kMultipliesMatrix:
    case kPushesMatrix:
    case kPopsMatrix:
    case kPointsToArray:
    case kMovesRasterPosition:
    case kDrawsBitmap: return gl::kVariablesPart;
    case kAddsVertex:
    case kDrawsPrimitives:
    case kDrawsPixels: return kOfVertices;
    case kSets:
      // A change of the render mode also empties the name stack.
      if (meaning.sets_parameters || meaning.family == Family::kRenderMode) return kViewedState;
      return meaning.Reads(Meaning::kTrackedColor) ? kOfVertices : gl::kVariablesPart;
    case kEnables:
    case kDisables:
    case kEnablesArray:
    case kDisablesArray: return kOfTextures;
    case kBinds:
    case kConfigures:
    case kPatches:
      if (meaning.object == ObjectClass::kBuffer) return gl::kVariablesPart;
      return meaning.object == ObjectClass::kTexture ? kOfTextures : kViewedState;
    default: return kViewedState;
  }
}

}  // namespace gltape::inspect
