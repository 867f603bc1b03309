// What a program wrote into mapped buffers. apitrace makes up a memcpy to the mapping's address; a
// tape has the bytes with glUnmapBuffer, at their offset in the buffer.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "common/calls/call.h"
#include "replay/import/kept_bytes.h"

namespace gltape::apitrace {

class MappedBuffers {
 public:
  // A share group, and a name in it.
  using Buffer = std::pair<uint32_t, uint32_t>;

  explicit MappedBuffers(MemoryBudget& budget) : budget_(budget) {}

  // The buffer's byte at `offset` now lies at `address`.
  void Map(Buffer buffer, uint64_t address, uint64_t offset);
  // False if nothing is mapped there.
  bool Write(uint64_t address, std::string_view bytes);
  // What was written, which lasts until the next call.
  std::span<const Region> Unmap(Buffer buffer);

 private:
  struct Written {
    Written(uint64_t at, MemoryBudget& budget, std::string_view data)
        : offset(at), bytes(budget, data) {}
    uint64_t offset;
    KeptBytes bytes;
  };
  struct Mapping {
    Buffer buffer;
    uint64_t offset = 0;
    std::list<Written> writes;
  };

  MemoryBudget& budget_;
  std::map<uint64_t, Mapping> by_address_;
  std::map<Buffer, uint64_t> addresses_;
  std::list<Written> unmapped_;
  std::vector<Region> regions_;
};

}  // namespace gltape::apitrace
