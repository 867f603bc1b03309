// The lighting equation of one vertex, term by term.
#pragma once

#include "proto/explain.pb.h"
#include "replay/inspect/common/pixel_watch.h"
#include "replay/inspect/explain/setters.h"

namespace gltape::inspect {

// For a vertex of the mesh that `gl` is drawing, lit and in RGBA mode. Of each call that set
// something, only the number is filled in.
report::Explanation::Vertex ExplainVertex(const gl::Context& gl, const PixelWatch::Draw& draw,
                                          uint32_t index, bool back_facing, const Setters& setters);

}  // namespace gltape::inspect
