// A huge draw goes through the geometry stage in pieces, so that threads share its work and only a
// few pieces' vertices and shapes exist at a time. The pixels are those of the whole.
#pragma once

#include <cstdint>
#include <future>
#include <memory>
#include <mutex>
#include <span>
#include <utility>

#include "replay/raster/vertex_arrays.h"

namespace gltape::raster {

// Direct quads that lie in several pieces. How each is split depends on them all: see
// Primitive::Quad. The first piece that needs to know finds out.
struct QuadBlock {
  Interval elements;
  std::once_flag is_known;
  bool in_view = false;
};

// What joins a piece to the others of its draw.
class PieceLinks {
 public:
  // A piece that is dropped unseen must not keep the next one waiting.
  ~PieceLinks() { HandOnStipple(0); }

  // The line stipple runs on from piece to piece. This waits for the one before, which a thread
  // has always taken up by then.
  float AwaitStipple() const { return stipple_start_.valid() ? stipple_start_.get() : 0; }
  void HandOnStipple(float place);

  QuadBlock* quad_block() const { return quad_block_.get(); }

 private:
  friend class DrawSplitter;

  std::shared_ptr<QuadBlock> quad_block_;  // Null, unless the piece is a part of one.
  std::shared_future<float> stipple_start_;
  std::promise<float> stipple_end_;
  bool owes_stipple_ = false;
};

struct Piece {
  Interval primitives;  // Among those of the draw.
  bool is_whole;
  PieceLinks* links;  // Null for a whole draw.
};

class DrawSplitter {
 public:
  // A draw with more primitives is split. Vertices that two pieces share are shaded twice, so a
  // model of the usual size is better left whole.
  static constexpr uint32_t kMostWhole = 1 << 17;
  static constexpr uint32_t kPiecePrimitives = 1 << 12;

  // `stippled` says whether the draw may make stippled lines.
  DrawSplitter(const Mesh& mesh, bool stippled);
  DrawSplitter(const ArrayMesh& mesh, bool stippled);

  // Moves to the first piece, or the next. False at the end.
  bool Next();
  const Piece& piece() const { return piece_; }
  // To be kept alive for as long as the piece waits, and no longer.
  std::shared_ptr<PieceLinks> TakeLinks() { return std::move(links_); }

 private:
  // The primitives of the block of direct quads that a cut before primitive `cut` would divide.
  Interval BlockAcross(uint32_t cut) const;
  void StartBlock(Interval elements, uint32_t end);

  const std::span<const Primitive> primitives_;  // Empty for arrays.
  const uint32_t count_;
  const bool stippled_;
  Piece piece_{};
  std::shared_ptr<PieceLinks> links_;
  std::shared_future<float> stipple_;
  std::shared_ptr<QuadBlock> block_;
  uint32_t block_end_ = 0;
};

}  // namespace gltape::raster
