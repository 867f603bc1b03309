// Other fragment stages in the place of fixed function, between the same coverage and tests.
#include "replay/raster/fragment/fragment_stage.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <utility>

#include "replay/raster/fragment/pixel.h"
#include "tests/raster/canvas.h"

namespace gltape::raster {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

constexpr uint32_t kGreenPixel = 0xff00ff00, kWhitePixel = 0xffffffff;

void SetLanes(BatchVec4& values, const Pixel& pixel, Vec4 value) {
  for (int i = 0; i < 4; ++i) *values[i].At(pixel.index, pixel.lane) = value[i];
}

class LambdaStage : public FragmentStage {
 public:
  LambdaStage(Traits traits, std::function<void(Batch&)> shade)
      : traits_(traits), shade_(std::move(shade)) {}

  Traits traits() const override { return traits_; }
  void Shade(Batch& batch) const override { shade_(batch); }

 private:
  Traits traits_;
  std::function<void(Batch&)> shade_;
};

class FragmentStageTest : public ::testing::Test, protected Canvas {
 protected:
  FragmentStageTest() : Canvas(4, 1) {}

  void Use(FragmentStage::Traits traits, std::function<void(Batch&)> shade) {
    device.SetFragmentStage(std::make_shared<LambdaStage>(traits, std::move(shade)));
  }
  // Green, and whatever `also` does to each fragment.
  void UseGreen(FragmentStage::Traits traits, const std::function<void(Batch&, Pixel)>& also) {
    Use(traits, [this, also](Batch& batch) {
      ForEachPixel(batch, [&](Pixel pixel) {
        ++shaded_;
        SetLanes(batch.color, pixel, {0, 1, 0, 1});
        if (also) also(batch, pixel);
      });
    });
  }
  std::vector<uint32_t> Depths() { return device.Read(depth, bounds).words; }

  int shaded_ = 0;
};

TEST_F(FragmentStageTest, ItsColorsMeetTheAlphaTestAndBlending) {
  Use({}, [](Batch& batch) {
    ForEachPixel(batch, [&](Pixel pixel) {
      SetLanes(batch.color, pixel, {0.2f, 7, -1, static_cast<float>(pixel.x()) / 255});
    });
  });
  device.Clear({.color = 10, .color_mask = kAllBits});
  fragment.alpha_test = {Compare::kGreater, 1.0f / 255};
  fragment.blend.color = fragment.blend.alpha = {Blend::Factor::kOne, Blend::Factor::kOne};
  Fill();
  EXPECT_THAT(Pixels().words, ElementsAre(10, 10, 0x0200ff3d, 0x0300ff3d));
}

TEST_F(FragmentStageTest, WithoutOneFixedFunctionComesBack) {
  UseGreen({}, nullptr);
  Fill();
  EXPECT_THAT(Pixels().words, Each(kGreenPixel));
  device.SetFragmentStage(nullptr);
  Fill();
  EXPECT_THAT(Pixels().words, Each(kWhitePixel));
}

TEST_F(FragmentStageTest, APlainOneNeverSeesHiddenFragments) {
  fragment.depth = {Compare::kLess, true};
  Fill(0.25);
  UseGreen({}, nullptr);
  Fill(0.75);
  EXPECT_THAT(Pixels().words, Each(kWhitePixel));
  EXPECT_EQ(shaded_, 0);
}

TEST_F(FragmentStageTest, WhatItDiscardsLeavesNoDepthAndIsNotCounted) {
  UseGreen({.may_discard = true}, [](Batch& /*batch*/, Pixel pixel) {
    if (pixel.x() % 2 == 1) pixel.Discard();
  });
  fragment.depth = {Compare::kLess, true};
  device.StartCounting();
  Fill(0);
  EXPECT_EQ(device.StopCounting(), 2);
  EXPECT_THAT(Pixels().words, ElementsAre(kGreenPixel, 0, kGreenPixel, 0));
  EXPECT_THAT(Depths(), ElementsAre(0, kDepthBits, 0, kDepthBits));
}

TEST_F(FragmentStageTest, TheDepthThatItWritesIsTestedAndStored) {
  device.Clear({.depth_stencil = PackDepth(0.5), .depth_stencil_mask = kAllBits});
  UseGreen({.writes_depth = true}, [](Batch& batch, Pixel pixel) {
    *batch.stage_depth.At(pixel.index, pixel.lane) = static_cast<float>(pixel.x()) / 3;
  });
  fragment.depth = {Compare::kLess, true};
  Fill(0.75);  // The quad itself is hidden.
  EXPECT_THAT(Pixels().words, ElementsAre(kGreenPixel, kGreenPixel, 0, 0));
  EXPECT_THAT(Depths(), ElementsAre(0, 0x555555, 0x800000, 0x800000));
}

TEST_F(FragmentStageTest, ItSamplesWhereItLikesFromInterpolatedValues) {
  auto image = std::make_shared<Image>(4, 1);
  image->words = {11, 22, 33, 44};
  auto texture = std::make_shared<Texture>();
  texture->images = {image};
  texture->magnify = texture->minify = Filter::kNearest;
  TextureUnit unit;
  unit.texture = texture;
  device.SetTextures({&unit, 1});
  Use({}, [](Batch& batch) {
    ComputeWeights(batch);
    for (int i = 0; i < batch.count; ++i) {
      for (int lane = 0; lane < kBlockPixels; ++lane) {
        const Pixel pixel{batch.place, batch.blocks[i], i, lane};
        const auto s_at = [&](int vertex) { return Slot(pixel.shape().vertices[vertex], 1).x; };
        const float s = s_at(0) + (s_at(1) - s_at(0)) * *batch.u.At(i, lane) +
                        (s_at(2) - s_at(0)) * *batch.v.At(i, lane);
        SetLanes(batch.color, pixel, {1 - s, 0, 0, 1});
      }
    }
    SampleTexture(batch, 0, batch.color, batch.color);
  });
  Fill();
  EXPECT_THAT(Pixels().words, ElementsAre(44, 33, 22, 11));
}

}  // namespace
}  // namespace gltape::raster
