// Display lists, runs, the shortcuts that they and immediate mode take, and the observer.
#include <climits>
#include <random>

#include "replay/gl/framebuffer/selected_buffers.h"
#include "tests/gl/fixture.h"

namespace gltape::gl {
namespace {

using ::testing::ElementsAre;

class ListTest : public GlTest {
 protected:
  using GlTest::GlTest;

  void Compile(GLuint name, const std::function<void()>& body, GLenum mode = GL_COMPILE) {
    api::NewList(gl, name, mode);
    body();
    api::EndList(gl);
  }
  float TranslationX() { return GetFloats(GL_MODELVIEW_MATRIX)[12]; }
};

TEST_F(ListTest, CompilingHasNoEffectUnlessItAlsoExecutes) {
  const auto move = [&] { api::Translatef(gl, 1, 0, 0); };
  Compile(1, move);
  EXPECT_EQ(TranslationX(), 0);
  Compile(
      2, [&] { api::CallList(gl, 1); }, GL_COMPILE_AND_EXECUTE);
  EXPECT_EQ(TranslationX(), 1);
  api::CallList(gl, 2);
  EXPECT_EQ(TranslationX(), 2);
}

TEST_F(ListTest, ListsOpenAndCloseInTurn) {
  api::EndList(gl);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  api::NewList(gl, 0, GL_COMPILE);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  Compile(7, [&] {
    api::NewList(gl, 8, GL_COMPILE);
    EXPECT_EQ(Error(), GL_INVALID_OPERATION);
    EXPECT_THAT(GetInts(GL_LIST_INDEX), ElementsAre(7));
    EXPECT_FALSE(api::IsList(gl, 7));
  });
  EXPECT_TRUE(api::IsList(gl, 7));
}

TEST_F(ListTest, NamesAreTheDriversWhereHintedAndOtherwiseUnused) {
  const std::vector<GLuint> hint = {40};
  gl.client.names = hint;
  EXPECT_EQ(api::GenLists(gl, 3), 40u);
  gl.client.names = {};
  EXPECT_EQ(api::GenLists(gl, 2), 43u);
  Compile(UINT_MAX, [] {});
  EXPECT_EQ(api::GenLists(gl, 40), 45u);
  api::DeleteLists(gl, 41, INT_MAX);
  EXPECT_TRUE(api::IsList(gl, 40));
  EXPECT_FALSE(api::IsList(gl, 41));
}

TEST_F(ListTest, CallListsAddsTheBaseToNamesOfEachType) {
  Compile(0x105, [&] { api::Translatef(gl, 1, 0, 0); });
  const std::vector<GLbyte> negative = {-2}, pairs = {1, 5, 1, 5};
  const Floats floats = {0x105};
  api::CallLists(gl, 2, GL_2_BYTES, Memory::Live(pairs.data()));
  api::CallLists(gl, 1, GL_FLOAT, Memory::Live(floats.data()));
  api::ListBase(gl, 0x107);
  api::CallLists(gl, 1, GL_BYTE, Memory::Live(negative.data()));
  EXPECT_EQ(TranslationX(), 4);
}

TEST_F(ListTest, NestingStopsAtSixtyFour) {
  Compile(1, [&] {
    api::Translatef(gl, 1, 0, 0);
    api::CallList(gl, 1);
  });
  api::CallList(gl, 1);
  EXPECT_EQ(TranslationX(), 64);
  EXPECT_THAT(Shortfalls(), ElementsAre("display list nesting"));
}

TEST_F(ListTest, VerticesInheritWhatTheListDoesNotSet) {
  UseWindowCoordinates();
  Compile(1, [&] {
    Draw(GL_POINTS, {0.5f, 0.5f});
    api::Color3f(gl, 0, 0, 1);
    Draw(GL_POINTS, {1.5f, 0.5f});
  });
  for (const GLubyte red : {10, 10, 20, 30, 40, 50, 60, 10}) {
    api::Color3ub(gl, red, 0, 0);
    api::CallList(gl, 1);
    EXPECT_EQ(Pixel(0, 0), Rgba(red, 0, 0));
    EXPECT_EQ(Pixel(1, 0), Rgba(0, 0, 255));
    EXPECT_THAT(GetFloats(GL_CURRENT_COLOR), ElementsAre(0, 0, 1, 1));
  }
}

TEST_F(ListTest, APrimitiveMaySpanLists) {
  Compile(1, [&] { api::Begin(gl, GL_QUADS); });
  Compile(2, [&] {
    api::Vertex2f(gl, 1, 1);
    api::Vertex2f(gl, -1, 1);
    api::End(gl);
  });
  api::CallList(gl, 1);
  api::Vertex2f(gl, -1, -1);
  api::Vertex2f(gl, 1, -1);
  api::CallList(gl, 2);
  EXPECT_EQ(Pixel(), Rgba(255, 255, 255));
}

TEST_F(ListTest, AnErrorAmongVerticesIsRaisedAtEveryCall) {
  Compile(1, [&] {
    api::Begin(gl, GL_POINTS);
    api::Materialf(gl, GL_FRONT, GL_SHININESS, -1);
    api::Vertex2f(gl, 0, 0);
    api::End(gl);
  });
  for (int i = 0; i < 6; ++i) {
    api::CallList(gl, 1);
    EXPECT_EQ(Error(), GL_INVALID_VALUE);
  }
}

TEST_F(ListTest, EvenADrawOfNothingIsRefusedInsideBegin) {
  Compile(1, [&] { api::DrawArrays(gl, GL_POINTS, 0, 0); });
  api::Begin(gl, GL_POINTS);
  api::CallList(gl, 1);
  api::End(gl);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
}

TEST_F(ListTest, ARunGoesIntoAnOpenList) {
  Compile(1, [&] {
    BeginRun(gl);
    api::Color3f(gl, 0, 1, 0);
    Fill();
    CallRun(gl, EndRun(gl));
  });
  EXPECT_THAT(GetFloats(GL_CURRENT_COLOR), ElementsAre(1, 1, 1, 1));
  api::CallList(gl, 1);
  EXPECT_EQ(Pixel(), Rgba(0, 255, 0));
}

// As on llvmpipe: the diagonal passes through the first corner only outside a display list.
TEST_F(ListTest, ARunSplitsQuadsAsItsCallsWouldWhereItIsCalled) {
  BeginRun(gl);
  api::Begin(gl, GL_QUADS);
  api::Color3f(gl, 1, 0, 0);
  api::Vertex2f(gl, -0.9f, -0.9f);
  api::Color3f(gl, 0, 0, 0);
  api::Vertex2f(gl, 0.9f, -0.9f);
  api::Vertex2f(gl, 0.9f, 0.9f);
  api::Vertex2f(gl, -0.9f, 0.9f);
  api::End(gl);
  const gl::Run run = EndRun(gl);
  Compile(1, [&] { CallRun(gl, run); });
  for (int i = 0; i < 4; ++i) {
    CallRun(gl, run);
    EXPECT_NE(Pixel(9, 9), Rgba(0, 0, 0));
    api::CallList(gl, 1);
    EXPECT_EQ(Pixel(9, 9), Rgba(0, 0, 0));
  }
}

TEST_F(ListTest, AnotherContextSharesListsAndMayDrawInTheMiddleOfAPrimitive) {
  Compile(1, [&] { api::Rectf(gl, -1, -1, 0, 1); });
  Context other(system, gl.shared);
  AttachDrawables(other, window, window);
  api::Color3f(other, 1, 0, 0);
  api::Scalef(other, -1, 1, 1);

  api::Begin(gl, GL_QUADS);
  api::Vertex2f(gl, -1, -1);
  api::Vertex2f(gl, 0, -1);
  api::CallList(other, 1);
  api::Vertex2f(gl, 0, 1);
  api::Vertex2f(gl, -1, 1);
  api::End(gl);
  EXPECT_EQ(Pixel(0, 0), Rgba(255, 255, 255));
  EXPECT_EQ(Pixel(kSize - 1, 0), Rgba(255, 0, 0));
}

class LimitTest : public ListTest {
 protected:
  LimitTest() : ListTest({.limits = {.memory = 1 << 20, .work_per_call = 100'000}}) {}
};

TEST_F(LimitTest, ListsThatDoubleAtEveryLevelAreCutShort) {
  for (GLuint name = 1; name < 60; ++name) {
    Compile(name, [&] {
      api::CallList(gl, name + 1);
      api::CallList(gl, name + 1);
    });
  }
  api::CallList(gl, 1);
  EXPECT_THAT(Shortfalls(), ElementsAre("work per call"));
  Compile(1, [&] { api::Translatef(gl, 1, 0, 0); });
  api::CallList(gl, 1);
  EXPECT_EQ(TranslationX(), 1);
}

TEST_F(LimitTest, MemoryIsRefusedAndGivenBack) {
  Compile(1, [&] { Draw(GL_POINTS, Floats(100'000)); });
  EXPECT_EQ(Error(), GL_OUT_OF_MEMORY);
  EXPECT_THAT(Shortfalls(), ElementsAre("memory"));
  api::DeleteLists(gl, 1, 1);
  api::BindBuffer(gl, GL_ARRAY_BUFFER, 1);
  api::BufferData(gl, GL_ARRAY_BUFFER, 1'000'000, {}, GL_STATIC_DRAW);
  EXPECT_EQ(Error(), GL_NO_ERROR);
  Draw(GL_POINTS, Floats(100'000));
  EXPECT_EQ(Error(), GL_OUT_OF_MEMORY);
}

TEST_F(LimitTest, HugeCountsAreRefused) {
  EXPECT_EQ(api::GenLists(gl, INT_MAX), 0u);
  api::EnableClientState(gl, GL_VERTEX_ARRAY);
  api::DrawArrays(gl, GL_POINTS, INT_MAX, INT_MAX);
  EXPECT_EQ((system.shortfalls().at({Shortfall::kLimit, "work per call"})), 2u);
}

struct Log : Observer {
  void AfterCommand(Context& /*gl*/, const Origin& origin) override {
    text += std::to_string(origin.call);
    text += origin.compiled_at ? "@" + std::to_string(*origin.compiled_at) + " " : " ";
  }
  void BeforeDraw(Context& /*gl*/, const raster::Mesh& mesh,
                  const raster::Attributes& /*constants*/) override {
    text += "[" + std::to_string(mesh.vertex_count());
  }
  void AfterDraw(Context& /*gl*/, const raster::Mesh& /*mesh*/,
                 const raster::Attributes& /*constants*/) override {
    text += "] ";
  }

  std::string text;
};

TEST_F(ListTest, AnObserverSeesEachCommandAndEachPrimitiveAlone) {
  Compile(1, [&] {
    gl.call = 1;
    Draw(GL_POINTS, {0, 0});
    gl.call = 2;
    api::Rectf(gl, 0, 0, 1, 1);
  });
  Log log;
  gl.observer = &log;
  gl.call = 9;
  api::CallList(gl, 1);
  gl.observer = nullptr;
  EXPECT_EQ(log.text, "9@1 9@1 [1] 9@1 [4] 9@2 9 ");
}

// Random vertices, attributes and state, directly and in lists that are called many times.
class RandomScene {
 public:
  RandomScene(uint32_t seed, bool shortcuts)
      : random_(seed), context_({.device = {.threads = 1, .shortcuts = shortcuts}}) {}

  // The pixels and the current values after each step.
  std::vector<uint32_t> Play() {
    api::Enable(gl_, GL_LIGHT0);
    for (GLuint name = 1; name <= kLists; ++name) {
      api::NewList(gl_, name, GL_COMPILE);
      for (int i = 0; i < 4; ++i) Step(name - 1);
      api::EndList(gl_);
    }
    std::vector<uint32_t> history;
    for (int round = 0; round < 12; ++round) {
      for (int i = 0; i < 6; ++i) Step(kLists);
      for (const uint32_t pixel : context_.Pixels()) history.push_back(pixel);
      for (const GLint value : context_.GetInts(GL_CURRENT_COLOR)) history.push_back(value);
      for (const GLint value : context_.Ask<GLint>(api::GetMaterialiv, GL_FRONT, GL_DIFFUSE)) {
        history.push_back(value);
      }
    }
    return history;
  }

 private:
  static constexpr GLuint kLists = 4;

  uint32_t Below(uint32_t limit) { return random_() % limit; }
  Floats Four(int steps) {
    Floats values(4);
    for (float& value : values) value = static_cast<float>(Below(steps + 1)) / steps;
    return values;
  }
  void SetAttribute() {
    switch (Below(8)) {
      case 0: return api::Color3fv(gl_, Four(2));
      case 1: return api::Normal3fv(gl_, Four(2));
      case 2: return api::Materialfv(gl_, GL_FRONT, GL_DIFFUSE, Four(2));
      case 3: return api::EdgeFlag(gl_, Below(2));
      default: return;
    }
  }
  void DrawPrimitive() {
    api::Begin(gl_, Below(GL_POLYGON + 1));
    for (uint32_t i = Below(7); i > 0; --i) {
      SetAttribute();
      api::Vertex2fv(gl_, Four(50));
    }
    SetAttribute();
    api::End(gl_);
  }
  void Step(GLuint callable) {
    switch (Below(12)) {
      case 0: return (Below(2) == 0 ? api::Enable : api::Disable)(gl_, GL_LIGHTING);
      case 1: return (Below(2) == 0 ? api::Enable : api::Disable)(gl_, GL_COLOR_MATERIAL);
      case 2: return api::PolygonMode(gl_, GL_FRONT, GL_LINE + Below(2));
      case 3: return api::Rotatef(gl_, 90, 0, 0, 1);
      case 4:
      case 5:
      case 6: return api::CallList(gl_, Below(callable + 1));
      case 7: return SetAttribute();
      default: return DrawPrimitive();
    }
  }

  std::mt19937 random_;
  TestContext context_;
  Context& gl_ = context_.gl;
};

TEST(ShortcutTest, MergingAndBatchesChangeNeitherPixelsNorState) {
  for (uint32_t seed = 0; seed < 100; ++seed) {
    ASSERT_TRUE(RandomScene(seed, true).Play() == RandomScene(seed, false).Play()) << seed;
  }
}

}  // namespace
}  // namespace gltape::gl
