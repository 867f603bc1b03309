// Transformations, arrays, buffers, the raster position, selection and feedback.
#include <climits>
#include <cmath>

#include "tests/gl/fixture.h"

namespace gltape::gl {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::FloatNear;
using ::testing::IsEmpty;
using ::testing::Pointwise;

using TransformTest = GlTest;

TEST_F(TransformTest, MatricesMultiplyOnTheRight) {
  api::Translatef(gl, 1, 2, 3);
  api::Scaled(gl, 2, 2, 2);
  api::Rotatef(gl, 120, 1, 1, 1);  // Takes x to y, y to z and z to x.
  EXPECT_THAT(GetFloats(GL_TRANSPOSE_MODELVIEW_MATRIX),
              Pointwise(FloatNear(1e-6f), Floats{0, 0, 2, 1, 2, 0, 0, 2, 0, 2, 0, 3, 0, 0, 0, 1}));
}

TEST_F(TransformTest, AnAngleOfManyTurnsIsRoundedInRadiansAsByMesa) {
  api::Rotatef(gl, 1691638656, 0, 0, 1);
  constexpr double kRadians = 29524664;  // The nearest float.
  EXPECT_NEAR(GetFloats(GL_MODELVIEW_MATRIX)[0], std::cos(kRadians), 1e-6);
  EXPECT_NEAR(GetFloats(GL_MODELVIEW_MATRIX)[1], std::sin(kRadians), 1e-6);
}

TEST_F(TransformTest, ProjectionsAreThoseOfTheSpecification) {
  api::Frustum(gl, 0, 2, -1, 3, 1, 3);
  EXPECT_THAT(GetFloats(GL_MODELVIEW_MATRIX),
              ElementsAre(1, 0, 0, 0, 0, 0.5f, 0, 0, 1, 0.5f, -2, -1, 0, 0, -3, 0));
  api::LoadIdentity(gl);
  api::Ortho(gl, 0, 2, -1, 3, 1, 3);
  EXPECT_THAT(GetFloats(GL_MODELVIEW_MATRIX),
              ElementsAre(1, 0, 0, 0, 0, 0.5f, 0, 0, 0, 0, -1, 0, -1, -0.5f, -2, 1));
  api::Frustum(gl, 0, 1, 0, 1, 0, 1);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
}

TEST_F(TransformTest, AStackHoldsAsManyMatricesAsItSays) {
  for (const auto& [mode, limit] :
       std::vector<std::pair<GLenum, GLenum>>{{GL_MODELVIEW, GL_MAX_MODELVIEW_STACK_DEPTH},
                                              {GL_PROJECTION, GL_MAX_PROJECTION_STACK_DEPTH},
                                              {GL_TEXTURE, GL_MAX_TEXTURE_STACK_DEPTH}}) {
    api::MatrixMode(gl, mode);
    api::PopMatrix(gl);
    EXPECT_EQ(Error(), GL_STACK_UNDERFLOW);
    for (int depth = 1; depth < GetInts(limit)[0]; ++depth) api::PushMatrix(gl);
    EXPECT_EQ(Error(), GL_NO_ERROR);
    api::PushMatrix(gl);
    EXPECT_EQ(Error(), GL_STACK_OVERFLOW);
  }
}

TEST_F(TransformTest, AClipPlaneStaysWhereItWasGiven) {
  api::Translatef(gl, 0.5f, 0, 0);
  api::ClipPlane(gl, GL_CLIP_PLANE5, std::vector<double>{1, 0, 0, 0});
  api::LoadIdentity(gl);
  EXPECT_THAT(Ask<GLdouble>(api::GetClipPlane, GL_CLIP_PLANE5), ElementsAre(1, 0, 0, -0.5));
  api::Enable(gl, GL_CLIP_PLANE5);
  const uint32_t background = Pixel();
  Fill();
  EXPECT_EQ(Pixel(11, 0), background);
  EXPECT_EQ(Pixel(12, 0), Rgba(255, 255, 255));
}

TEST_F(TransformTest, GeneratedCoordinatesPassThroughTheTextureMatrix) {
  api::TexGeni(gl, GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
  api::TexGenfv(gl, GL_S, GL_OBJECT_PLANE, Floats{2, 0, 0, 1});
  api::Enable(gl, GL_TEXTURE_GEN_S);
  api::TexCoord2f(gl, 9, 3);
  api::MatrixMode(gl, GL_TEXTURE);
  api::Scalef(gl, 10, 10, 10);
  api::RasterPos2f(gl, 0.5f, 0);
  EXPECT_THAT(GetFloats(GL_CURRENT_RASTER_TEXTURE_COORDS), ElementsAre(20, 30, 0, 1));
  api::TexGeni(gl, GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(TransformTest, ARasterPositionIsClippedButAWindowPositionIsNot) {
  api::Color3f(gl, 2, 0.5f, 0);
  api::RasterPos3f(gl, 0.5f, -0.5f, 0.5f);
  EXPECT_THAT(GetFloats(GL_CURRENT_RASTER_POSITION), ElementsAre(12, 4, 0.75f, 1));
  EXPECT_THAT(GetFloats(GL_CURRENT_RASTER_COLOR), ElementsAre(1, 0.5f, 0, 1));
  api::RasterPos2f(gl, 1.01f, 0);
  EXPECT_THAT(GetInts(GL_CURRENT_RASTER_POSITION_VALID), ElementsAre(GL_FALSE));
  api::DepthRange(gl, 0, 0.5);
  api::WindowPos3i(gl, -7, 99, 3);
  EXPECT_THAT(GetInts(GL_CURRENT_RASTER_POSITION_VALID), ElementsAre(GL_TRUE));
  EXPECT_THAT(GetFloats(GL_CURRENT_RASTER_POSITION), ElementsAre(-7, 99, 0.5f, 1));
}

class ArrayTest : public GlTest {
 protected:
  ArrayTest() {
    UseWindowCoordinates();
    api::EnableClientState(gl, GL_VERTEX_ARRAY);
    api::VertexPointer(gl, 2, GL_SHORT, 0, AddressOf(positions));
  }
  // The x of each point that is drawn.
  Floats PointsOf(const std::function<void()>& draw) {
    const Floats records = FeedBack(GL_2D, draw);
    Floats xs;
    for (size_t i = 1; i < records.size(); i += 3) xs.push_back(records[i]);
    return xs;
  }
  Floats PointsOfRange(GLint first, GLsizei count) {
    return PointsOf([&] { api::DrawArrays(gl, GL_POINTS, first, count); });
  }
  Floats PointsOfIndices(const std::vector<GLuint>& indices) {
    return PointsOf([&] {
      api::DrawElements(gl, GL_POINTS, std::ssize(indices), GL_UNSIGNED_INT, AddressOf(indices));
    });
  }

  std::vector<GLshort> positions = {1, 8, 2, 8, 3, 8, 4, 8, 5, 8, 6, 8, 7, 8, 8, 8};
};

TEST_F(ArrayTest, EveryKindOfDrawPicksItsElements) {
  EXPECT_THAT(PointsOfRange(2, 3), ElementsAre(3, 4, 5));
  EXPECT_THAT(PointsOfIndices({3, 2, 3}), ElementsAre(4, 3, 4));
  EXPECT_THAT(PointsOfIndices({7, 0}), ElementsAre(8, 1));
  EXPECT_THAT(PointsOf([&] {
                api::MultiDrawArrays(gl, GL_POINTS, Ints{6, 0}, Ints{2, 1}, 2);
              }),
              ElementsAre(7, 8, 1));
  const auto one_element = [&] {
    api::Begin(gl, GL_POINTS);
    api::ArrayElement(gl, 4);
    api::End(gl);
  };
  EXPECT_THAT(PointsOf(one_element), ElementsAre(5));
}

TEST_F(ArrayTest, BadArgumentsRaiseTheirErrors) {
  api::VertexPointer(gl, 1, GL_FLOAT, 0, 0);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  api::VertexPointer(gl, 2, GL_UNSIGNED_BYTE, 0, 0);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  api::DrawArrays(gl, GL_POINTS, 0, -1);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  api::DrawElements(gl, GL_POINTS, 1, GL_FLOAT, 0);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  EXPECT_THAT(Ask<Address>(api::GetPointerv, GL_VERTEX_ARRAY_POINTER),
              ElementsAre(AddressOf(positions)));
}

TEST_F(ArrayTest, AnInterleavedFormatSetsEachOfItsArrays) {
  const Floats element = {0.25f, 0.5f, std::bit_cast<float>(Rgba(255, 0, 0, 0)), 3, 4, 0};
  api::InterleavedArrays(gl, GL_T2F_C4UB_V3F, 0, AddressOf(element));
  EXPECT_THAT(GetInts(GL_COLOR_ARRAY_STRIDE), ElementsAre(24));
  EXPECT_THAT(FeedBack(GL_3D_COLOR_TEXTURE, [&] { api::DrawArrays(gl, GL_POINTS, 0, 1); }),
              ElementsAre(GL_POINT_TOKEN, 3, 4, 0.5f, 1, 0, 0, 0, 0.25f, 0.5f, 0, 1));
}

TEST_F(ArrayTest, AListKeepsTheElementsThatItWasCompiledWith) {
  api::NewList(gl, 1, GL_COMPILE);
  api::DrawArrays(gl, GL_POINTS, 0, 2);
  api::EndList(gl);
  positions[0] = 9;
  EXPECT_THAT(PointsOf([&] { api::CallList(gl, 1); }), ElementsAre(1, 2));
}

TEST_F(ArrayTest, AnArrayThatTheStateDoesNotUseIsNotRead) {
  api::EnableClientState(gl, GL_NORMAL_ARRAY);
  api::NormalPointer(gl, GL_FLOAT, 0, 8);
  EXPECT_THAT(PointsOfRange(0, 1), ElementsAre(1));
}

TEST_F(ArrayTest, AReplayReadsOnlyItsRegions) {
  const Bytes bytes = std::as_bytes(std::span(positions));
  const std::vector<GLubyte> indices = {3, 1};
  const std::vector<Region> regions = {{0x1004, bytes.subspan(4, 4)},
                                       {0x100c, bytes.subspan(12, 4)},
                                       {0x2000, std::as_bytes(std::span(indices))}};
  api::VertexPointer(gl, 2, GL_SHORT, 0, 0x1000);
  const auto replay = [&](const std::function<void()>& draw) {
    return PointsOf([&] {
      gl.client = {.is_live = false, .regions = regions, .names = {}};
      draw();
      gl.client.is_live = true;
    });
  };
  EXPECT_THAT(replay([&] { api::DrawElements(gl, GL_POINTS, 2, GL_UNSIGNED_BYTE, 0x2000); }),
              ElementsAre(4, 2));
  EXPECT_THAT(Shortfalls(), IsEmpty());
  EXPECT_THAT(replay([&] { api::DrawElements(gl, GL_POINTS, 3, GL_UNSIGNED_BYTE, 0x2000); }),
              IsEmpty());
  EXPECT_THAT(replay([&] { api::DrawArrays(gl, GL_POINTS, 4, 2); }), IsEmpty());
  EXPECT_THAT(Shortfalls(), ElementsAre("the indices of a draw", "the vertex array"));
}

class BufferTest : public ArrayTest {
 protected:
  BufferTest() {
    api::BindBuffer(gl, GL_ARRAY_BUFFER, 5);
    api::BufferData(gl, GL_ARRAY_BUFFER, 32, Memory::Live(positions.data()), GL_STREAM_DRAW);
    api::VertexPointer(gl, 2, GL_SHORT, 0, 4);
  }
};

TEST_F(BufferTest, AnArrayKeepsItsBufferUntilThatIsDeleted) {
  api::BindBuffer(gl, GL_ARRAY_BUFFER, 0);
  EXPECT_THAT(PointsOfRange(0, 2), ElementsAre(2, 3));
  api::DeleteBuffers(gl, 1, std::vector<GLuint>{5});
  EXPECT_THAT(GetInts(GL_VERTEX_ARRAY_BUFFER_BINDING), ElementsAre(0));
  EXPECT_FALSE(api::IsBuffer(gl, 5));
}

TEST_F(BufferTest, NothingOutsideABufferIsReached) {
  EXPECT_THAT(PointsOfIndices({UINT_MAX}), IsEmpty());
  for (const GLintptr offset : {GLintptr{-1}, GLintptr{31}, GLintptr{LONG_MAX}}) {
    api::BufferSubData(gl, GL_ARRAY_BUFFER, offset, 2, Memory::Live(positions.data()));
    EXPECT_EQ(Error(), GL_INVALID_VALUE);
  }
}

TEST_F(BufferTest, AMappedBufferCannotBeDrawnAndTakesWhatWasWritten) {
  static_cast<GLshort*>(api::MapBuffer(gl, GL_ARRAY_BUFFER, GL_WRITE_ONLY))[2] = 11;
  api::DrawArrays(gl, GL_POINTS, 0, 1);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  const GLshort recorded = 12;
  const std::vector<Region> regions = {{8, std::as_bytes(std::span(&recorded, 1))}};
  gl.client.regions = regions;
  EXPECT_TRUE(api::UnmapBuffer(gl, GL_ARRAY_BUFFER));
  EXPECT_THAT(PointsOfRange(0, 2), ElementsAre(11, 12));
}

using FeedbackTest = GlTest;

TEST_F(FeedbackTest, SelectionRecordsAHitForEachNameStackThatDrew) {
  std::vector<GLuint> buffer(10);
  api::SelectBuffer(gl, 10, AddressOf(buffer));
  const uint32_t background = Pixel();
  api::RenderMode(gl, GL_SELECT);
  api::PushName(gl, 7);
  api::Begin(gl, GL_LINES);
  api::Vertex3f(gl, 0, 0, -1);
  api::Vertex3f(gl, 0.5f, 0, 1);
  api::End(gl);
  api::LoadName(gl, 8);
  Draw(GL_POINTS, {5, 5});
  api::PushName(gl, 9);
  Fill();
  EXPECT_EQ(api::RenderMode(gl, GL_RENDER), 2);
  EXPECT_THAT(buffer, ElementsAre(1, 0, UINT_MAX, 7, 2, 1u << 31, 1u << 31, 8, 9, 0));
  EXPECT_THAT(Pixels(), Each(background));
}

TEST_F(FeedbackTest, OverflowFillsTheBufferAndNoMore) {
  Floats buffer(4);
  api::FeedbackBuffer(gl, 3, GL_2D, AddressOf(buffer));
  api::RenderMode(gl, GL_FEEDBACK);
  api::PassThrough(gl, 5);
  api::PassThrough(gl, 6);
  EXPECT_EQ(api::RenderMode(gl, GL_RENDER), -1);
  EXPECT_THAT(buffer, ElementsAre(GL_PASS_THROUGH_TOKEN, 5, GL_PASS_THROUGH_TOKEN, 0));
}

TEST_F(FeedbackTest, AModeNeedsItsBuffer) {
  api::RenderMode(gl, GL_SELECT);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  EXPECT_THAT(GetInts(GL_RENDER_MODE), ElementsAre(GL_RENDER));
}

TEST_F(FeedbackTest, WhatWasDrawnBeforeTheModeChangedIsNotFedBack) {
  Fill();
  EXPECT_THAT(FeedBack(GL_2D, [] {}), IsEmpty());
  EXPECT_EQ(Pixel(), Rgba(255, 255, 255));
}

TEST_F(FeedbackTest, CulledPolygonsAndHiddenEdgesAreLeftOut) {
  api::PolygonMode(gl, GL_FRONT_AND_BACK, GL_LINE);
  const auto triangle = [&] {
    api::Begin(gl, GL_TRIANGLES);
    api::EdgeFlag(gl, GL_TRUE);
    api::Vertex2f(gl, 0, 0);
    api::EdgeFlag(gl, GL_FALSE);
    api::Vertex2f(gl, 0.5f, 0);
    api::Vertex2f(gl, 0, 0.5f);
    api::End(gl);
  };
  EXPECT_THAT(FeedBack(GL_2D, triangle), ElementsAre(GL_LINE_RESET_TOKEN, 8, 8, 12, 8));
  api::Enable(gl, GL_CULL_FACE);
  api::FrontFace(gl, GL_CW);
  EXPECT_THAT(FeedBack(GL_2D, triangle), IsEmpty());
}

}  // namespace
}  // namespace gltape::gl
