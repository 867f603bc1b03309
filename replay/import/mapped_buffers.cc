#include "replay/import/mapped_buffers.h"

namespace gltape::apitrace {

void MappedBuffers::Map(Buffer buffer, uint64_t address, uint64_t offset) {
  constexpr size_t kMaxMappings = 65536;
  if (address == 0) return;
  Unmap(buffer);
  // A buffer that is deleted or given new data loses its mapping, and its address comes free.
  if (const auto old = by_address_.find(address); old != by_address_.end()) {
    Unmap(old->second.buffer);
  }
  CheckLimit(by_address_.size() < kMaxMappings, "65,536 mapped buffers");
  by_address_[address] = {buffer, offset, {}};
  addresses_[buffer] = address;
}

bool MappedBuffers::Write(uint64_t address, std::string_view bytes) {
  const auto after = by_address_.upper_bound(address);
  if (after == by_address_.begin()) return false;
  auto& [start, mapping] = *std::prev(after);
  CheckLimit(mapping.writes.size() < kMaxRegions, "the writes to one mapped buffer");
  mapping.writes.emplace_back(mapping.offset + (address - start), budget_, bytes);
  return true;
}

std::span<const Region> MappedBuffers::Unmap(Buffer buffer) {
  const auto address = addresses_.extract(buffer);
  if (!address) return {};
  unmapped_ = std::move(by_address_.extract(address.mapped()).mapped().writes);
  regions_.clear();
  for (const Written& write : unmapped_) regions_.push_back({write.offset, write.bytes.get()});
  return regions_;
}

}  // namespace gltape::apitrace
