// Fragments pass through the kernels a few dozen blocks at a time, from however many shapes. A
// kernel is one tight loop over the blocks, so it is chosen once and branches on nothing.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "replay/raster/fragment/depth_bounds.h"
#include "replay/raster/mesh.h"
#include "replay/raster/shape.h"
#include "replay/raster/surface.h"

namespace gltape::raster {

struct PixelRect;
struct Pipeline;

inline constexpr uint64_t kWholeBlock = 0xffff;
// A block's mask, multiplied by this, holds for all samples.
inline constexpr uint64_t kEverySample = 0x0001'0001'0001'0001;

// What one shape covers of one block.
struct Block {
  // The pixels that have a living sample.
  uint32_t pixels() const { return (mask | mask >> 16 | mask >> 32 | mask >> 48) & kWholeBlock; }

  // Of its first word in a plane.
  size_t offset() const { return size_t{number} * kBlockPixels; }

  const Shape* shape;
  uint64_t mask;    // 16 bits for each sample.
  uint32_t number;  // In the tile, row by row.
};

struct Batch {
  static constexpr int kFull = 44;
  static constexpr int kCapacity = kFull + 4;  // A small shape adds four at once.

  // A value for each lane of each block.
  template <typename T>
  struct alignas(64) Values {
    T* At(int block, int lane) { return &values[block * kBlockPixels + lane]; }

    T values[kCapacity * kBlockPixels];
  };

  // The blocks around a large shape, by their places in the survey.
  struct alignas(64) Survey {
    static constexpr int kPlaces = kTileBlocks * kTileBlocks;

    int32_t changes[4][kPlaces];  // Of each edge function, from the first block.
    int32_t blocks[kPlaces];
    uint8_t candidates[kPlaces + 8];
  };

  void MoveTo(TilePlace tile);

  const Pipeline* pipeline = nullptr;
  const PixelRect* pixel_rect = nullptr;
  TilePlace place = {-1, -1};
  // The centres of the pixels in each column, and row, of blocks.
  alignas(64) float centres_x[kTileBlocks][kBlockPixels], centres_y[kTileBlocks][kBlockPixels];
  // The open tiles of the target: for each colour buffer, one for each word of its format.
  std::array<std::array<uint32_t*, kMaxPixelWords>, 2> colors{};
  uint32_t* depth_stencil = nullptr;

  PlanePool pool;
  DepthBounds depth_bounds;
  Survey survey;

  uint64_t painted = 0;  // Blocks, since the scheduler last took this sum.
  int count = 0;
  std::array<Block, kCapacity> blocks;

  Values<uint32_t> source;  // The fragments' final colours.
  Values<float> u, v;       // The vertices' weights, corrected for perspective.
  std::array<Values<uint32_t>, kTextureUnits> texels;  // kRgba8, by place among the units in use.
  std::array<Values<float>, 4> color;                  // From the fragment stage.
  Values<uint32_t> depth;     // Only where the plane of the shape does not give it.
  Values<float> stage_depth;  // From a fragment stage that writes depth, from 0 to 1.
};

// `which` is the texture unit or colour buffer that it works on, if any.
using KernelFunction = void (*)(Batch& batch, int which);

// Finds the blocks of the batch's tile that the shapes cover, and runs its pipeline on them.
void Rasterize(std::span<const Shape* const> shapes, Batch& batch);

}  // namespace gltape::raster
