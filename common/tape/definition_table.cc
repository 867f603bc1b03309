#include "common/tape/definition_table.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <utility>

#include "common/tape/chunk_writer.h"

namespace gltape {
namespace {

constexpr size_t kMaxSets = size_t{1} << 15;  // 4 MiB.
constexpr uint64_t kCreditPerByte = 4;
constexpr uint32_t kWarmChunks = 2;  // What was used this recently, a reader still has.

}  // namespace

uint64_t DefinitionTable::Intern(Bytes bytes, uint64_t new_id, uint32_t chunk) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  const Slot fresh{{hash.low64, hash.high64}, new_id, chunk, chunk};
  credit_ += kCreditPerByte * bytes.size();
  while (SetOf(fresh).back().id != 0 && sets_.size() < kMaxSets) Grow();
  Set& set = SetOf(fresh);
  // Failing a match, the last slot makes way.
  Slot* const found = std::find_if(set.data(), &set.back(),
                                   [&](const Slot& slot) { return slot.hash == fresh.hash; });
  std::rotate(set.data(), found, found + 1);
  if (set[0].hash != fresh.hash || !IsWorthFetching(set[0], chunk)) set[0] = fresh;
  set[0].last_use = chunk;
  return set[0].id;
}

// A reference to an old chunk makes the reader decompress all of it again. Where small ones hop
// between many, it is better to store them anew.
bool DefinitionTable::IsWorthFetching(const Slot& slot, uint32_t chunk) {
  if (chunk - slot.last_use <= kWarmChunks || slot.home == last_fetched_) return true;
  if (credit_ < kChunkTarget) return false;
  credit_ -= kChunkTarget;
  last_fetched_ = slot.home;
  return true;
}

void DefinitionTable::Grow() {
  const std::vector<Set> old = std::exchange(sets_, std::vector<Set>(2 * sets_.size()));
  for (const Set& set : old) {
    for (const Slot& slot : set) {
      if (slot.id != 0) *std::ranges::find(SetOf(slot), uint64_t{0}, &Slot::id) = slot;
    }
  }
}

}  // namespace gltape
