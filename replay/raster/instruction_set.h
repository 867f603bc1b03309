// Choosing among the versions of a kernel that Highway compiles. Its own dispatch lives in a shared
// library that spends 4 ms timing the clock whenever it is loaded, which a short replay would feel.
#pragma once

#include <array>

namespace gltape::raster {

// The place in SIMD_DISPATCH's list of the version to use.
int ChosenInstructionSet();

}  // namespace gltape::raster

// The function of that name in the namespace of the chosen target.
#define SIMD_DISPATCH(name)                                                     \
  (std::array<decltype(&HWY_STATIC_DISPATCH(name)), 4>{                         \
      &HWY_STATIC_DISPATCH(name), HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), \
      HWY_CHOOSE_AVX3(name)}[ChosenInstructionSet()])
