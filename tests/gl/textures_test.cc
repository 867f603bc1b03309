// Texture images, objects, completeness, functions and compression.
#include <random>

#include "replay/gl/texture/s3tc.h"
#include "tests/gl/pixel_fixture.h"

namespace gltape::gl {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

class TextureTest : public PixelSideTest {
 protected:
  TextureTest() { UseTexture(1); }

  uint32_t Drawn() {
    Fill();
    return Pixel();
  }
  void Env(GLenum pname, GLint value) { api::TexEnvi(gl, GL_TEXTURE_ENV, pname, value); }
  void Parameter(GLenum pname, GLint value) { api::TexParameteri(gl, GL_TEXTURE_2D, pname, value); }
};

TEST_F(TextureTest, FormatsKeepOnlyTheirOwnComponents) {
  const auto kept = [&](GLint format) {
    Upload(1, 1, {Rgba(10, 20, 30, 40)}, format);
    return Texels().at(0);
  };
  EXPECT_EQ(kept(GL_RGB), Rgba(10, 20, 30));
  EXPECT_EQ(kept(GL_ALPHA8), Rgba(0, 0, 0, 40));
  EXPECT_EQ(kept(2), Rgba(10, 0, 0, 40));
  EXPECT_EQ(kept(GL_INTENSITY), Rgba(10, 0, 0));
  EXPECT_EQ(kept(GL_RGBA4), Rgba(17, 17, 34, 34));
  EXPECT_EQ(LevelParameter(GL_TEXTURE_RED_SIZE), 4);
}

TEST_F(TextureTest, FunctionsFollowTheTableForEachFormat) {
  api::Color4f(gl, 0.2f, 0.4f, 0.6f, 0.8f);
  api::TexEnvfv(gl, GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, Floats{1, 1, 0, 0});
  const auto result = [&](GLint mode, GLint format) {
    Env(GL_TEXTURE_ENV_MODE, mode);
    Upload(1, 1, {Rgba(51, 255, 0, 102)}, format);
    return Drawn();
  };
  EXPECT_THAT(result(GL_REPLACE, GL_RGB), IsAbout(Rgba(51, 255, 0, 204)));
  EXPECT_THAT(result(GL_REPLACE, GL_ALPHA), IsAbout(Rgba(51, 102, 153, 102)));
  EXPECT_THAT(result(GL_MODULATE, GL_LUMINANCE_ALPHA), IsAbout(Rgba(10, 20, 31, 82)));
  EXPECT_THAT(result(GL_DECAL, GL_RGBA), IsAbout(Rgba(51, 163, 92, 204)));
  EXPECT_THAT(result(GL_BLEND, GL_RGBA), IsAbout(Rgba(92, 255, 153, 82)));
  EXPECT_THAT(result(GL_BLEND, GL_INTENSITY), IsAbout(Rgba(92, 133, 122, 163)));
  EXPECT_THAT(result(GL_ADD, GL_INTENSITY), IsAbout(Rgba(102, 153, 204, 255)));
}

TEST_F(TextureTest, CombinersReachOtherUnitsOnlyWhileThoseAreOn) {
  Upload(1, 1, {Rgba(100, 100, 100)});
  Env(GL_TEXTURE_ENV_MODE, GL_COMBINE);
  Env(GL_COMBINE_RGB, GL_SUBTRACT);
  Env(GL_SRC1_RGB, GL_TEXTURE7);
  Env(GL_OPERAND1_RGB, GL_ONE_MINUS_SRC_ALPHA);
  Env(GL_RGB_SCALE, 2);
  EXPECT_EQ(Drawn(), kWhiteWord);
  api::ActiveTexture(gl, GL_TEXTURE7);
  UseTexture(2);
  Upload(1, 1, {Rgba(0, 0, 0, 215)}, GL_ALPHA);
  EXPECT_THAT(Drawn(), IsAbout(Rgba(120, 120, 120, 215)));
}

TEST_F(TextureTest, TheEnvironmentRefusesBadValues) {
  Env(GL_COMBINE_ALPHA, GL_DOT3_RGB);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  Env(GL_OPERAND0_ALPHA, GL_SRC_COLOR);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  Env(GL_TEXTURE_LOD_BIAS, 1);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  Env(GL_ALPHA_SCALE, 3);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  EXPECT_THAT(Ask<GLint>(api::GetTexEnviv, GL_TEXTURE_ENV, GL_OPERAND2_RGB),
              ElementsAre(GL_SRC_ALPHA));
}

TEST_F(TextureTest, AMipmapAppliesOnlyOnceItIsComplete) {
  Parameter(GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  Upload(2, 1, {kRedWord, kRedWord});
  EXPECT_EQ(Drawn(), kWhiteWord);
  Upload(1, 1, {kGreenWord}, GL_RGB, 1);
  EXPECT_EQ(Drawn(), kWhiteWord) << "the formats differ";
  Parameter(GL_TEXTURE_MAX_LEVEL, 0);
  EXPECT_EQ(Drawn(), kRedWord);
  Parameter(GL_TEXTURE_BASE_LEVEL, 1);
  EXPECT_EQ(Drawn(), kWhiteWord) << "the base is above the last level";
  Parameter(GL_TEXTURE_MAX_LEVEL, INT32_MAX);
  EXPECT_EQ(Drawn(), kGreenWord);
  Parameter(GL_TEXTURE_BASE_LEVEL, INT32_MAX);
  EXPECT_EQ(Drawn(), kWhiteWord);
}

TEST_F(TextureTest, ACubeNeedsSixFacesAndOutranks2D) {
  Upload(1, 1, {kRedWord});
  UseTexture(2, GL_TEXTURE_CUBE_MAP);
  api::TexCoord3f(gl, 0, -1, 0);
  for (GLenum face = GL_TEXTURE_CUBE_MAP_POSITIVE_X; face <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
       ++face) {
    EXPECT_EQ(Drawn(), kRedWord);
    const Words texel = {face == GL_TEXTURE_CUBE_MAP_NEGATIVE_Y ? kGreenWord : kBlueWord};
    api::TexImage2D(gl, face, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, Exactly(texel));
  }
  EXPECT_EQ(Drawn(), kGreenWord);
}

TEST_F(TextureTest, DrawsKeepTheTexelsThatTheyWereGiven) {
  Upload(2, 1, {kRedWord, kBlueWord});
  Draw(GL_QUADS, {-1, -1, 0, -1, 0, 1, -1, 1});
  api::TexSubImage2D(gl, GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     Exactly(Words{kGreenWord}));
  Draw(GL_QUADS, {0, -1, 1, -1, 1, 1, 0, 1});
  EXPECT_EQ(Pixel(0, 0), kRedWord);
  EXPECT_EQ(Pixel(kSize - 1, 0), kGreenWord);
  EXPECT_THAT(Texels(), ElementsAre(kGreenWord, kBlueWord));
}

TEST_F(TextureTest, GeneratedLevelsAverageAndFollowChanges) {
  Parameter(GL_GENERATE_MIPMAP, GL_TRUE);
  Upload(2, 2, {Rgba(0, 0, 0), Rgba(40, 0, 0), Rgba(0, 80, 0), Rgba(0, 0, 0, 55)});
  EXPECT_THAT(Texels(1), ElementsAre(Rgba(10, 20, 0, 205)));
  api::CopyTexSubImage2D(gl, GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 1);
  EXPECT_THAT(Texels(1), ElementsAre(Rgba(0, 20, 0, 78)));
  Upload(3, 1, {kRedWord, kGreenWord, kBlueWord});
  EXPECT_THAT(Texels(1), ElementsAre(kGreenWord)) << "llvmpipe filters at the new texel's centre";
}

TEST_F(TextureTest, ABorderIsDroppedAsOnLlvmpipe) {
  api::TexImage2D(gl, GL_TEXTURE_2D, 0, GL_RGBA, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                  Exactly(Words{1, 2, 3, 4, 5, 6, 7, 8, 9}));
  EXPECT_THAT(Texels(), ElementsAre(5));
  EXPECT_EQ(LevelParameter(GL_TEXTURE_BORDER), 0);
}

TEST_F(TextureTest, TheBorderColorTakesTheTexturesFormat) {
  Upload(1, 1, {kBlueWord}, GL_LUMINANCE);
  Parameter(GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
  api::TexParameterfv(gl, GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, Floats{0.2f, 1, 0, 0});
  api::TexCoord2f(gl, 2, 0);
  EXPECT_EQ(Drawn(), Rgba(51, 51, 51));
}

TEST_F(TextureTest, DepthTexturesCompareWithR) {
  api::TexImage2D(gl, GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                  Exactly(Floats{0.4f}));
  EXPECT_EQ(Drawn(), Rgba(102, 102, 102));
  Parameter(GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
  Parameter(GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
  api::TexCoord3f(gl, 0, 0, 0.5f);
  EXPECT_EQ(Drawn(), Rgba(255, 255, 255, 0));
}

TEST_F(TextureTest, BadImagesRaiseTheirErrors) {
  const auto error = [&](GLenum target, int level, GLint format, int width, int height,
                         int border) {
    api::TexImage2D(gl, target, level, format, width, height, border, GL_RGBA, GL_UNSIGNED_BYTE,
                    {});
    return Error();
  };
  EXPECT_EQ(error(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 0), GL_INVALID_ENUM);
  EXPECT_EQ(error(GL_TEXTURE_2D, 15, GL_RGBA, 1, 1, 0), GL_INVALID_VALUE);
  EXPECT_EQ(error(GL_TEXTURE_2D, 14, GL_RGBA, 2, 1, 0), GL_INVALID_VALUE);
  EXPECT_EQ(error(GL_TEXTURE_2D, 0, 5, 1, 1, 0), GL_INVALID_VALUE);
  EXPECT_EQ(error(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 1), GL_INVALID_VALUE);
  EXPECT_EQ(error(GL_TEXTURE_2D, 0, GL_RGBA, INT32_MIN, 1, 1), GL_INVALID_VALUE);
  EXPECT_EQ(error(GL_TEXTURE_RECTANGLE, 1, GL_RGBA, 1, 1, 0), GL_INVALID_VALUE);
  EXPECT_EQ(error(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGBA, 2, 1, 0), GL_INVALID_VALUE);
  EXPECT_EQ(error(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0), GL_INVALID_OPERATION);
}

TEST_F(TextureTest, AFormatOfALaterVersionIsReportedByName) {
  Upload(1, 1, {0}, GL_SRGB8_ALPHA8);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  EXPECT_THAT(Shortfalls(), ElementsAre("glTexImage2D(GL_SRGB8_ALPHA8)"));
}

TEST_F(TextureTest, ARegionMustLieInsideAnImage) {
  const auto error = [&](int x, int width) {
    api::CopyTexSubImage2D(gl, GL_TEXTURE_2D, 0, x, 0, 0, 0, width, 1);
    return Error();
  };
  EXPECT_EQ(error(0, 1), GL_INVALID_OPERATION);
  Upload(2, 1, {0, 0});
  EXPECT_EQ(error(1, 1), GL_NO_ERROR);
  EXPECT_EQ(error(1, 2), GL_INVALID_VALUE);
  EXPECT_EQ(error(INT32_MAX, INT32_MAX), GL_INVALID_VALUE);
}

TEST_F(TextureTest, AProxyAnswersAtOnceEvenInAList) {
  const auto width_of_proxy = [&](int width) {
    api::TexImage2D(gl, GL_PROXY_TEXTURE_2D, 0, GL_RGBA, width, 1, 0, GL_RGBA, GL_FLOAT, {});
    return LevelParameter(GL_TEXTURE_WIDTH, 0, GL_PROXY_TEXTURE_2D);
  };
  api::NewList(gl, 1, GL_COMPILE);
  EXPECT_EQ(width_of_proxy(16384), 16384);
  EXPECT_EQ(width_of_proxy(16385), 0);
  api::EndList(gl);
}

TEST(TextureMemory, CountsAgainstTheLimitUntilItIsFreed) {
  TestContext context({.limits = {.memory = 6 << 20}});
  const auto define = [&](GLuint name) {
    api::BindTexture(context.gl, GL_TEXTURE_2D, name);
    api::TexImage2D(context.gl, GL_TEXTURE_2D, 0, GL_RGBA, 1024, 1024, 0, GL_RGBA, GL_FLOAT, {});
    return context.Error();
  };
  EXPECT_EQ(define(1), GL_NO_ERROR);
  EXPECT_EQ(define(2), GL_OUT_OF_MEMORY);
  EXPECT_THAT(context.Shortfalls(), ElementsAre("memory"));
  api::DeleteTextures(context.gl, 1, std::array{1u});
  EXPECT_EQ(define(2), GL_NO_ERROR);
}

TEST_F(TextureTest, AnObjectKeepsItsTargetAndDeletingItUnbindsIt) {
  api::BindTexture(gl, GL_TEXTURE_1D, 1);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  api::DeleteTextures(gl, 1, std::array{1u});
  EXPECT_THAT(GetInts(GL_TEXTURE_BINDING_2D), ElementsAre(0));
  EXPECT_FALSE(api::IsTexture(gl, 1));
}

TEST_F(TextureTest, TheAttributeStackRestoresBindingsAndTheirParameters) {
  api::PushAttrib(gl, GL_TEXTURE_BIT);
  Parameter(GL_TEXTURE_WRAP_T, GL_CLAMP);
  api::BindTexture(gl, GL_TEXTURE_2D, 2);
  api::ActiveTexture(gl, GL_TEXTURE3);
  api::PopAttrib(gl);
  EXPECT_THAT(GetInts(GL_ACTIVE_TEXTURE), ElementsAre(GL_TEXTURE0));
  EXPECT_THAT(GetInts(GL_TEXTURE_BINDING_2D), ElementsAre(1));
  EXPECT_THAT(Ask<GLint>(api::GetTexParameteriv, GL_TEXTURE_2D, GL_TEXTURE_WRAP_T),
              ElementsAre(GL_REPEAT));
}

class S3tcTest : public TextureTest {
 protected:
  // The first row of a block.
  Words Decoded(GLenum format, const Ubytes& block) {
    api::CompressedTexImage2D(gl, GL_TEXTURE_2D, 0, format, 4, 1, 0, static_cast<int>(block.size()),
                              Exactly(block));
    return Texels();
  }
};

// The codes 0xe4 pick each of the four colours in turn.
TEST_F(S3tcTest, TheOrderOfTheEndsChoosesFourColorsOrThree) {
  const Ubytes red_first = {0x00, 0xf8, 0x1f, 0x00, 0xe4, 0, 0, 0};
  const Ubytes blue_first = {0x1f, 0x00, 0x00, 0xf8, 0xe4, 0, 0, 0};
  EXPECT_THAT(Decoded(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, red_first),
              ElementsAre(kRedWord, kBlueWord, Rgba(170, 0, 85), Rgba(85, 0, 170)));
  EXPECT_THAT(Decoded(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, blue_first),
              ElementsAre(kBlueWord, kRedWord, Rgba(127, 0, 127), Rgba(0, 0, 0)));
  EXPECT_EQ(Decoded(GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, blue_first).at(3), 0);
  EXPECT_EQ(Ask<GLubyte>(api::GetCompressedTexImage, GL_TEXTURE_2D, 0), blue_first);
}

TEST_F(S3tcTest, AlphasAreExplicitOrInterpolated) {
  const auto alphas = [](uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    return Words{a << 24, b << 24, c << 24, d << 24};
  };
  Ubytes block = {0x21, 0xf0};
  block.resize(16);
  EXPECT_EQ(Decoded(GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, block), alphas(17, 34, 0, 255));
  block = {140, 70, 0b10'001'000, 0b111'0};  // The codes 0, 1, 2 and 7.
  block.resize(16);
  EXPECT_EQ(Decoded(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, block), alphas(140, 70, 130, 80));
  std::swap(block[0], block[1]);
  EXPECT_EQ(Decoded(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, block), alphas(70, 140, 84, 255));
}

TEST_F(S3tcTest, BlocksMustHaveTheRightSizeAndPlace) {
  Decoded(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, Ubytes(8));
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  Upload(8, 4, Words(32, kGreenWord), GL_COMPRESSED_RGB);
  EXPECT_EQ(LevelParameter(GL_TEXTURE_COMPRESSED_IMAGE_SIZE), 16);
  api::CompressedTexSubImage2D(gl, GL_TEXTURE_2D, 0, 2, 0, 4, 4, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8,
                               Exactly(Ubytes(8)));
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  EXPECT_THAT(Texels(), Each(kGreenWord));
}

TEST(S3tc, EncodingKeepsTwoExactColorsAndTheHoles) {
  std::mt19937 random(1);
  const auto color = [&] { return (random() & 0x010101) * 255 | 0xff000000; };
  for (int round = 0; round < 200; ++round) {
    const InternalFormat& format = *FindInternalFormat(GL_COMPRESSED_RGB_S3TC_DXT1_EXT + round % 4);
    const uint32_t hole = format.name == GL_COMPRESSED_RGBA_S3TC_DXT1_EXT ? 0 : 0x00ffffff;
    const uint64_t colors[] = {color(), color()};
    TexelBlock texels;
    for (uint32_t& texel : texels) {
      texel = colors[random() % 2];
      if (format.has_alpha() && random() % 4 == 0) texel &= hole;
    }
    std::byte bytes[16];
    EncodeBlock(format, texels, bytes);
    EXPECT_EQ(DecodeBlock(format, bytes), texels) << round;
  }
}

}  // namespace
}  // namespace gltape::gl
