#include "replay/inspect/explain/explain.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "tests/diff/scene.h"

namespace gltape::testing {
namespace {

using report::Explanation;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;

Explanation Explain(Scene& scene, uint64_t frame = 0, int x = 1, int y = 1) {
  return inspect::ExplainPixel(*OpenTape(scene.Finish()), {frame, x, y}).value();
}

std::vector<std::string> Summaries(const Explanation& explanation) {
  std::vector<std::string> summaries;
  for (const Explanation::Event& event : explanation.events()) summaries.push_back(event.summary());
  return summaries;
}

auto IsNear(const std::vector<double>& values) { return Pointwise(DoubleNear(1e-5), values); }

TEST(Explain, NamesTheTestThatRejectedEachFragment) {
  Scene scene;
  const auto draw_with = [&](GLenum test) {
    scene.Add(kGlEnable, test);
    scene.Column(0);
    scene.Add(kGlDisable, test);
  };
  scene.Add(kGlClearDepth, 0.25);
  scene.Add(kGlClear, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  scene.Add(kGlColor4f, 1.0f, 0.0f, 0.0f, 0.2f);
  scene.Add(kGlAlphaFunc, GL_GREATER, 0.5f);
  scene.Add(kGlStencilFunc, GL_EQUAL, 3, 0xff);
  scene.Add(kGlBlendFunc, GL_SRC_ALPHA, GL_ONE);
  scene.Add(kGlScissor, 0, 0, 16, 14);
  for (const GLenum test :
       {GL_SCISSOR_TEST, GL_ALPHA_TEST, GL_STENCIL_TEST, GL_DEPTH_TEST, GL_BLEND}) {
    draw_with(test);
  }
  scene.Column(1);
  scene.Swap();
  const Explanation explanation = Explain(scene);
  EXPECT_THAT(
      Summaries(explanation),
      ElementsAre(
          "cleared, leaving 0 0 0", "failed the scissor test: the box is 0, 0, 16, 14",
          "failed the alpha test GL_GREATER: its alpha is 0.2, the reference 0.5",
          HasSubstr("stencil test GL_EQUAL: the reference is 3, the buffer's value 0"),
          HasSubstr("depth test GL_LESS: its depth is 0.5000000"),
          "blended 255 0 0 of alpha 51 with 0 0 0 by GL_SRC_ALPHA, GL_ONE, leaving 51 0 0"));
  EXPECT_NEAR(explanation.events(4).stored_depth(), 0.25, 1e-6);
  EXPECT_EQ(explanation.color(0), 51);
}

// Section 3.8.10: a texture that lacks an image is as if disabled.
TEST(Explain, NamesATextureOnlyIfItIsSampled) {
  Scene scene;
  scene.Add(kGlEnable, GL_TEXTURE_2D);
  scene.Add(kGlBindTexture, GL_TEXTURE_2D, 4);
  scene.Column(0);
  scene.Texture(4, "\1\2\3\4");
  scene.Column(0);
  scene.Swap();
  EXPECT_THAT(
      Summaries(Explain(scene)),
      ElementsAre("wrote 255 255 255 (with no texture, since the enabled one is incomplete)",
                  "wrote 1 2 3 (with texture 4)"));
}

TEST(Explain, GivesTheLightingTermsAndTheCallsBehindThem) {
  Scene scene;
  scene.Add(kGlEnable, GL_LIGHTING);
  scene.Add(kGlEnable, GL_LIGHT0);                                    // Call 3.
  scene.Add(kGlLightfv, GL_LIGHT0, GL_POSITION, Floats{0, 3, 4, 0});  // N.L is 0.8.
  scene.Add(kGlNewList, 7, GL_COMPILE);
  scene.Diffuse(0.5f);  // Call 6.
  scene.Add(kGlPushAttrib, GL_LIGHTING_BIT);
  scene.Diffuse(0.9f);
  scene.Add(kGlPopAttrib);
  scene.Add(kGlMaterialfv, GL_NONE, GL_DIFFUSE, Floats{1, 1, 1, 1});
  scene.Quad();  // From call 11.
  scene.Add(kGlEndList);
  scene.Frames(2, [&](int) { scene.Add(kGlCallList, 7); });

  const Explanation explanation = Explain(scene, 1);
  ASSERT_EQ(explanation.events_size(), 2);
  const Explanation::Event& event = explanation.events(1);
  EXPECT_EQ(event.draw().number(), 11);
  EXPECT_EQ(event.called_by().text(), "glCallList(7)");
  ASSERT_EQ(event.vertices_size(), 3);
  const Explanation::Vertex& vertex = event.vertices(0);
  EXPECT_THAT(vertex.scene_ambient(), IsNear({0.04, 0.04, 0.04}));
  EXPECT_THAT(vertex.lights(0).diffuse(), IsNear({0.4, 0.16, 0.16}));
  EXPECT_THAT(vertex.color(), IsNear({0.44, 0.2, 0.2, 1}));
  EXPECT_FALSE(vertex.material(0).has_set_by());
  EXPECT_EQ(vertex.material(1).set_by().number(), 6);
  EXPECT_EQ(vertex.material(1).set_by().list(), 7);
  EXPECT_EQ(vertex.lights(0).enabled_by().number(), 3);
  EXPECT_EQ(vertex.lights(0).settings(3).set_by().number(), 4);
}

TEST(Explain, TracesATrackedMaterialToTheColorOfEachVertex) {
  Scene scene;
  scene.LightUp();
  scene.Add(kGlEnable, GL_COLOR_MATERIAL);
  scene.Add(kGlBegin, GL_TRIANGLES);
  for (const auto& [x, y] : {std::pair(-1.0f, -1.0f), {3, 1}, {-1, 3}}) {
    scene.Color((y + 1) / 4);  // Calls 7, 10 and 13.
    scene.Diffuse(1);
    scene.Add(kGlVertex2f, x, y);
  }
  scene.Add(kGlEnd);
  scene.Swap();
  const Explanation explanation = Explain(scene);
  for (const Explanation::Vertex& vertex : explanation.events(0).vertices()) {
    EXPECT_EQ(vertex.material(1).set_by().number(), 7 + 3 * vertex.index());
    EXPECT_EQ(vertex.material(1).values(0), vertex.index() / 2.0);
  }
  EXPECT_EQ(explanation.events(0).vertices_size(), 3);
}

TEST(Explain, HasTermsThatAddUpToWhatTheRendererDrew) {
  std::mt19937 random(3);
  const auto number = [&] { return static_cast<float>(random() % 100) / 100; };
  const auto color = [&] { return Floats{number(), number(), number(), 1}; };
  for (int round = 0; round < 24; ++round) {
    Scene scene;
    scene.LightUp();
    scene.Add(kGlShadeModel, GL_FLAT);
    scene.Add(kGlEnable, round % 3 == 0 ? GL_NORMALIZE : GL_RESCALE_NORMAL);
    scene.Add(kGlLightModeli, GL_LIGHT_MODEL_LOCAL_VIEWER, round % 2);
    scene.Add(kGlLightModeli, GL_LIGHT_MODEL_TWO_SIDE, 1);
    scene.Add(kGlFrontFace, round % 4 == 0 ? GL_CW : GL_CCW);
    scene.Add(kGlLightfv, GL_LIGHT0, GL_POSITION,
              Floats{number(), number(), 3, round % 5 == 0 ? 0.0f : 1});
    scene.Add(kGlLightf, GL_LIGHT0, GL_SPOT_CUTOFF, 80.0f);
    scene.Add(kGlLightf, GL_LIGHT0, GL_SPOT_EXPONENT, 2 * number());
    scene.Add(kGlLightf, GL_LIGHT0, GL_LINEAR_ATTENUATION, number() / 4);
    scene.Add(kGlLightfv, GL_LIGHT0, GL_AMBIENT, color());
    for (const GLenum face : {GL_FRONT, GL_BACK}) {
      for (const GLenum term : {GL_DIFFUSE, GL_SPECULAR})
        scene.Add(kGlMaterialfv, face, term, color());
      scene.Add(kGlMaterialf, face, GL_SHININESS, 4 * number());
    }
    scene.Add(kGlTranslatef, 0.0f, 0.0f, -0.9f);
    scene.Add(kGlScalef, 1.5f, 1.25f, 0.75f);
    scene.Add(kGlNormal3f, number(), number(), round % 4 == 0 ? -0.5f : 0.5f);
    scene.Frames(1, [&](int) { scene.Quad(); });
    const Explanation explanation = Explain(scene);
    ASSERT_EQ(explanation.events(1).vertices_size(), 1);
    for (int channel = 0; channel < 3; ++channel) {
      const double sum = explanation.events(1).vertices(0).color(channel);
      EXPECT_NEAR(std::min(sum, 1.0) * 255, explanation.color(channel), 1) << round;
    }
  }
}

TEST(Explain, LeavesOutWhatIsDrawnOnAnotherFramebuffer) {
  Scene scene;
  scene.Clear(1, 0, 0);
  scene.Add(kGlBindRenderbuffer, GL_RENDERBUFFER, 1);
  scene.Add(kGlRenderbufferStorage, GL_RENDERBUFFER, GL_RGBA8, 16, 16);
  scene.Add(kGlBindFramebuffer, GL_FRAMEBUFFER, 1);
  scene.Add(kGlFramebufferRenderbuffer, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
  scene.Clear(0, 1, 0);
  scene.Add(kGlBindFramebuffer, GL_DRAW_FRAMEBUFFER, 0);
  scene.Add(kGlBlitFramebuffer, 0, 0, 16, 16, 0, 0, 16, 16, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  scene.Swap();
  const Explanation explanation = Explain(scene);
  EXPECT_THAT(Summaries(explanation), ElementsAre("cleared, leaving 255 0 0", "wrote 0 255 0"));
  EXPECT_EQ(explanation.events().rbegin()->draw().name(), "glBlitFramebuffer");
}

TEST(ExplainCommand, PrintsTheHistoryAndRefusesAPixelOutsideTheFrame) {
  Scene scene;
  scene.LightUp();
  scene.Diffuse(0.8f);
  scene.Frames(2, [&](int) { scene.Column(0); });
  const std::string path = scene.Finish();
  const Outcome outcome = Gltape({"explain", path, "--frame", "last", "--pixel", "3,15"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("Pixel 3,15 of frame 1 is 204 51 51."));
  EXPECT_THAT(outcome.out, HasSubstr("frame 0, call 5 glMaterialfv(GL_FRONT, GL_DIFFUSE, {0.8,"));
  for (const auto& [frame, pixel] :
       {std::pair("0", "16,0"), {"0", "1"}, {"2", "0,0"}, {"0-1", "0,0"}}) {
    EXPECT_EQ(Gltape({"explain", path, "--frame", frame, "--pixel", pixel}).status, 2) << pixel;
  }
}

}  // namespace
}  // namespace gltape::testing
