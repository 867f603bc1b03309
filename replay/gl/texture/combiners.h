// Every texture function as a pair of the renderer's combiners: tables 3.22 to 3.26.
#pragma once

#include <optional>

#include "replay/gl/texture/texture_state.h"

namespace gltape::gl {

std::optional<raster::Combiner::Function> ParseCombinerFunction(GLenum name);
std::optional<raster::Combiner::Source> ParseCombinerSource(GLenum name);

// Sets the unit's two combiners for a texture of base `format`. Bit n of `in_use` is for unit n.
void SetCombiners(const TextureEnvironment& environment, GLenum format, unsigned in_use,
                  raster::TextureUnit& unit);

}  // namespace gltape::gl
