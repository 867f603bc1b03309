// Which state each call can change, so that the viewer looks only there.
#pragma once

#include "proto/call_id.h"
#include "replay/gl/state/listing.h"

namespace gltape::inspect {

inline constexpr gl::StateParts kViewedState =
    gl::kVariablesPart | gl::kMaterialsPart | gl::kSettingsPart | gl::kBoundTexturesPart;

gl::StateParts StateChangedBy(CallId id);

}  // namespace gltape::inspect
