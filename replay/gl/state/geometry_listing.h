// The state of the geometry side that has queries of its own, or none.
#pragma once

#include "replay/gl/state/listing.h"

namespace gltape::gl {

void ListGeometryState(Context& gl, StateListing& listing);

}  // namespace gltape::gl
