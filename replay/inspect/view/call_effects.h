// What each call can change, so that the viewer looks only there.
#pragma once

#include "proto/call_id.h"
#include "replay/gl/state/listing.h"

namespace gltape::inspect {

inline constexpr gl::StateParts kViewedState =
    gl::kVariablesPart | gl::kMaterialsPart | gl::kSettingsPart | gl::kBoundTexturesPart;

struct CallEffects {
  bool draws = false;  // It may change pixels, if it runs outside glBegin and glEnd or is glEnd.
  gl::StateParts state = kViewedState;
};

const CallEffects& EffectsOf(CallId id);

}  // namespace gltape::inspect
