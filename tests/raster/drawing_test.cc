// Pixels whose values follow from the specification by hand.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>
#include <string>

#include "tests/raster/canvas.h"

namespace gltape::raster {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::Field;

// Top row first, with '#' for a pixel that was drawn.
std::vector<std::string> Sketch(Canvas& canvas) {
  const Image image = canvas.Pixels();
  std::vector<std::string> rows;
  for (int y = image.height - 1; y >= 0; --y) {
    std::string& row = rows.emplace_back();
    for (int x = 0; x < image.width; ++x) row += image.Row(y)[x] != 0 ? '#' : '.';
  }
  return rows;
}

void CountLayers(Canvas& canvas) {
  canvas.fragment.blend.color =
      canvas.fragment.blend.alpha = {Blend::Factor::kOne, Blend::Factor::kOne};
  canvas.constants[kColor] = {1.0f / 255, 0, 0, 0};
}

TEST(PortableMath, AgreesWithTheCLibrary) {
  for (int i = -2000; i <= 2000; ++i) {
    const double x = i * 0.37;
    EXPECT_NEAR(SinCosDegrees(x).sine, std::sin(x * std::numbers::pi / 180), 1e-13);
    EXPECT_NEAR(SinCosDegrees(x).cosine, std::cos(x * std::numbers::pi / 180), 1e-13);
    EXPECT_NEAR(Exp2(x) / std::exp2(x), 1, 1e-13);
    EXPECT_NEAR(Log2(std::exp2(x)), x, 1e-12);
  }
  EXPECT_EQ(SinCosDegrees(270).cosine, 0);
  EXPECT_EQ(Pow(0, 0), 1);
  EXPECT_EQ(Pow(0, 2), 0);
}

TEST(PortableMath, ConversionsAreDefinedForEveryNumber) {
  EXPECT_EQ(Round(NAN), 0);
  EXPECT_EQ(Round(1e30), INT32_MAX);
  EXPECT_EQ(Round(-INFINITY), INT32_MIN);
  EXPECT_EQ(Round(-2.5), -3);
  EXPECT_EQ(Truncate<uint32_t>(-7), 0u);
  EXPECT_EQ(PackColor({NAN, 2, -1, 0.5}), 0x8000ff00u);
}

TEST(Linear, AMatrixTimesItsInverseIsTheIdentity) {
  const Mat4 m = {{{{2, 1, 0, 3}, {-1, 4, 2, 0}, {0, 5, 1, -2}, {7, 0, 3, 1}}}};
  const Mat4 product = m * Inverse(m);
  for (int i = 0; i < 16; ++i) EXPECT_NEAR(product.columns[i / 4][i % 4], i % 5 == 0 ? 1 : 0, 1e-5);
}

TEST(Coverage, LeftAndBottomEdgesOwnTheCentresOnThem) {
  Canvas canvas(4, 4);
  canvas.Draw(Topology::kQuads,
              {{0.5, 0.5, 0, 1}, {2.5, 0.5, 0, 1}, {2.5, 2.5, 0, 1}, {0.5, 2.5, 0, 1}});
  EXPECT_THAT(Sketch(canvas), ElementsAre("....", "....", "##..", "##.."));
}

TEST(Coverage, AMeshCoversEachSampleOnceThoughItIsClipped) {
  for (const int samples : {1, kSamples}) {
    Canvas canvas(201, 131, samples);
    CountLayers(canvas);
    std::mt19937 random(1);
    const std::vector<float> lines = {-9e4, -300, 3, 9, 15, 21, 64, 70, 130, 190, 400, 9e4};
    Mesh mesh;
    for (const float y : lines) {
      for (const float x : lines) {
        mesh.streams[kPosition].push_back({x + static_cast<float>(random() % 8) / 4,
                                           y + static_cast<float>(random() % 8) / 4, 0, 1});
      }
    }
    const auto n = static_cast<uint32_t>(lines.size());
    for (uint32_t i = 0; i < n * (n - 1); ++i) {
      if (i % n != n - 1) mesh.Connect(Topology::kQuads, std::array{i, i + 1, i + n + 1, i + n});
    }
    canvas.Draw(mesh);
    for (int sample = 0; sample < samples; ++sample) {
      EXPECT_THAT(canvas.device.Read(canvas.color, canvas.bounds, sample).words, Each(1u));
    }
  }
}

TEST(Coverage, ALineLeavesOutItsLastPixel) {
  Canvas canvas(6, 3);
  canvas.Draw(Topology::kLines,
              {{0.5, 0.5, 0, 1}, {4.5, 0.5, 0, 1}, {4.5, 2.5, 0, 1}, {0.5, 2.5, 0, 1}});
  EXPECT_THAT(Sketch(canvas), ElementsAre(".####.", "......", "####.."));
}

TEST(Coverage, TheLineStippleRunsOnAlongAStrip) {
  Canvas canvas(12, 1);
  canvas.primitive.line = {.stippled = true, .stipple_pattern = 0b101101, .stipple_factor = 2};
  canvas.Draw(Topology::kLineStrip, {{0.5, 0.5, 0, 1}, {3.5, 0.5, 0, 1}, {12, 0.5, 0, 1}});
  EXPECT_THAT(Sketch(canvas), ElementsAre("##..####..##"));
}

TEST(Coverage, AnEvenPointCentresOnTheNearestCorner) {
  Canvas canvas(4, 4);
  canvas.primitive.point.size = 2;
  canvas.Draw(Topology::kPoints, {{1.6f, 1.4f, 0, 1}});
  EXPECT_THAT(Sketch(canvas), ElementsAre("....", "....", ".##.", ".##."));
}

TEST(Coverage, AnOutlineLeavesOutAQuadsDiagonal) {
  Canvas canvas(4, 4);
  canvas.primitive.polygon.modes.fill(PolygonMode::kLine);
  canvas.Draw(Topology::kQuads,
              {{0.5, 0.5, 0, 1}, {3.5, 0.5, 0, 1}, {3.5, 3.5, 0, 1}, {0.5, 3.5, 0, 1}});
  EXPECT_THAT(Sketch(canvas), ElementsAre("####", "#..#", "#..#", "####"));
}

TEST(Coverage, VerticesThatAreNotNumbersDrawNothing) {
  Canvas canvas(8, 8);
  for (const Topology topology : {Topology::kPoints, Topology::kLineLoop, Topology::kTriangles}) {
    canvas.Draw(topology, {{NAN, 0, 0, 1}, {INFINITY, 4, 0, 1}, {0, 0, 0, 0}});
  }
  EXPECT_THAT(canvas.Pixels().words, Each(0u));
}

TEST(Shading, ColoursAreInterpolatedInPerspective) {
  Canvas canvas(1, 1);
  Mesh mesh =
      Canvas::MeshOf(Topology::kQuads, {{0, 0, 0, 1}, {3, 0, 0, 3}, {3, 3, 0, 3}, {0, 1, 0, 1}});
  mesh.streams[kColor] = {{}, kWhite, kWhite, {}};
  canvas.Draw(mesh);
  EXPECT_EQ(canvas.At(0, 0), 0x40404040u);  // (1/2 / 3) / (1/2 + 1/2 / 3) = 1/4
}

TEST(Shading, DirectQuadsInViewSplitAlongTheOtherDiagonal) {
  const auto centre = [](Topology topology, float low, float high) {
    Canvas canvas(3, 3);
    Mesh mesh = Canvas::MeshOf(
        topology, {{low, low, 0, 1}, {high, low, 0, 1}, {high, high, 0, 1}, {low, high, 0, 1}});
    mesh.streams[kColor] = {kWhite, {}, kWhite, {}};
    canvas.Draw(mesh);
    return canvas.At(1, 1);
  };
  EXPECT_EQ(centre(Topology::kDirectQuads, 1, 2), ~0u);
  EXPECT_EQ(centre(Topology::kDirectQuads, -1, 4), 0u);
  EXPECT_EQ(centre(Topology::kQuads, 1, 2), 0u);
}

TEST(Shading, ASpecularHighlightFollowsThePowerLaw) {
  Canvas canvas(1, 1);
  Lighting lighting = {.enabled = true, .light_count = 1, .lights = {}};
  lighting.lights[0].specular = kWhite;
  canvas.device.SetLighting(lighting);
  canvas.constants[kFrontMaterial + int{kSpecular}] = kWhite;
  canvas.constants[kNormal] = {0.28f, 0, 0.96f, 0};
  for (const float shininess : {0.0f, 0.5f, 10.0f, 128.0f}) {
    canvas.constants[kFrontMaterial + int{kShininess}].x = shininess;
    canvas.Fill();
    EXPECT_EQ(canvas.At(0, 0) & 255, std::lround(255 * std::pow(0.96, shininess)));
  }
}

TEST(Shading, AMinifiedTextureBlendsTheTwoNearestLevels) {
  auto texture = std::make_shared<Texture>();
  texture->mip_filter = MipFilter::kLinear;
  for (const int size : {8, 4, 2, 1}) {
    auto image = std::make_shared<Image>(size, size);
    std::ranges::fill(image->words, size * 20);
    texture->images.push_back(image);
  }
  TextureUnit unit;
  unit.texture = texture;
  unit.color.operands[0].source = unit.alpha.operands[0].source = Combiner::kTexture;
  unit.lod_bias = 0.5;
  Canvas canvas(8, 8);
  canvas.device.SetTextures({&unit, 1});
  canvas.Draw(canvas.Cover(0, 2));
  EXPECT_THAT(canvas.Pixels().words, Each(60u));  // Halfway from level 1's 80 to level 2's 40.
}

TEST(Merging, EveryComparisonPassesWhatItsNameSays) {
  for (int compare = 0; compare < 8; ++compare) {
    for (int outcome = 0; outcome < 3; ++outcome) {
      Canvas canvas(1, 1);
      canvas.device.Clear({.depth_stencil = PackDepth(0.5), .depth_stencil_mask = ~0u});
      canvas.fragment.depth.compare = static_cast<Compare>(compare);
      canvas.Fill(static_cast<float>(outcome) / 2);
      EXPECT_EQ(canvas.At(0, 0) != 0, (compare >> outcome & 1) != 0) << compare << " " << outcome;
    }
  }
}

TEST(Merging, BlendingIsWithinALevelOfTheEquation) {
  Canvas canvas(1, 1);
  canvas.fragment.blend.color = canvas.fragment.blend.alpha = {Blend::Factor::kSourceAlpha,
                                                               Blend::Factor::kOneMinusSourceAlpha};
  for (uint32_t alpha = 0; alpha < 256; ++alpha) {
    canvas.device.Clear({.color = 200, .color_mask = ~0u});
    canvas.constants[kColor] = UnpackColor(alpha << 24 | 10);
    canvas.Fill();
    EXPECT_NEAR(canvas.At(0, 0) & 255, (10.0 * alpha + 200.0 * (255 - alpha)) / 255, 1);
  }
}

TEST(Pictures, TheHashDependsOnThePixelsAndNotOnHowTheyCame) {
  Canvas drawn(70, 67), cleared(70, 67), larger(71, 67);
  drawn.Fill();
  cleared.device.Clear({.color = ~0u, .color_mask = ~0u});
  larger.Fill();
  EXPECT_EQ(drawn.Hash(), cleared.Hash());
  EXPECT_NE(drawn.Hash(), larger.Hash());
  drawn.device.Clear({.area = {69, 66, 70, 67}, .color_mask = 1});
  EXPECT_NE(drawn.Hash(), cleared.Hash());
}

TEST(Pictures, ACopyKeepsItsPixelsWhenTheOriginalIsDrawnOn) {
  Canvas canvas(8, 8);
  CountLayers(canvas);
  const std::shared_ptr<Surface> front = MakeSurface(8, 8, 1, 0);
  for (uint32_t frame = 0; frame < 4; ++frame) {
    canvas.Fill();
    EXPECT_THAT(canvas.device.Read(front, canvas.bounds).words, Each(frame));
    canvas.device.Copy(canvas.color, front);
  }
}

TEST(Laziness, WhatIsNeverClearedIsStillDrawn) {
  Canvas canvas(8, 8);
  CountLayers(canvas);
  const std::shared_ptr<Surface> front = MakeSurface(8, 8, 1, 0);
  canvas.device.SetLazy(true);
  for (int frame = 0; frame < 2000; ++frame) {
    if (frame < 1990) canvas.device.Clear({.color_mask = ~0u});
    canvas.Fill();
    canvas.device.Copy(canvas.color, front);
  }
  EXPECT_THAT(canvas.device.Read(front, canvas.bounds).words, Each(11u));
}

TEST(Probing, TellsWhichTestRejectedAFragment) {
  Canvas canvas(8, 8);
  Probe probe = {{5, 2, 6, 3}, {}};
  canvas.device.SetProbe(&probe);
  canvas.device.Clear({.color = 7, .color_mask = ~0u});
  canvas.fragment.depth = {Compare::kLess, true};
  canvas.Fill(0.25);
  canvas.Fill(0.75);
  canvas.fragment.stencil = {.enabled = true, .compare = Compare::kNotEqual};
  canvas.Fill();
  canvas.fragment.alpha_test = {Compare::kLess, 0.5};
  canvas.Fill();
  canvas.fragment.scissor = {0, 0, 2, 2};
  canvas.Fill();

  using enum Fragment::Fate;
  const auto fate = [](Fragment::Fate expected) { return Field(&Fragment::fate, expected); };
  ASSERT_THAT(probe.fragments,
              ElementsAre(fate(kCleared), fate(kWritten), fate(kFailedDepthTest),
                          fate(kFailedStencilTest), fate(kFailedAlphaTest), fate(kScissored)));
  EXPECT_EQ(probe.fragments[1].color_before, 7u);
  EXPECT_EQ(probe.fragments[1].color_after, ~0u);
  EXPECT_EQ(probe.fragments[2].depth_stencil_before, PackDepth(0.25));
}

}  // namespace
}  // namespace gltape::raster
