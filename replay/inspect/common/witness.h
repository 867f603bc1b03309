// A witness is the driver's own picture of an output. It catches what a replay gets wrong.
#pragma once

#include "replay/inspect/common/pixel_rule.h"
#include "replay/inspect/common/tolerance.h"
#include "replay/player/output.h"

namespace gltape::inspect {

// Of the pixels that count. Baselines store it, so it never changes. `tolerance` is the output's.
player::Witness::Digest DigestOf(const player::Witness& witness, player::Channels channels,
                                 const Tolerance& tolerance);

// The pixel rule, for two pictures that different renderers made. The ignored regions do not count,
// and the tolerance may make it milder. Between two sizes, every pixel is off.
PixelVerdict CompareLeniently(raster::Image a, raster::Image b, player::Channels channels,
                              const Tolerance& tolerance = {});

}  // namespace gltape::inspect
