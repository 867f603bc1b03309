// A vertex stage other than the fixed function, in front of the same clipper, culling and setup.
#include "replay/raster/vertex_stage.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>
#include <vector>

#include "replay/raster/geometry/geometry.h"
#include "tests/raster/canvas.h"

namespace gltape::raster {
namespace {

// Runs a function for each vertex in each pass, as a shader's interpreter would.
class ScriptedStage final : public VertexStage {
 public:
  struct Vertex {
    Vec4 operator[](int attribute) const { return batch.At(attribute, place); }
    uint32_t number() const { return batch.first + place; }

    const VertexBatch& batch;
    uint32_t place;
  };

  VertexOutputs Outputs() const override { return outputs; }

  void Transform(VertexFetcher& fetcher, const VertexPositions& positions) const override {
    uint32_t count = 0;
    while (const VertexBatch* batch = fetcher.Next(kAllAttributes)) {
      for (uint32_t i = 0; i < batch->count; ++i, ++count) transform({*batch, i}, positions);
    }
    most_at_once = std::max(most_at_once, count);
  }

  void Shade(VertexFetcher& fetcher, std::span<const uint8_t> /*sides*/,
             const Vertices& vertices) const override {
    while (const VertexBatch* batch = fetcher.Next(kAllAttributes)) {
      for (uint32_t i = 0; i < batch->count; ++i) shade({*batch, i}, vertices[batch->first + i]);
      shaded += batch->count;
    }
  }

  VertexOutputs outputs = {.varyings = {0, 0, 1}};
  std::function<void(const Vertex&, const VertexPositions&)> transform =
      [](const Vertex& vertex, const VertexPositions& out) {
        out.clip[vertex.number()] = vertex[kPosition];
      };
  std::function<void(const Vertex&, Vec4*)> shade = [this](const Vertex& /*vertex*/, Vec4* out) {
    Slot(out, outputs.varyings.front) = kWhite;
  };
  mutable uint32_t most_at_once = 0, shaded = 0;  // The canvas has one thread.
};

class VertexStageTest : public ::testing::Test {
 protected:
  using Vertex = ScriptedStage::Vertex;

  VertexStageTest() { canvas.device.SetVertexStage(stage); }

  // In clip coordinates.
  static Mesh Square() {
    return Canvas::MeshOf(Topology::kQuads,
                          {{-1, -1, 0, 1}, {1, -1, 0, 1}, {1, 1, 0, 1}, {-1, 1, 0, 1}});
  }
  // The box around what has been drawn, which must fill it.
  Rect Drawn() {
    const Image image = canvas.Pixels();
    Rect box = {kMaxSize, kMaxSize, 0, 0};
    int count = 0;
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        if (image.Row(y)[x] == 0) continue;
        box = Enclose(box, {x, y, x + 1, y + 1});
        ++count;
      }
    }
    EXPECT_EQ(count, box.width() * box.height());
    return box;
  }

  const std::shared_ptr<ScriptedStage> stage = std::make_shared<ScriptedStage>();
  Canvas canvas{16, 16};
};

TEST_F(VertexStageTest, ItsPositionsAndColorsAreDrawnUntilItIsTakenAway) {
  stage->transform = [](const Vertex& vertex, const VertexPositions& out) {
    out.clip[vertex.number()] = vertex[kPosition] * Vec4{0.5, 0.25, 1, 1};
  };
  stage->shade = [](const Vertex& vertex, Vec4* out) {
    Slot(out, kFirstVarying) = vertex[kNormal];
  };
  canvas.constants[kNormal] = {0, 1, 0, 1};
  canvas.Draw(Square());
  EXPECT_EQ(Drawn(), (Rect{4, 6, 12, 10}));
  EXPECT_EQ(canvas.At(8, 8), 0xff00ff00);
  canvas.device.SetVertexStage(nullptr);
  canvas.Fill();
  EXPECT_EQ(canvas.At(0, 0), 0xffffffff);
}

TEST_F(VertexStageTest, TheClipperCutsItsPositions) {
  stage->transform = [](const Vertex& vertex, const VertexPositions& out) {
    const Vec4 given = vertex[kPosition];
    out.clip[vertex.number()] = {given.x, given.y, 2 * given.x, 1};
  };
  canvas.Draw(Square());
  EXPECT_EQ(Drawn(), (Rect{4, 0, 12, 16}));
}

TEST_F(VertexStageTest, ItsClipDistancesCut) {
  stage->outputs.clip_distances = 6;
  stage->transform = [](const Vertex& vertex, const VertexPositions& out) {
    const Vec4 given = out.clip[vertex.number()] = vertex[kPosition];
    out.clip_distances[0][vertex.number()] = {1, given.x + 0.25f, 1, 1};
    out.clip_distances[1][vertex.number()] = {1, 0.5f - given.y, -1, -1};
  };
  canvas.Draw(Square());
  EXPECT_EQ(Drawn(), (Rect{6, 0, 16, 12}));
}

TEST_F(VertexStageTest, ItsEyePositionsMeetTheClipPlanes) {
  const std::array<Vec4, 1> planes = {{{0, 0, 1, 0}}};
  stage->outputs.clip_planes = planes;
  stage->transform = [](const Vertex& vertex, const VertexPositions& out) {
    out.clip[vertex.number()] = vertex[kPosition];
    out.eye[vertex.number()] = {0, 0, vertex[kPosition].y, 1};
  };
  canvas.Draw(Square());
  EXPECT_EQ(Drawn(), (Rect{0, 8, 16, 16}));
}

TEST_F(VertexStageTest, ItSizesPoints) {
  stage->outputs.point_size = true;
  stage->transform = [](const Vertex& vertex, const VertexPositions& out) {
    out.clip[vertex.number()] = vertex[kPosition];
    out.point_sizes[vertex.number()] = 6;
  };
  canvas.Draw(Topology::kPoints, {{0, 0, 0, 1}});
  EXPECT_EQ(Drawn(), (Rect{5, 5, 11, 11}));
}

TEST_F(VertexStageTest, OnlyTheGroupsThatSurviveCullingAreShaded) {
  Mesh mesh;
  for (int i = 0; i < 100; ++i) {
    std::vector<Vec4> corners = Square().streams[kPosition];
    if (i != 5 && i != 90) std::ranges::reverse(corners);
    for (const Vec4 corner : corners) mesh.streams[kPosition].push_back(corner);
  }
  mesh.Connect(Topology::kQuads, 0, 400);
  canvas.primitive.polygon.culled[1] = true;
  canvas.Draw(mesh);
  EXPECT_EQ(Drawn(), canvas.bounds);
  EXPECT_EQ(stage->shaded, 2 * kGroupVertices);
}

TEST_F(VertexStageTest, AHugeDrawComesInPiecesAndKeepsItsNumbers) {
  constexpr uint32_t kCount = DrawSplitter::kMostWhole + 2;
  Mesh mesh;
  mesh.streams[kPosition].assign(kCount, {9, 9, 0, 1});
  mesh.streams[kPosition].back() = {0, 0, 0, 1};
  mesh.Connect(Topology::kPoints, 0, kCount);
  Probe probe = {canvas.bounds, {}};
  canvas.device.SetProbe(&probe);
  canvas.Draw(mesh);
  EXPECT_EQ(stage->most_at_once, DrawSplitter::kPiecePrimitives);
  ASSERT_EQ(probe.fragments.size(), 1u);
  EXPECT_EQ(probe.fragments[0].primitive, kCount - 1);
}

TEST_F(VertexStageTest, AFlatSlotHasTheBitsOfTheLastVertexThoughItIsClipped) {
  static constexpr uint32_t kSignallingNan = 0x7f800001;
  stage->outputs.varyings = {1, 1, 0};
  stage->shade = [](const Vertex& vertex, Vec4* out) {
    Slot(out, 1) = vertex[kPosition];
    Slot(out, 2) = {std::bit_cast<float>(kSignallingNan + vertex.number()), 0, 0, 0};
  };
  PipelineState state;
  state.target = {{canvas.color, nullptr}, nullptr};
  state.primitive = canvas.primitive;
  const Pipeline pipeline(state, Pipeline::Input::kFilledTriangles);
  const Mesh mesh =
      Canvas::MeshOf(Topology::kTriangles, {{-1, -1, -3, 1}, {1, -1, 0, 1}, {0, 1, 0, 1}});
  Draw draw{};
  draw.pipeline = &pipeline;
  draw.vertex_stage = stage.get();
  draw.piece = {{0, 1}, true, nullptr};
  draw.Attach(mesh);
  Arena arena;
  Binner binner;
  binner.Reset(canvas.bounds);
  GeometryStage().Bin(draw, {arena, binner, 0});

  const std::span<const Shape* const> shapes = binner.Sort(arena).In({0, 0});
  ASSERT_EQ(shapes.size(), 2u);
  for (const Shape* shape : shapes) {
    EXPECT_NEAR(Slot(shape->vertices[0], 1).z, -1, 1e-6);
    EXPECT_EQ(std::bit_cast<uint32_t>(Slot(shape->vertices[0], 2).x), kSignallingNan + 2);
  }
}

}  // namespace
}  // namespace gltape::raster
