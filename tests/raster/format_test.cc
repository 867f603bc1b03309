// Surfaces and images do what their format says.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "tests/raster/canvas.h"

namespace gltape::raster {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

// Storage looks at nothing but the number of words.
constexpr Format kThreeWords = {.encoding = Format::Encoding::kUnorm8, .words = 3};

constexpr PixelBits WidePixel(uint32_t first, uint32_t second, uint32_t third) {
  return first | PixelBits{second} << 32 | PixelBits{third} << 64;
}

TEST(Format, PacksEachComponentIntoItsField) {
  EXPECT_EQ(kRgba8.PackColor({0.2f, 2, -1, 0.5}), 0x8000ff33);
  EXPECT_EQ(kDepth24Stencil8.PackDepth(0.25) | kDepth24Stencil8.stencil.Place(0x1a5), 0xa5400000);
}

TEST(Format, ColorSamplesAreAveragedButDepthsAreNot) {
  Canvas canvas(1, 1, kSamples);
  Image word(1, 1);
  word.words = {200};
  for (const auto& surface : {canvas.color, canvas.depth}) {
    canvas.device.Write(surface, 0, 0, Image(1, 1));
    canvas.device.Write(surface, 0, 0, word, kAllBits, 0);
  }
  EXPECT_EQ(canvas.At(0, 0), 50);
  const Image depths = canvas.device.Read(canvas.depth, canvas.bounds);
  EXPECT_THAT(depths.words, ElementsAre(200));
  EXPECT_EQ(depths.format, &kDepth24Stencil8);
}

TEST(Format, ATextureOfDepthsIsSampledAsSuch) {
  auto image = std::make_shared<Image>(1, 1, 1, kDepth24Stencil8);
  image->words = {PackDepth(0.2)};
  auto texture = std::make_shared<Texture>();
  texture->images = {image};
  texture->content = Texture::Content::kDepthAsAlpha;
  TextureUnit unit;
  unit.texture = texture;
  unit.color.operands[0].source = unit.alpha.operands[0].source = Combiner::kTexture;
  Canvas canvas(2, 2);
  canvas.device.SetTextures({&unit, 1});
  canvas.Fill();
  EXPECT_THAT(canvas.Pixels().words, Each(51u << 24));
}

class WideFormatTest : public ::testing::Test, protected Canvas {
 protected:
  WideFormatTest() : Canvas(70, 67) {
    color = MakeSurface(70, 67, 1, WidePixel(1, 2, 3), kThreeWords);
    device.SetTarget({{color, nullptr}, nullptr});
  }

  std::vector<uint32_t> WordsAt(int x, int y) {
    return device.Read(color, {x, y, x + 1, y + 1}).words;
  }
};

TEST_F(WideFormatTest, EveryWordIsWrittenCopiedAndRead) {
  Image image(70, 67, 1, kThreeWords);
  std::iota(image.words.begin(), image.words.end(), 0);
  device.Write(color, 0, 0, image);
  EXPECT_THAT(WordsAt(65, 1), ElementsAre(405, 406, 407));
  const std::shared_ptr<Surface> copy = MakeSurface(70, 67, 1, 0, kThreeWords);
  device.Copy(color, copy);
  EXPECT_EQ(device.Read(copy, bounds).words, image.words);
}

TEST_F(WideFormatTest, EveryWordIsClearedThroughItsMaskAndHashed) {
  const uint64_t blank = Hash();
  device.Clear({.area = {69, 66, 70, 67}, .color = kAllBits, .color_mask = WidePixel(0, 0, 0xf0)});
  EXPECT_THAT(WordsAt(69, 66), ElementsAre(1, 2, 0xf3));
  EXPECT_THAT(WordsAt(68, 66), ElementsAre(1, 2, 3));
  EXPECT_NE(Hash(), blank);
  device.Clear({.color = WidePixel(1, 2, 3), .color_mask = kAllBits});
  EXPECT_EQ(Hash(), blank);
}

}  // namespace
}  // namespace gltape::raster
