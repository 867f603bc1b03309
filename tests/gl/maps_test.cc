// glMap, glGetMap, and what evaluators draw.
#include <climits>

#include "tests/gl/fixture.h"

namespace gltape::gl {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::FloatNear;
using ::testing::IsEmpty;
using ::testing::Pointwise;

class MapTest : public GlTest {
 protected:
  Floats Get(GLenum target, GLenum query) { return Ask<GLfloat>(api::GetMapfv, target, query); }
  // An enabled curve over [0, 1].
  void Curve(GLenum target, int components, const Floats& points) {
    api::Map1f(gl, target, 0, 1, components, std::ssize(points) / components,
               Memory::Live(points.data()));
    api::Enable(gl, target);
  }
  // An enabled surface over [0, 1] from its four corners, with v running fastest.
  void Patch(GLenum target, const Floats& points) {
    const GLint components = std::ssize(points) / 4;
    api::Map2f(gl, target, 0, 1, 2 * components, 2, 0, 1, components, 2,
               Memory::Live(points.data()));
    api::Enable(gl, target);
  }
  void FlatPatch() { Patch(GL_MAP2_VERTEX_3, {-1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0}); }
  // The values of one vertex, without its token.
  Floats Evaluate(GLenum type, const Floats& at) {
    Floats records = FeedBack(type, [&] {
      api::Begin(gl, GL_POINTS);
      (at.size() == 1 ? api::EvalCoord1fv : api::EvalCoord2fv)(gl, at);
      api::End(gl);
    });
    if (!records.empty()) records.erase(records.begin());
    return records;
  }
};

TEST_F(MapTest, EachOfTheEighteenStartsWithOnePoint) {
  const std::vector<Floats> initial = {{1, 1, 1, 1}, {1},          {0, 0, 1}, {0},         {0, 0},
                                       {0, 0, 0},    {0, 0, 0, 1}, {0, 0, 0}, {0, 0, 0, 1}};
  for (GLenum i = 0; i < initial.size(); ++i) {
    EXPECT_THAT(Get(GL_MAP1_COLOR_4 + i, GL_ORDER), ElementsAre(1));
    EXPECT_THAT(Get(GL_MAP2_COLOR_4 + i, GL_ORDER), ElementsAre(1, 1));
    EXPECT_THAT(Get(GL_MAP1_COLOR_4 + i, GL_DOMAIN), ElementsAre(0, 1));
    EXPECT_THAT(Get(GL_MAP2_COLOR_4 + i, GL_DOMAIN), ElementsAre(0, 1, 0, 1));
    EXPECT_EQ(Get(GL_MAP1_COLOR_4 + i, GL_COEFF), initial[i]);
    EXPECT_EQ(Get(GL_MAP2_COLOR_4 + i, GL_COEFF), initial[i]);
  }
}

TEST_F(MapTest, ACurveComesBackPackedWhateverItsStride) {
  const std::vector<double> points = {1, 2, -9, 3, 4, -9, 5, 6};
  api::Map1d(gl, GL_MAP1_TEXTURE_COORD_2, 3, -2, 3, 3, Memory::Live(points.data()));
  EXPECT_THAT(Get(GL_MAP1_TEXTURE_COORD_2, GL_ORDER), ElementsAre(3));
  EXPECT_THAT(Get(GL_MAP1_TEXTURE_COORD_2, GL_DOMAIN), ElementsAre(3, -2));
  EXPECT_THAT(Ask<GLdouble>(api::GetMapdv, GL_MAP1_TEXTURE_COORD_2, GL_COEFF),
              ElementsAre(1, 2, 3, 4, 5, 6));
}

TEST_F(MapTest, ASurfaceComesBackWithVRunningFastest) {
  const Floats points = {0, 10, -9, 1, 11, -9, 2, 12};  // Ten times u, plus v.
  api::Map2f(gl, GL_MAP2_INDEX, 1, 2, 1, 2, 3, 4, 3, 3, Memory::Live(points.data()));
  EXPECT_THAT(Get(GL_MAP2_INDEX, GL_ORDER), ElementsAre(2, 3));
  EXPECT_THAT(Get(GL_MAP2_INDEX, GL_DOMAIN), ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(Get(GL_MAP2_INDEX, GL_COEFF), ElementsAre(0, 1, 2, 10, 11, 12));
}

TEST_F(MapTest, IntegersRoundHalvesAwayFromZeroEvenForColors) {
  const Floats point = {0.5f, -0.5f, 2.49f, 1};
  api::Map1f(gl, GL_MAP1_COLOR_4, -1.5f, 2.5f, 4, 1, Memory::Live(point.data()));
  EXPECT_THAT(Ask<GLint>(api::GetMapiv, GL_MAP1_COLOR_4, GL_COEFF), ElementsAre(1, -1, 2, 1));
  EXPECT_THAT(Ask<GLint>(api::GetMapiv, GL_MAP1_COLOR_4, GL_DOMAIN), ElementsAre(-2, 3));
}

TEST_F(MapTest, ARefusedQueryWritesNothing) {
  EXPECT_THAT(Get(GL_MAP1_GRID_DOMAIN, GL_ORDER), IsEmpty());
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  EXPECT_THAT(Get(GL_MAP1_INDEX, GL_AMBIENT), IsEmpty());
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  api::Begin(gl, GL_POINTS);
  EXPECT_THAT(Get(GL_MAP1_INDEX, GL_ORDER), IsEmpty());
  api::End(gl);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
}

TEST_F(MapTest, AnAnswerStopsAtTheCapacityOfItsReply) {
  Curve(GL_MAP1_INDEX, 1, {5, 6, 7});
  Floats values = {0, 0, 0};
  Reply reply(values.data(), 2);
  api::GetMapfv(gl, GL_MAP1_INDEX, GL_COEFF, reply);
  EXPECT_THAT(values, ElementsAre(5, 6, 0));
  EXPECT_EQ(reply.count(), 3u);
}

TEST_F(MapTest, ARefusedMapReadsNoPointsAndChangesNothing) {
  const Memory unread = Memory::Recorded(0x1000, {});
  const auto error_of = [&](GLenum target, float u2, GLint stride, GLint order) {
    api::Map1f(gl, target, 0, u2, stride, order, unread);
    return Error();
  };
  EXPECT_EQ(error_of(GL_MAP1_NORMAL, 0, 3, 2), GL_INVALID_VALUE);
  EXPECT_EQ(error_of(GL_MAP1_NORMAL, 2, 2, 2), GL_INVALID_VALUE);
  EXPECT_EQ(error_of(GL_MAP1_NORMAL, 2, 3, 0), GL_INVALID_VALUE);
  EXPECT_EQ(error_of(GL_MAP1_NORMAL, 2, 3, 31), GL_INVALID_VALUE);
  EXPECT_EQ(error_of(GL_MAP2_NORMAL, 2, 3, 2), GL_INVALID_ENUM);
  api::ActiveTexture(gl, GL_TEXTURE1);
  EXPECT_EQ(error_of(GL_MAP1_NORMAL, 2, 3, 2), GL_INVALID_OPERATION);
  EXPECT_THAT(Get(GL_MAP1_NORMAL, GL_DOMAIN), ElementsAre(0, 1));
  EXPECT_THAT(Shortfalls(), IsEmpty());
}

TEST_F(MapTest, PointsBeyondTheSuppliedMemoryAreReported) {
  const Floats points = {1, 2, 3, 4, 5};
  const Memory memory = Memory::Recorded(0, std::as_bytes(std::span(points)));
  api::Map1f(gl, GL_MAP1_VERTEX_3, 0, 1, 3, 2, memory);
  api::Map1f(gl, GL_MAP1_VERTEX_3, 0, 1, INT_MAX, 30, memory);
  EXPECT_THAT(Get(GL_MAP1_VERTEX_3, GL_ORDER), ElementsAre(1));
  EXPECT_THAT(Shortfalls(), ElementsAre("glMap"));
}

TEST_F(MapTest, AListKeepsThePointsThatItWasCompiledWith) {
  Floats points = {4, 5};
  api::NewList(gl, 1, GL_COMPILE);
  Curve(GL_MAP1_INDEX, 1, points);
  api::EndList(gl);
  points[0] = 9;
  EXPECT_THAT(Get(GL_MAP1_INDEX, GL_COEFF), ElementsAre(1));
  api::CallList(gl, 1);
  EXPECT_THAT(Get(GL_MAP1_INDEX, GL_COEFF), ElementsAre(4, 5));
}

TEST_F(MapTest, ACurveIsTheBernsteinPolynomialOverItsDomain) {
  const Floats points = {-1, -1, 0, 0, 1, 0, 1, -1, 0};
  api::Map1f(gl, GL_MAP1_VERTEX_3, 2, 6, 3, 3, Memory::Live(points.data()));
  api::Enable(gl, GL_MAP1_VERTEX_3);
  // A quarter of the way, the weights are 9, 6 and 1 sixteenths: (-0.5, -0.25).
  EXPECT_THAT(Evaluate(GL_2D, {3}), ElementsAre(4, 6));
}

// Evenly spaced control points give a straight line at an even pace, whatever the order.
TEST_F(MapTest, OrderThirtyIsEvaluated) {
  Floats points;
  for (int i = 0; i < 30; ++i) {
    for (int j = 0; j < 30; ++j) points.insert(points.end(), {i / 29.0f, j / 29.0f, 0});
  }
  api::Map2f(gl, GL_MAP2_VERTEX_3, 0, 1, 90, 30, 0, 1, 3, 30, Memory::Live(points.data()));
  api::Enable(gl, GL_MAP2_VERTEX_3);
  EXPECT_THAT(Evaluate(GL_2D, {0.25f, 0.75f}), Pointwise(FloatNear(0.01f), Floats{10, 14}));
}

TEST_F(MapTest, WithNoVertexMapNothingIsDrawn) {
  Curve(GL_MAP1_COLOR_4, 4, {1, 0, 0, 1});
  EXPECT_THAT(Evaluate(GL_2D, {0}), IsEmpty());
}

TEST_F(MapTest, TheMapWithMostComponentsWinsAndCurrentValuesStay) {
  Curve(GL_MAP1_VERTEX_3, 3, {0, 0, 0});
  Curve(GL_MAP1_VERTEX_4, 4, {1, 1, 0, 2});
  Curve(GL_MAP1_TEXTURE_COORD_1, 1, {9});
  Curve(GL_MAP1_TEXTURE_COORD_2, 2, {0, 2, 4, 6});
  Curve(GL_MAP1_COLOR_4, 4, {1, 0, 0, 1, 0, 0, 1, 1});
  EXPECT_THAT(Evaluate(GL_3D_COLOR_TEXTURE, {0.5f}),
              ElementsAre(12, 12, 0.5f, 0.5f, 0, 0.5f, 1, 2, 4, 0, 1));
  EXPECT_THAT(GetFloats(GL_CURRENT_COLOR), ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(GetFloats(GL_CURRENT_TEXTURE_COORDS), ElementsAre(0, 0, 0, 1));
}

TEST_F(MapTest, AutoNormalReplacesTheNormalMap) {
  api::Enable(gl, GL_LIGHTING);
  api::Enable(gl, GL_LIGHT0);
  api::LightModelfv(gl, GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1});
  api::Materialfv(gl, GL_FRONT, GL_DIFFUSE, Floats{1, 1, 1, 1});
  Patch(GL_MAP2_NORMAL, {0, 0, 0.2f, 0, 0, 0.2f, 0, 0, 0.2f, 0, 0, 0.2f});
  // A slope of 3 in 4, whose unit normal has z = 0.8.
  Patch(GL_MAP2_VERTEX_3, {-1, -1, -0.75f, -1, 1, -0.75f, 1, -1, 0.75f, 1, 1, 0.75f});
  api::EvalMesh2(gl, GL_FILL, 0, 1, 0, 1);
  EXPECT_EQ(Pixel(), Rgba(51, 51, 51));
  api::Enable(gl, GL_AUTO_NORMAL);
  api::EvalMesh2(gl, GL_FILL, 0, 1, 0, 1);
  EXPECT_EQ(Pixel(), Rgba(204, 204, 204));
  // The same plane with weights.
  Patch(GL_MAP2_VERTEX_4, {-2, -2, -1.5f, 2, -1, 1, -0.75f, 1, 1, -1, 0.75f, 1, 4, 4, 3, 4});
  api::Clear(gl, GL_COLOR_BUFFER_BIT);
  api::EvalMesh2(gl, GL_FILL, 0, 1, 0, 1);
  EXPECT_EQ(Pixel(), Rgba(204, 204, 204));
}

TEST_F(MapTest, GridPointsStepThroughTheGridsOwnDomain) {
  Curve(GL_MAP1_VERTEX_3, 3, {-1, 0, 0, 1, 0, 0});
  api::MapGrid1f(gl, 2, 0.25f, 0.75f);
  EXPECT_THAT(FeedBack(GL_2D, [&] { api::EvalMesh1(gl, GL_LINE, 0, 2); }),
              ElementsAre(GL_LINE_RESET_TOKEN, 4, 8, 8, 8, GL_LINE_TOKEN, 8, 8, 12, 8));
  FlatPatch();
  api::MapGrid2d(gl, 4, 0, 1, 2, 1, 0.5);
  const auto draw_point = [&] {
    api::Begin(gl, GL_POINTS);
    api::EvalPoint2(gl, 1, 1);
    api::End(gl);
  };
  EXPECT_THAT(FeedBack(GL_2D, draw_point), ElementsAre(GL_POINT_TOKEN, 4, 12));
  api::MapGrid1f(gl, 0, 0, 1);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
}

TEST_F(MapTest, AMeshIsPointsLinesOrAFilledSurface) {
  FlatPatch();
  api::MapGrid2f(gl, 3, 0.1f, 0.9f, 2, 0.1f, 0.9f);
  const auto values_of = [&](GLenum mode) {
    return FeedBack(GL_2D, [&] { api::EvalMesh2(gl, mode, 0, 3, 0, 2); }).size();
  };
  EXPECT_EQ(values_of(GL_POINT), 12 * 3u);
  EXPECT_EQ(values_of(GL_LINE), (9 + 8) * 5u);
  EXPECT_EQ(values_of(GL_FILL), 12 * 8u);
  api::MapGrid2f(gl, 3, 0, 1, 2, 0, 1);
  api::EvalMesh2(gl, GL_FILL, 0, 3, 0, 2);
  EXPECT_THAT(Pixels(), Each(Rgba(255, 255, 255)));
  api::EvalMesh1(gl, GL_FILL, 0, 1);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(MapTest, AnEndlessMeshIsRefusedByName) {
  FlatPatch();
  api::EvalMesh2(gl, GL_FILL, INT_MIN, INT_MAX, INT_MIN, INT_MAX);
  EXPECT_THAT(Shortfalls(), ElementsAre("work per call"));
}

}  // namespace
}  // namespace gltape::gl
