// What a writer remembers of the payloads or runs that it has stored, in bounded memory.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "common/calls/call.h"

namespace gltape {

class DefinitionTable {
 public:
  // The id of an equal definition that chunk `chunk` should refer to. If there is none, remembers
  // these bytes under `new_id`, and returns that.
  uint64_t Intern(Bytes bytes, uint64_t new_id, uint32_t chunk);

 private:
  struct Slot {
    std::array<uint64_t, 2> hash{};
    uint64_t id = 0;
    uint32_t home = 0, last_use = 0;  // Chunks.
  };
  using Set = std::array<Slot, 4>;  // The most recently used comes first.

  Set& SetOf(const Slot& slot) { return sets_[slot.hash[0] & (sets_.size() - 1)]; }
  bool IsWorthFetching(const Slot& slot, uint32_t chunk);
  void Grow();

  std::vector<Set> sets_ = std::vector<Set>(256);
  uint64_t credit_ = uint64_t{64} << 20;  // How many bytes we may yet make a reader load again.
  uint32_t last_fetched_ = 0;
};

}  // namespace gltape
