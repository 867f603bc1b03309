#include <hwy/targets.h>

#include "replay/raster/device.h"

namespace gltape::raster {
namespace {

struct Level {
  std::string_view name;
  int64_t target;
};

// Highway gives the better targets the lower bits.
constexpr Level kLevels[] = {
    {"avx512", HWY_AVX3}, {"avx2", HWY_AVX2}, {"sse4", HWY_SSE4}, {"scalar", HWY_EMU128}};

}  // namespace

bool LimitInstructionSet(std::string_view name) {
  for (const Level& level : kLevels) {
    if (level.name != name) continue;
    hwy::DisableTargets(level.target - 1);
    return true;
  }
  return false;
}

std::string_view InstructionSet() {
  const int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
  if ((usable & HWY_NEON) != 0) return "neon";
  for (const Level& level : kLevels) {
    if ((usable & level.target) != 0) return level.name;
  }
  return "scalar";
}

}  // namespace gltape::raster
