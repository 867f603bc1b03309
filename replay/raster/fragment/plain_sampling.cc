// Sampling a PlainTexture, to the same bits as sampling.cc. Gathers are slow, so it finds the box
// of texels that each vector needs, and where that is small it loads whole rows and shuffles them.
#include <bit>

#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/fragment/plain_texture.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/plain_sampling.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/fragment/filter-inl.h"
#include "replay/raster/fragment/level_of_detail-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

constexpr hn::Full128<float> kFour;
constexpr hn::Full128<int32_t> kFourInts;

// Where the first pass leaves its results. No colour has been worked out yet.
enum Scratch : uint8_t { kS, kT, kBoxes, kLevels };

// The first pass has no branch that depends on the coordinates, so its long chains overlap.
template <int kAxes, bool kNeedsLevel>
void Locate(Batch& batch, int which) {
  const TextureUnit& unit = batch.pipeline->units[which];
  const LevelOfDetail detail(unit, static_cast<int>(unit.texture->images.size()));
  const Wrap wrap_s = unit.texture->wrap[0], wrap_t = unit.texture->wrap[1];
  const Varyings coords = VaryingsOf(batch, kFirstTexSlot + which);
  const int count = batch.count;
  for (int i = 0; i < count; ++i) {
    const bool projects = NeedsProjection(coords[i]);
#pragma GCC unroll 2
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      const Weights weights = LoadWeights(batch, i, lane);
      const Floats4 at = projects ? Projected(coords[i].At(weights)) : coords[i].At(weights);
      const Floats s = Saturate(Fold(at.x, wrap_s)), t = Saturate(Fold(at.y, wrap_t));
      Store(s, batch.color[kS].At(i, lane));
      if constexpr (kAxes == 2) {
        Store(t, batch.color[kT].At(i, lane));
        // Each quad's least s, t, -s and -t.
        const Floats4 pixels = Transposed({s, t, hn::Neg(s), hn::Neg(t)});
        Store(hn::Min(hn::Min(pixels.x, pixels.y), hn::Min(pixels.z, pixels.w)),
              batch.color[kBoxes].At(i, lane));
      }
      if constexpr (kNeedsLevel) {
        Store(AsFloats(detail.Level<2>(Change<kRightward>(at), Change<kDownward>(at))),
              batch.color[kLevels].At(i, lane));
      }
    }
  }
}

// The four texels around each coordinate.
struct Square {
  Words lower_left, lower_right, upper_left, upper_right;
};

// `x` and `y` count from `words`. Rows past `last_row` are not needed, and repeat it.
template <int kRows>
SIMD_INLINE Square Shuffle(const uint32_t* words, ptrdiff_t stride, int last_row, Ints x, Ints y) {
  const auto left = hn::IndicesFromVec(kWords, x), right = hn::IndicesFromVec(kWords, x + Splat(1));
  Words row = hn::LoadU(kWords, words);
  Words at_left = hn::TableLookupLanes(row, left), at_right = hn::TableLookupLanes(row, right);
  Square square = {at_left, at_right, at_left, at_right};
#pragma GCC unroll 8
  for (int i = 1; i < kRows; ++i) {
    const Mask from_here = i == 1 ? hn::FirstN(kInts, kLanes) : y > Splat(i - 2);
    square.lower_left = Select(from_here, at_left, square.lower_left);
    square.lower_right = Select(from_here, at_right, square.lower_right);
    row = hn::LoadU(kWords, words + stride * std::min(i, last_row));
    at_left = hn::TableLookupLanes(row, left);
    at_right = hn::TableLookupLanes(row, right);
    square.upper_left = Select(from_here, at_left, square.upper_left);
    square.upper_right = Select(from_here, at_right, square.upper_right);
  }
  return square;
}

struct Indices {
  SIMD_INLINE explicit Indices(Ints lanes) {
    Store(lanes, of_lane);
    asm("" : "+m"(of_lane));  // Loading them back costs less than taking them out of the vector.
  }

  alignas(64) int32_t of_lane[kLanes];
};

// The two words at every other index.
template <typename D>
SIMD_INLINE hn::Vec<D> LoadPairs(D tag, const uint32_t* words, const int32_t* indices) {
  if constexpr (hn::MaxLanes(D()) == 2) {
    return hn::LoadU(tag, words + *indices);
  } else {
    constexpr hn::Half<D> kHalf;
    return hn::Combine(tag, LoadPairs(kHalf, words, indices + hn::MaxLanes(kHalf)),
                       LoadPairs(kHalf, words, indices));
  }
}

// Each texel together with the one to its right. Plain loads beat the gather instructions.
SIMD_INLINE void GatherPairs(const uint32_t* words, const int32_t* indices, Words& left,
                             Words& right) {
  const Words even = LoadPairs(kWords, words, indices), odd = LoadPairs(kWords, words, indices + 1);
  left = hn::OddEven(hn::DupEven(odd), even);
  right = hn::OddEven(odd, hn::DupOdd(even));
}

SIMD_INLINE Ints NearestTexel(Floats s, int size) {
  return hn::Min(RoundSmall(hn::Floor(s * static_cast<float>(size))), Splat(size - 1));
}

// For a 1D texture, which is small enough to have a margin whenever it is filtered.
class RowSampler {
 public:
  static constexpr int kAxes = 1;

  RowSampler(const Texture& texture, Batch& batch, int block, int lane)
      : texture_(texture), s_(Load(batch.color[kS].At(block, lane))) {}

  SIMD_INLINE Channels FromImage(int image, Filter filter) const {
    return FromLevel(texture_.plain->levels[image], filter);
  }

  SIMD_INLINE Channels FromLevel(const PlainLevel& level, Filter filter) const {
    if (filter == Filter::kNearest) {
      return Split(hn::GatherIndex(kWords, level.origin, NearestTexel(s_, level.width)));
    }
    const Ints fixed = RoundSmall(s_ * level.scale.x - 128);
    Words left, right;
    GatherPairs(level.origin, Indices(hn::ShiftRight<8>(fixed)).of_lane, left, right);
    return Lerp(Split(left), Split(right), Fraction(fixed));
  }

 private:
  const Texture& texture_;
  const Floats s_;
};

class PlainSampler {
 public:
  static constexpr int kAxes = 2;

  PlainSampler(const Texture& texture, Batch& batch, int block, int lane)
      : texture_(texture),
        s_(Load(batch.color[kS].At(block, lane))),
        t_(Load(batch.color[kT].At(block, lane))),
        box_(hn::Load(kFour, batch.color[kBoxes].At(block, lane))) {
#pragma GCC unroll 4
    for (int quad = 4; quad < kLanes; quad += 4) {
      box_ = hn::Min(box_, hn::Load(kFour, batch.color[kBoxes].At(block, lane + quad)));
    }
  }

  SIMD_INLINE Channels FromImage(int image, Filter filter) const {
    return FromLevel(texture_.plain->levels[image], filter);
  }

  SIMD_INLINE Channels FromLevel(const PlainLevel& level, Filter filter) const {
    if (filter == Filter::kNearest) {
      const Ints x = NearestTexel(s_, level.width), y = NearestTexel(t_, level.height);
      return Split(hn::GatherIndex(kWords, level.origin, y * Splat(level.stride) + x));
    }
    alignas(16) int32_t box[4];
    const auto edges = box_ * hn::Load(kFour, &level.scale.x) - hn::Set(kFour, 128);
    hn::Store(hn::ShiftRight<8>(RoundSmall(edges)), kFourInts, box);
    const int left = box[0], bottom = box[1], right = box[2] + 1, top = box[3] + 1;
    if (level.margin == 0 &&
        (left < 0 || bottom < 0 || right == level.width || top == level.height)) {
      return FilterImage(texture_, *level.image, filter, {s_, t_, t_, t_});
    }

    const Ints fixed_x = RoundSmall(s_ * level.scale.x - 128),
               fixed_y = RoundSmall(t_ * level.scale.y - 128);
    const Ints x = hn::ShiftRight<8>(fixed_x) - Splat(box[0]),
               y = hn::ShiftRight<8>(fixed_y) - Splat(box[1]);
    const uint32_t* const words = level.origin + ptrdiff_t{bottom} * level.stride + left;
    const bool narrow =
        right - left < kLanes && top * level.stride + left + kLanes <= level.readable;
    const Square square = Fetch(words, level.stride, narrow ? top - bottom : kMaxSize, x, y);
    const Fraction across(fixed_x);
    return Lerp(Lerp(Split(square.lower_left), Split(square.lower_right), across),
                Lerp(Split(square.upper_left), Split(square.upper_right), across),
                Fraction(fixed_y));
  }

 private:
  SIMD_INLINE static Square Fetch(const uint32_t* words, int stride, int last_row, Ints x, Ints y) {
    if (last_row < 3) return Shuffle<3>(words, stride, last_row, x, y);
    if (last_row < 6) return Shuffle<6>(words, stride, last_row, x, y);
    if (last_row < 10) return Shuffle<10>(words, stride, last_row, x, y);
    Square square;
    const Indices indices(y * Splat(stride) + x);
    GatherPairs(words, indices.of_lane, square.lower_left, square.lower_right);
    GatherPairs(words + stride, indices.of_lane, square.upper_left, square.upper_right);
    return square;
  }

  const Texture& texture_;
  const Floats s_, t_;
  hn::Vec<decltype(kFour)> box_;
};

template <typename Sampler, bool kNeedsLevel>
void SamplePlain(Batch& batch, int which) {
  Locate<Sampler::kAxes, kNeedsLevel>(batch, which);
  const Texture& texture = *batch.pipeline->units[which].texture;
  if constexpr (kNeedsLevel) {
    ForWantedLanes(batch, [&](int block, int lane, uint32_t wanted) HWY_ATTR {
      const Ints level = AsInts(Load(batch.color[kLevels].At(block, lane)));
      Store(AtLevels<1>(texture, Sampler(texture, batch, block, lane), level, Splat(0), wanted),
            batch.texels[which].At(block, lane));
    });
  } else {
    // Copies, which the stores cannot change.
    const PlainLevel level = texture.plain->levels[0];
    const Filter filter = texture.magnify;
    ForWantedLanes(batch, [&](int block, int lane, uint32_t /*wanted*/) HWY_ATTR {
      Store(Join(Sampler(texture, batch, block, lane).FromLevel(level, filter)),
            batch.texels[which].At(block, lane));
    });
  }
}

}  // namespace

KernelFunction ChoosePlainSampling(const Texture& texture) {
  const bool needs_level =
      texture.mip_filter != MipFilter::kNone || texture.minify != texture.magnify;
  if (texture.type == Texture::Type::k1D) {
    return needs_level ? SamplePlain<RowSampler, true> : SamplePlain<RowSampler, false>;
  }
  return needs_level ? SamplePlain<PlainSampler, true> : SamplePlain<PlainSampler, false>;
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

KernelFunction PlainSamplingKernel(const Texture& texture) {
  return SIMD_DISPATCH(ChoosePlainSampling)(texture);
}

}  // namespace gltape::raster
#endif
