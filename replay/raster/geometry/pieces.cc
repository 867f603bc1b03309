#include "replay/raster/geometry/pieces.h"

#include <algorithm>
#include <utility>

namespace gltape::raster {

void PieceLinks::HandOnStipple(float place) {
  if (std::exchange(owes_stipple_, false)) stipple_end_.set_value(place);
}

DrawSplitter::DrawSplitter(const Mesh& mesh, bool stippled)
    : primitives_(mesh.primitives), count_(primitives_.size()), stippled_(stippled) {}

DrawSplitter::DrawSplitter(const ArrayMesh& mesh, bool stippled)
    : count_(CountPrimitives(mesh.sequence.topology, mesh.sequence.length)), stippled_(stippled) {
  if (mesh.sequence.topology == Topology::kDirectQuads) StartBlock({0, 2 * count_}, count_);
}

bool DrawSplitter::Next() {
  const uint32_t first = piece_.primitives.end;
  if (first == count_) return false;
  uint32_t end = std::min(first + kPiecePrimitives, count_);
  if (first == block_end_) block_ = nullptr;
  // A block that must be divided shares its pieces with nothing else.
  if (const Interval block = block_ ? Interval{} : BlockAcross(end); block.size() != 0) {
    if (block.first > first) {
      end = block.first;
    } else {
      StartBlock({primitives_[first].vertices[0], primitives_[block.end - 1].vertices[2] + 1},
                 block.end);
    }
  }
  if (block_) end = std::min(end, block_end_);

  links_ = std::make_shared<PieceLinks>();
  links_->quad_block_ = block_;
  if (stippled_) {
    links_->stipple_start_ = std::exchange(stipple_, links_->stipple_end_.get_future().share());
    links_->owes_stipple_ = true;
  }
  piece_ = {{first, end}, false, links_.get()};
  return true;
}

Interval DrawSplitter::BlockAcross(uint32_t cut) const {
  using Quad = Primitive::Quad;
  if (cut >= primitives_.size()) return {};
  const bool halves_quad = primitives_[cut - 1].quad != Quad::kNone;
  if (!halves_quad && primitives_[cut].quad != Quad::kNextDirect) return {};
  const uint32_t quad = halves_quad ? cut - 1 : cut;
  Interval block = {quad, quad + 2};
  while (primitives_[block.first].quad != Quad::kFirstDirect) block.first -= 2;
  while (block.end < count_ && primitives_[block.end].quad == Quad::kNextDirect) block.end += 2;
  return block;
}

void DrawSplitter::StartBlock(Interval elements, uint32_t end) {
  block_ = std::make_shared<QuadBlock>();
  block_->elements = elements;
  block_end_ = end;
}

}  // namespace gltape::raster
