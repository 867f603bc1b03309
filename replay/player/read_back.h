// The picture that a call such as glReadPixels is about to hand to the program.
#pragma once

#include "common/calls/call.h"
#include "replay/player/output.h"

namespace gltape::gl {
class Context;
}

namespace gltape::player {

bool IsReadBack(CallId id);
// Whether it is a read-back in a format or type that the reference refuses, and may have to name.
bool HasUnknownFormat(const Call& call);
// The pixels that the driver gave it. None if it refused the call, or wrote to a pack buffer.
Bytes AnswerOf(const Call& read_back);

// Fills in what `output` is a picture of and, `with_pixels`, its surface, and its witness if
// `driver` has the driver's answer. Returns whether the reference has anything to read. The context
// is left as it was.
bool DescribeReadBack(gl::Context& gl, const Call& call, bool with_pixels, Bytes driver,
                      Output& output);

}  // namespace gltape::player
