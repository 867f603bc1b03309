#include "replay/gl/client.h"

namespace gltape::gl {

const std::byte* Client::Find(Address address, uint64_t size) const {
  if (is_live) return reinterpret_cast<const std::byte*>(address);
  for (const Region& region : regions) {
    const uint64_t offset = address - region.address;
    if (address >= region.address && offset <= region.memory.size() &&
        size <= region.memory.size() - offset) {
      return region.memory.data() + offset;
    }
  }
  return nullptr;
}

}  // namespace gltape::gl
