// Hashes that live only as long as the process. None of them goes into a file.
#pragma once

#include <cstdint>

namespace gltape {

constexpr uint64_t Mix(uint64_t hash, uint64_t value) {
  hash = ((hash + 0x632be59bd9b4e019) ^ value) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 29;
}

}  // namespace gltape
