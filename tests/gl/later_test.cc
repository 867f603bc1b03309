// What a later OpenGL allows and the reference refuses: reported, unless it changes no pixel.
#include "proto/limits.h"
#include "replay/gl/state/variables.h"
#include "tests/gl/fixture.h"

namespace gltape::gl {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

class LaterTest : public ::testing::Test, public TestContext {};

TEST_F(LaterTest, TheCallAndTheConstantAreNamed) {
  api::Enable(gl, GL_DEPTH_CLAMP);
  api::ColorPointer(gl, GL_BGRA, GL_UNSIGNED_BYTE, 0, 0);
  api::TexParameteri(gl, GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_ALPHA);
  api::TexParameterf(gl, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_TO_EDGE);
  api::Begin(gl, GL_LINES_ADJACENCY);
  api::ActiveTexture(gl, GL_TEXTURE9);
  EXPECT_THAT(Shortfalls(),
              UnorderedElementsAre("glEnable(GL_DEPTH_CLAMP)", "glColorPointer(GL_BGRA)",
                                   "glTexParameteri(GL_TEXTURE_SWIZZLE_R)",
                                   "glTexParameterf(GL_MIRROR_CLAMP_TO_EDGE)",
                                   "glBegin(GL_LINES_ADJACENCY)", "glActiveTexture(GL_TEXTURE9)"));
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(LaterTest, AListReportsWhenItRuns) {
  api::NewList(gl, 1, GL_COMPILE);
  api::Enable(gl, GL_FRAMEBUFFER_SRGB);
  api::Fogf(gl, GL_FOG_END, GL_DEPTH_CLAMP);  // Only a number.
  api::EndList(gl);
  EXPECT_THAT(Shortfalls(), IsEmpty());
  api::CallList(gl, 1);
  EXPECT_THAT(Shortfalls(), ElementsAre("glEnable(GL_FRAMEBUFFER_SRGB)"));
}

TEST_F(LaterTest, AnErrorOnEveryDriverIsNoShortfall) {
  api::Enable(gl, 0xdead);
  api::Enable(gl, GL_TEXTURE);
  api::Enable(gl, GL_RGBA32F);
  api::DepthFunc(gl, GL_DEPTH_CLAMP);
  api::ColorPointer(gl, 5, GL_FLOAT, 0, 0);
  api::TexImage2D(gl, GL_TEXTURE_2D, 0, GL_RGBA, -1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, {});
  EXPECT_EQ(gl.error_count, 6);
  EXPECT_THAT(Shortfalls(), IsEmpty());
}

TEST_F(LaterTest, WhatChangesNoPixelIsNoShortfall) {
  api::Disable(gl, GL_FRAMEBUFFER_SRGB);
  api::Enable(gl, GL_DEBUG_OUTPUT);
  api::Hint(gl, GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_NICEST);
  api::BeginQuery(gl, GL_TIME_ELAPSED, 1);
  api::BindBuffer(gl, GL_UNIFORM_BUFFER, 0);
  api::PixelStorei(gl, GL_PACK_INVERT_MESA, GL_FALSE);
  api::TexParameteri(gl, GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_G, GL_GREEN);
  api::TexImage2D(gl, GL_PROXY_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, GL_RGBA, GL_FLOAT, {});
  EXPECT_EQ(gl.later_count, 8);
  EXPECT_THAT(Shortfalls(), IsEmpty());
}

TEST_F(LaterTest, TooManySamplesAreAShortfallOnlyOnceTheyAreDrawnOn) {
  api::BindFramebuffer(gl, GL_FRAMEBUFFER, 1);
  api::BindRenderbuffer(gl, GL_RENDERBUFFER, 1);
  api::RenderbufferStorageMultisample(gl, GL_RENDERBUFFER, 8, GL_RGBA8, 4, 4);
  api::FramebufferRenderbuffer(gl, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
  api::CheckFramebufferStatus(gl, GL_FRAMEBUFFER);
  EXPECT_THAT(Shortfalls(), IsEmpty());
  api::Clear(gl, GL_COLOR_BUFFER_BIT);
  EXPECT_THAT(Shortfalls(), ElementsAre("glRenderbufferStorage past GL_MAX_SAMPLES"));
}

TEST_F(LaterTest, AnArrayThatADrawUsesAndATapeLacksIsAShortfall) {
  const Floats corners = {0, 0, 1, 0, 0, 1};
  const Region region = {AddressOf(corners), std::as_bytes(std::span(corners))};
  gl.client = {.is_live = false, .regions = {&region, 1}, .names = {}};
  api::VertexPointer(gl, 2, GL_FLOAT, 0, AddressOf(corners));
  api::NormalPointer(gl, GL_FLOAT, 0, 64);
  api::Enable(gl, GL_VERTEX_ARRAY);
  api::Enable(gl, GL_NORMAL_ARRAY);
  api::DrawArrays(gl, GL_TRIANGLES, 0, 3);
  EXPECT_THAT(Shortfalls(), IsEmpty());
  api::Enable(gl, GL_LIGHTING);
  api::DrawArrays(gl, GL_TRIANGLES, 0, 3);
  EXPECT_THAT(Shortfalls(), ElementsAre("an array of vertex attributes"));
}

TEST_F(LaterTest, TheTableHasEachLimitOfTheReference) {
  for (const limits::Limit& limit : limits::kAll) {
    if (!limit.is_later) {
      EXPECT_EQ(GetInts(limit.name).back(), limit.most) << std::hex << limit.name;
    }
  }
  for (const StateTable* table : StateTables()) {
    for (const Variable& variable : table->variables) {
      if (!std::string_view(variable.name).starts_with("GL_MAX_")) continue;
      EXPECT_EQ(std::ranges::count(limits::kAll, variable.pname, &limits::Limit::name), 1)
          << variable.name;
    }
  }
}

}  // namespace
}  // namespace gltape::gl
