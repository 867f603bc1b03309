// What became of a fragment.
#pragma once

#include "proto/explain.pb.h"
#include "replay/gl/arguments.h"
#include "replay/raster/probe.h"

namespace gltape::inspect {

// Like "255 128 0".
std::string ColorText(uint32_t color);

// Fills in the fate, the summary, the colours and the depths. `gl` has just drawn it.
report::Explanation::Event DescribeFragment(gl::Context& gl, const raster::Fragment& fragment);

// Whether nothing is left of the colour that the pixel had before it.
bool HidesWhatWasThere(const gl::Context& gl, const raster::Fragment& fragment);

}  // namespace gltape::inspect
