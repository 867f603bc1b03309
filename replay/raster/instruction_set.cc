#include "replay/raster/instruction_set.h"

#include <algorithm>
#include <atomic>

#include "replay/raster/device.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/instruction_set.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

namespace gltape::raster::HWY_NAMESPACE {

int64_t CompiledFor() { return HWY_TARGET; }

}  // namespace gltape::raster::HWY_NAMESPACE

#if HWY_ONCE
namespace gltape::raster {
namespace {

// The first is whatever every processor of the architecture has.
constexpr std::array<std::string_view, 4> kNames = {"scalar", "sse4", "avx2", "avx512"};

// Each level asks for all that Highway compiles it with.
int BestSupported() {
#if defined(__x86_64__)
#define HAS(feature) __builtin_cpu_supports(feature)
  if (!(HAS("sse4.2") && HAS("pclmul") && HAS("aes"))) return 0;
  if (!(HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("fma"))) return 1;
  return HAS("avx512f") && HAS("avx512vl") && HAS("avx512dq") && HAS("avx512bw") ? 3 : 2;
#undef HAS
#else
  return 0;
#endif
}

// The best that is compiled and supported, up to `level`.
int BestUpTo(int level) {
  constexpr std::array<int64_t, 4> kTargets = {0, HWY_SSE4, HWY_AVX2, HWY_AVX3};
  level = std::min(level, BestSupported());
  while (level > 0 && (kTargets[level] & HWY_TARGETS) == 0) --level;
  return level;
}

std::atomic<int>& Chosen() {
  static std::atomic<int> chosen = BestUpTo(kNames.size() - 1);
  return chosen;
}

}  // namespace

int ChosenInstructionSet() { return Chosen().load(std::memory_order_relaxed); }

bool LimitInstructionSet(std::string_view name) {
  const auto* const found = std::ranges::find(kNames, name);
  if (found == kNames.end()) return false;
  Chosen() = BestUpTo(static_cast<int>(found - kNames.begin()));
  return true;
}

// It asks a function that is dispatched as the kernels are, so it tells what really runs.
std::string_view InstructionSetInUse() {
  switch (SIMD_DISPATCH(CompiledFor)()) {
    case HWY_SSE4: return "sse4";
    case HWY_AVX2: return "avx2";
    case HWY_AVX3: return "avx512";
    case HWY_NEON: return "neon";
    default: return "scalar";
  }
}

}  // namespace gltape::raster
#endif
