// Draws from vertex arrays on a driver.
#pragma once

#include "common/calls/call.h"
#include "replay/player/driver/functions.h"

namespace gltape::gl {
class Context;
}

namespace gltape::player::driver {

// The reference's context keeps the arrays, at the recorded program's addresses. The driver's point
// to the tape's memory for the time of one draw, and only as far as that has been checked. False if
// the draw is too large for that.
bool DrawFromArrays(const Functions& gl, gl::Context& reference, const Call& call);

}  // namespace gltape::player::driver
