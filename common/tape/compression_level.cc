#include "common/tape/compression_level.h"

#include <zstd.h>

#include <ctime>
#include <vector>

namespace gltape {
namespace {

constexpr size_t kSampleSize = size_t{32} << 10;
constexpr struct {
  int level;
  double usual_bytes_a_second;
} kLevels[] = {{kUnhurriedLevel, 60e6}, {6, 150e6}, {3, 600e6}};

double ProcessorSeconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

// The first round only brings zstd's tables into memory.
double SecondsForSample(std::string_view sample, int level) {
  std::vector<char> out(ZSTD_compressBound(sample.size()));
  ZSTD_CCtx* const zstd = ZSTD_createCCtx();
  double start = 0;
  for (int round = 0; round < 2; ++round) {
    start = ProcessorSeconds();
    ZSTD_compressCCtx(zstd, out.data(), out.size(), sample.data(), sample.size(), level);
  }
  const double seconds = ProcessorSeconds() - start;
  ZSTD_freeCCtx(zstd);
  return seconds;
}

}  // namespace

// Calls that almost repeat can make the higher levels ten times slower than usual, hence the trial.
int LevelWithin(std::chrono::duration<double> allowance, std::string_view data) {
  constexpr double kTolerance = 2;
  const auto size = static_cast<double>(data.size());
  for (const auto& [level, speed] : kLevels) {
    if (size > speed * allowance.count()) continue;
    if (data.size() < 4 * kSampleSize) return level;
    const double seconds = SecondsForSample(data.substr(data.size() / 2, kSampleSize), level);
    if (seconds * size / kSampleSize < kTolerance * allowance.count()) return level;
  }
  return kFastestLevel;
}

}  // namespace gltape
