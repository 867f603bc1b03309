#include "replay/raster/vertex_fetcher.h"

#include <algorithm>

#include "replay/raster/varyings.h"

namespace gltape::raster {

const VertexBatch* VertexFetcher::Next(AttributeSet attributes) {
  const uint32_t total = elements_.count;
  uint32_t first = batch_.first + batch_.count;
  if (!wanted_.empty()) {
    while (first < total && wanted_[first / kGroupVertices] == 0) first += kGroupVertices;
  }
  if (first >= total) return nullptr;
  uint32_t end = std::min(first + VertexBatch::kCapacity, total);
  if (!wanted_.empty()) {
    uint32_t gap = first + kGroupVertices;
    while (gap < end && wanted_[gap / kGroupVertices] != 0) gap += kGroupVertices;
    end = std::min(end, gap);
  }
  const uint32_t count = end - first;
  const AttributeSet varying = attributes & arrays_.present & kAllAttributes;
  batch_.first = first;
  batch_.count = count;
  batch_.varying = varying;

  size_t used = 0;
  ForEach(varying, [&](int attribute) {
    const VertexArray& array = arrays_.of[attribute];
    const Vec4* const plain = elements_.listed == nullptr ? array.AsVec4s() : nullptr;
    if (plain != nullptr) {
      batch_.values[attribute] = plain + elements_.first + first;
      return;
    }
    if (room_ == nullptr) {
      room_ = scratch_.Allocate<Vec4>(size_t{VertexBatch::kCapacity} * std::popcount(varying));
    }
    Vec4* const values = room_ + used;
    used += count;
    batch_.values[attribute] = values;
    if (elements_.listed != nullptr) return array.Read({elements_.listed + first, count}, values);
    array.Read(elements_.first + first, {values, count});
  });
  return &batch_;
}

}  // namespace gltape::raster
