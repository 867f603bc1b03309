// The state of the pixel side that has queries of its own.
#pragma once

#include "replay/gl/state/listing.h"

namespace gltape::gl {

void ListPixelState(Context& gl, StateListing& listing);

}  // namespace gltape::gl
