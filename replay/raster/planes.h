// Operations on whole planes of a tile.
#pragma once

#include <array>
#include <cstdint>

#include "replay/raster/surface.h"

namespace gltape::raster {

// Sets the bits of `mask` in every word.
void FillPlanes(Plane* planes, int count, uint32_t value, uint32_t mask);

// One word for each pixel, from kSamples planes that lie one after the other: the mean of colours,
// or the first sample of what cannot be mixed. The result lies in `samples` or in `room`.
const uint32_t* ResolveSamples(const Format& format, const uint32_t* samples, Plane& room);

// The mean of kSamples such planes of kRgba8.
void AverageSamples(const uint32_t* samples, Plane& mean);

using Levels = std::array<uint8_t, kTilePixels>;

// How far apart each pixel's colours are, in red, green or blue.
void MeasureLevels(const uint32_t* a, const uint32_t* b, Levels& levels);

}  // namespace gltape::raster
