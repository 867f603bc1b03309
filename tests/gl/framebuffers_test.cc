// Fragment operations, drawables, framebuffer objects, blits and the accumulation buffer.
#include "replay/gl/framebuffer/selected_buffers.h"
#include "tests/gl/pixel_fixture.h"

namespace gltape::gl {
namespace {

using ::testing::ElementsAre;

using FragmentTest = PixelSideTest;

TEST_F(FragmentTest, BlendingTakesSeparateFactorsAndEquations) {
  ClearTo(0.8f, 0.8f, 0.8f, 0.2f);
  api::Enable(gl, GL_BLEND);
  api::BlendColor(gl, 0.5f, 0, 2, 0);
  api::BlendFuncSeparate(gl, GL_CONSTANT_COLOR, GL_ONE, GL_ZERO, GL_ZERO);
  api::BlendEquationSeparate(gl, GL_FUNC_REVERSE_SUBTRACT, GL_MAX);
  api::Color4f(gl, 0.4f, 0.4f, 0.4f, 0.6f);
  Fill();
  EXPECT_THAT(Pixel(), IsAbout(Rgba(153, 204, 102, 153)));
}

TEST_F(FragmentTest, TheLogicOpReplacesBlending) {
  ClearTo(1, 1, 0);
  api::Enable(gl, GL_BLEND);
  api::BlendFunc(gl, GL_ZERO, GL_ZERO);
  api::Enable(gl, GL_COLOR_LOGIC_OP);
  api::LogicOp(gl, GL_AND_REVERSE);
  Fill();
  EXPECT_EQ(Pixel(), Rgba(0, 0, 255, 0));
}

TEST_F(FragmentTest, TheStencilReferenceClampsAndItsOperationsWrapOrNot) {
  api::Enable(gl, GL_STENCIL_TEST);
  api::StencilFunc(gl, GL_ALWAYS, 1000, ~0u);
  const auto after = [&](GLenum operation) {
    api::StencilOp(gl, GL_KEEP, GL_KEEP, operation);
    Fill();
    return ReadRow<GLubyte>(1, GL_STENCIL_INDEX).at(0);
  };
  EXPECT_EQ(after(GL_REPLACE), 255);
  EXPECT_EQ(after(GL_INCR), 255);
  EXPECT_EQ(after(GL_INCR_WRAP), 0);
}

TEST_F(FragmentTest, FogUsesItsCoordinate) {
  api::Enable(gl, GL_FOG);
  api::Fogi(gl, GL_FOG_MODE, GL_LINEAR);
  api::Fogi(gl, GL_FOG_COORD_SRC, GL_FOG_COORD);
  api::Fogfv(gl, GL_FOG_COLOR, Floats{0, 0, 5, 0});
  api::FogCoordf(gl, 0.8f);
  Fill();
  EXPECT_THAT(Pixel(), IsAbout(Rgba(51, 51, 255)));
}

TEST_F(FragmentTest, ClearingObeysTheScissorAndTheMasks) {
  api::Enable(gl, GL_SCISSOR_TEST);
  api::Scissor(gl, 1, 0, INT32_MAX, INT32_MAX);
  api::ColorMask(gl, GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
  api::DepthMask(gl, GL_FALSE);
  api::Clear(gl, GL_DEPTH_BUFFER_BIT);
  ClearTo(1, 1, 1);
  EXPECT_THAT(ReadRow(2), ElementsAre(0, kGreenWord));
  EXPECT_THAT(ReadRow<float>(2, GL_DEPTH_COMPONENT, GL_FLOAT), ElementsAre(0, 0));
}

TEST_F(FragmentTest, AQueryCountsTheSamplesBetweenItsEnds) {
  Fill();
  api::BeginQuery(gl, GL_SAMPLES_PASSED, 1);
  Draw(GL_QUADS, {-1, -1, 0, -1, 0, 0, -1, 0});
  Ask<GLint>(api::GetQueryObjectiv, 1, GL_QUERY_RESULT);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  api::EndQuery(gl, GL_SAMPLES_PASSED);
  Fill();
  EXPECT_THAT(Ask<GLint>(api::GetQueryObjectiv, 1, GL_QUERY_RESULT),
              ElementsAre(kSize * kSize / 4));
}

using DrawableTest = PixelSideTest;

TEST_F(DrawableTest, ASwapShowsTheBackBufferAndKeepsIt) {
  ClearTo(1, 0, 0);
  window->Swap(system.device());
  EXPECT_EQ(Pixel(), kRedWord);
  ClearTo(0, 1, 0);
  EXPECT_THAT(system.device().Read(ShownSurface(gl), {0, 0, 1, 1}).words, ElementsAre(kRedWord));
}

TEST_F(DrawableTest, EveryDrawOnTheFrontIsDamage) {
  Fill();
  EXPECT_FALSE(TakeFrontDamage(gl));
  api::DrawBuffer(gl, GL_FRONT_AND_BACK);
  for (int i = 0; i < 2; ++i) {
    Fill();
    EXPECT_TRUE(TakeFrontDamage(gl));
    EXPECT_FALSE(TakeFrontDamage(gl));
  }
  api::ReadBuffer(gl, GL_FRONT);
  EXPECT_THAT(ReadRow(1), ElementsAre(kWhiteWord));
}

TEST_F(DrawableTest, BuffersThatItLacksCannotBeSelected) {
  for (const GLenum buffer : {GL_RIGHT, GL_AUX0, GL_COLOR_ATTACHMENT0}) {
    api::DrawBuffer(gl, buffer);
    EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  }
  api::ReadBuffer(gl, GL_DEPTH);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(DrawableTest, WithoutOneNothingCanBeDrawn) {
  AttachDrawables(gl, nullptr, nullptr);
  EXPECT_EQ(api::CheckFramebufferStatus(gl, GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
  Fill();
  EXPECT_EQ(Error(), GL_INVALID_FRAMEBUFFER_OPERATION);
  EXPECT_EQ(ShownSurface(gl), nullptr);
}

TEST(Drawable, MissingBuffersTurnTheirTestsOffAndAlphaIsOne) {
  TestContext context({.config = {.alpha_bits = 0, .depth_bits = 0, .stencil_bits = 0}});
  api::Enable(context.gl, GL_DEPTH_TEST);
  api::DepthFunc(context.gl, GL_NEVER);
  api::Color4f(context.gl, 1, 0, 0, 0);
  context.Fill();
  EXPECT_EQ(context.Pixel(), kRedWord);
}

TEST(Drawable, ColorIndexesPassThroughTheIndexMask) {
  TestContext context({.config = {.index_bits = 4}});
  api::ClearIndex(context.gl, 0x11);
  api::Clear(context.gl, GL_COLOR_BUFFER_BIT);
  api::IndexMask(context.gl, 0b0110);
  api::Indexi(context.gl, 0b1010);
  context.Fill();
  EXPECT_THAT(context.Ask<GLubyte>(api::ReadPixels, 0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE),
              ElementsAre(0b0011));
}

TEST(Drawable, TwoSamplesBecomeFourAndCoverageMasksThem) {
  TestContext context({.config = {.samples = 2}});
  EXPECT_THAT(context.GetInts(GL_SAMPLES), ElementsAre(4));
  api::Enable(context.gl, GL_SAMPLE_COVERAGE);
  api::SampleCoverage(context.gl, 0.25f, GL_TRUE);
  context.Fill();
  EXPECT_THAT(context.Pixel(), IsAbout(Rgba(191, 191, 191, 191)));
}

class AccumulationTest : public PixelSideTest {
 protected:
  AccumulationTest() : PixelSideTest({.config = {.accum_bits = 16}}) {}
};

TEST_F(AccumulationTest, SumsScalesAndReturnsColors) {
  ClearTo(1, 0, 0);
  api::Accum(gl, GL_LOAD, 0.8f);
  ClearTo(1, 1, 0);
  api::Accum(gl, GL_ACCUM, -0.4f);
  api::Accum(gl, GL_MULT, 0.5f);
  api::Accum(gl, GL_ADD, 0.1f);
  api::Accum(gl, GL_RETURN, 2);
  EXPECT_THAT(Pixel(), IsAbout(Rgba(153, 0, 51, 153)));
}

TEST_F(AccumulationTest, IsAbsentFromAFramebufferObject) {
  api::BindFramebuffer(gl, GL_FRAMEBUFFER, 1);
  api::Accum(gl, GL_LOAD, 1);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
}

class FramebufferTest : public PixelSideTest {
 protected:
  FramebufferTest() { api::BindFramebuffer(gl, GL_FRAMEBUFFER, 1); }

  GLenum Completeness() { return api::CheckFramebufferStatus(gl, GL_FRAMEBUFFER); }
  void AttachBuffer(GLenum point, GLuint name, GLenum format, int samples = 0) {
    api::BindRenderbuffer(gl, GL_RENDERBUFFER, name);
    api::RenderbufferStorageMultisample(gl, GL_RENDERBUFFER, samples, format, 4, 4);
    api::FramebufferRenderbuffer(gl, GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
  }
  void AttachTexture(const Words& row, GLint format = GL_RGBA) {
    UseTexture(1);
    Upload(static_cast<int>(row.size()), 1, row, format);
    api::Disable(gl, GL_TEXTURE_2D);
    api::FramebufferTexture2D(gl, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  }
  // The bottom row of the window, after a blit along it.
  Words Blitted(int source_x0, int source_x1, int target_x0, int target_x1,
                GLenum filter = GL_NEAREST) {
    api::BindFramebuffer(gl, GL_DRAW_FRAMEBUFFER, 0);
    ClearTo(0, 0, 0, 0);
    api::BlitFramebuffer(gl, source_x0, 0, source_x1, 1, target_x0, 0, target_x1, 1,
                         GL_COLOR_BUFFER_BIT, filter);
    return {Pixel(0, 0), Pixel(1, 0), Pixel(2, 0), Pixel(3, 0)};
  }
};

TEST_F(FramebufferTest, SaysWhyItIsIncomplete) {
  EXPECT_EQ(Completeness(), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
  AttachBuffer(GL_COLOR_ATTACHMENT0, 1, GL_DEPTH_COMPONENT24);
  EXPECT_EQ(Completeness(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
  api::Clear(gl, GL_COLOR_BUFFER_BIT);
  EXPECT_EQ(Error(), GL_INVALID_FRAMEBUFFER_OPERATION);
  AttachBuffer(GL_COLOR_ATTACHMENT0, 1, GL_RGB8);
  AttachBuffer(GL_DEPTH_STENCIL_ATTACHMENT, 2, GL_DEPTH24_STENCIL8, 4);
  EXPECT_EQ(Completeness(), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
  AttachBuffer(GL_DEPTH_STENCIL_ATTACHMENT, 2, GL_DEPTH24_STENCIL8);
  EXPECT_EQ(Completeness(), GL_FRAMEBUFFER_COMPLETE);
  EXPECT_THAT(GetInts(GL_STENCIL_BITS), ElementsAre(8));
  AttachBuffer(GL_STENCIL_ATTACHMENT, 3, GL_STENCIL_INDEX8);
  EXPECT_EQ(Completeness(), GL_FRAMEBUFFER_UNSUPPORTED);
}

TEST_F(FramebufferTest, DrawingAndUploadsTakeTurnsOnOneTexture) {
  AttachTexture({kRedWord, kRedWord, kRedWord});
  api::Enable(gl, GL_SCISSOR_TEST);
  api::Scissor(gl, 0, 0, 1, 1);
  Fill();
  api::TexSubImage2D(gl, GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     Exactly(Words{kBlueWord}));
  EXPECT_THAT(ReadRow(3), ElementsAre(kWhiteWord, kBlueWord, kRedWord));
  for (const uint32_t green : {1, 2}) {
    api::Color3ub(gl, 0, green, 0);
    Fill();
    EXPECT_THAT(Texels(), ElementsAre(Rgba(0, green, 0), kBlueWord, kRedWord));
  }
}

TEST_F(FramebufferTest, WhatWasDrawnOnATextureIsSampledInItsFormat) {
  AttachTexture({0}, GL_LUMINANCE);
  for (const uint32_t level : {51, 102}) {
    api::BindFramebuffer(gl, GL_FRAMEBUFFER, 1);
    ClearTo(static_cast<float>(level) / 255, 1, 0, 0);
    api::BindFramebuffer(gl, GL_FRAMEBUFFER, 0);
    api::Enable(gl, GL_TEXTURE_2D);
    Fill();
    EXPECT_EQ(Pixel(), Rgba(level, level, level));
  }
}

TEST_F(FramebufferTest, LayersOfAVolumeAreDrawnOnSeparately) {
  api::BindTexture(gl, GL_TEXTURE_3D, 1);
  api::TexImage3D(gl, GL_TEXTURE_3D, 0, GL_RGB, 1, 1, 3, 0, GL_RGB, GL_UNSIGNED_BYTE, {});
  for (const int layer : {0, 2}) {
    api::FramebufferTextureLayer(gl, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, layer);
    ClearTo(layer == 0 ? 1 : 0, layer == 0 ? 0 : 1, 0);
  }
  EXPECT_THAT(Ask<uint32_t>(api::GetTexImage, GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE),
              ElementsAre(kRedWord, Rgba(0, 0, 0), kGreenWord));
  api::FramebufferTextureLayer(gl, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 3);
  EXPECT_EQ(Completeness(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

TEST_F(FramebufferTest, DeletingAnImageDetachesIt) {
  AttachTexture({0});
  api::DeleteTextures(gl, 1, std::array{1u});
  EXPECT_THAT(Ask<GLint>(api::GetFramebufferAttachmentParameteriv, GL_FRAMEBUFFER,
                         GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE),
              ElementsAre(GL_NONE));
}

TEST_F(FramebufferTest, BlitsScaleMirrorAndSkipWhatTheSourceLacks) {
  AttachTexture({Rgba(0, 0, 0), Rgba(200, 0, 0)});
  const uint32_t low = Rgba(0, 0, 0), high = Rgba(200, 0, 0);
  EXPECT_THAT(Blitted(0, 2, 4, 0), ElementsAre(high, high, low, low));
  EXPECT_THAT(Blitted(0, 2, 0, 4, GL_LINEAR),
              ElementsAre(low, Rgba(50, 0, 0), Rgba(150, 0, 0), high));
  EXPECT_THAT(Blitted(1, 1, 0, 4), ElementsAre(0, 0, 0, 0));
  EXPECT_THAT(Blitted(-1, 3, 0, 4), ElementsAre(0, low, high, 0));
  EXPECT_THAT(Blitted(INT32_MIN, INT32_MAX, INT32_MIN, INT32_MAX), ElementsAre(low, high, 0, 0));
}

TEST_F(FramebufferTest, DepthsAreBlittedOnlyBetweenLikeFormats) {
  AttachBuffer(GL_DEPTH_ATTACHMENT, 1, GL_DEPTH_COMPONENT16);
  api::BindFramebuffer(gl, GL_DRAW_FRAMEBUFFER, 0);
  api::BlitFramebuffer(gl, 0, 0, 1, 1, 0, 0, 1, 1, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
}

TEST_F(FramebufferTest, SamplesLeaveOnlyThroughAnUnscaledBlit) {
  AttachBuffer(GL_COLOR_ATTACHMENT0, 1, GL_RGBA8, 2);
  ClearTo(0, 0, 1);
  ReadRow(1);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  EXPECT_THAT(Blitted(0, 2, 1, 3), ElementsAre(0, kBlueWord, kBlueWord, 0));
  Blitted(0, 2, 0, 4);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace gltape::gl
