// How hard to compress a chunk.
#pragma once

#include <chrono>
#include <string_view>

namespace gltape {

inline constexpr int kUnhurriedLevel = 9, kFastestLevel = 1;

// The best zstd level that should get through `data` in this much processor time.
int LevelWithin(std::chrono::duration<double> allowance, std::string_view data);

}  // namespace gltape
