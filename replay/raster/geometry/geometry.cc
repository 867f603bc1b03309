#include "replay/raster/geometry/geometry.h"

#include <algorithm>

#include "replay/raster/geometry/culling.h"

namespace gltape::raster {
namespace {

// A draw's vertices, placed but not yet shaded.
struct PlacedDraw {
  PlacedDraw(const Draw& given, Arena& lasting, Arena& scratch)
      : draw(given),
        projection(draw),
        groups((draw.vertex_count + kGroupVertices - 1) / kGroupVertices),
        vertices{VertexSlots(*draw.pipeline, draw.vertex_program->lighting.enabled &&
                                                 draw.vertex_program->lighting.two_sided),
                 nullptr},
        placements(scratch.Allocate<Placement>(groups * kGroupVertices)),
        sides(scratch.Allocate<uint8_t>(groups), groups),
        back_side(vertices.layout.back != vertices.layout.front ? kBack : kFront) {
    vertices.values = lasting.Allocate<Vec4>(groups * kGroupVertices * vertices.layout.count);
    PlaceVertices(draw, projection, vertices, placements);
  }

  ShadedDraw Shade() const {
    ShadeVertices(draw, vertices, sides);
    return {draw, projection, vertices, placements};
  }

  const Draw& draw;
  const Projection projection;
  const size_t groups;
  Vertices vertices;
  Placement* const placements;
  const std::span<uint8_t> sides;
  const Sides back_side;  // The colour that a back face shows.
};

// The draw's primitives, with direct quads split as Primitive::Quad says.
std::span<const Primitive> SplitQuads(const PlacedDraw& placed, Arena& scratch) {
  const std::span<const Primitive> given = placed.draw.primitives;
  const PrimitiveState& state = placed.draw.pipeline->primitive;
  if (!placed.draw.has_direct_quads || state.flat || state.polygon.stippled ||
      !state.polygon.is_filled()) {
    return given;
  }
  const std::span<Primitive> split = scratch.Copy(given);
  for (size_t first = 0; first < given.size(); ++first) {
    if (given[first].quad != Primitive::Quad::kFirstDirect) continue;
    size_t end = first + 2;
    while (end < given.size() && given[end].quad == Primitive::Quad::kNextDirect) end += 2;
    PlaneSet crossed = 0;
    for (uint32_t i = given[first].vertices[0]; i <= given[end - 1].vertices[2]; ++i) {
      crossed |= placed.placements[i].outside;
    }
    for (size_t i = first; i < end && crossed == 0; i += 2) {
      split[i].vertices[2] = given[i + 1].vertices[1];
      split[i + 1].vertices[0] = given[i].vertices[0];
    }
  }
  return split;
}

// Notes which colours the survivors' vertices need.
void MarkSides(const PlacedDraw& placed, std::span<const Primitive> primitives,
               std::span<const Survivor> survivors) {
  const bool flipped = placed.draw.pipeline->primitive.polygon.front_is_clockwise;
  const uint8_t both = kFront | placed.back_side;
  const std::array<uint8_t, 4> by_way = {flipped ? placed.back_side : kFront,
                                         flipped ? kFront : placed.back_side, both, both};
  uint8_t* const sides = placed.sides.data();
  std::ranges::fill(placed.sides, 0);
  for (const Survivor& survivor : survivors) {
    const auto [a, b, c] = primitives[survivor.primitive].vertices;
    // With one side, a plain store spares each vertex the wait for the one before.
    for (const uint32_t vertex : {a, b, c}) {
      uint8_t& needed = sides[vertex / kGroupVertices];
      needed = both == kFront ? both : needed | by_way[survivor.way];
    }
  }
}

bool HasOneColor(const Draw& draw) {
  return !draw.vertex_program->lighting.enabled && draw.streams[kColor] == nullptr &&
         draw.streams[kSecondaryColor] == nullptr;
}

class Tracer final : public ShapeSink {
 public:
  Tracer(const Draw& draw, const VertexSlots& layout) : draw_(draw), layout_(layout) {}

  void Point(const Vec4* vertex, float /*eye_distance*/, const Origin& origin) override {
    Polygon({&vertex, 1}, origin);
  }
  void Line(const Vec4* start, const Vec4* end, const Origin& origin) override {
    Polygon(std::array{start, end}, origin);
  }
  void Polygon(std::span<const Vec4* const> vertices, const Origin& origin) override {
    WindowShape& shape = shapes.emplace_back();
    shape.restarts = origin.restarts;
    const int color = origin.back_facing ? layout_.back : layout_.front;
    for (const Vec4* values : vertices) {
      const Vec4* const colors = draw_.pipeline->primitive.flat ? vertices.back() : values;
      WindowVertex& vertex = shape.vertices.emplace_back();
      vertex.position = {values->x, values->y, values->z + origin.depth_offset, 1 / values->w};
      vertex.color = Slot(colors, color);
      vertex.secondary_color = Slot(colors, color + 1);
      vertex.fog = Slot(values, draw_.pipeline->fog_slot()).x;
      for (int i = 0; i < kTextureUnits; ++i)
        vertex.tex_coords[i] = Slot(values, kFirstTexSlot + i);
    }
  }

  std::vector<WindowShape> shapes;

 private:
  const Draw& draw_;
  const VertexSlots layout_;
};

}  // namespace

void GeometryStage::Bin(const Draw& draw, const ShapeOutput& output) {
  scratch_.Reset();
  const PrimitiveState& state = draw.pipeline->primitive;
  const PlacedDraw placed(draw, output.arena, scratch_);
  const Vertices vertices = placed.vertices;
  VertexPool pool(output.arena, vertices.layout);
  Setup setup(*draw.pipeline, vertices.layout, state.flat || HasOneColor(draw), pool, output);
  const std::span<const Primitive> primitives = SplitQuads(placed, scratch_);
  const PolygonState& polygon = state.polygon;
  const bool flipped = polygon.front_is_clockwise;
  const Culling culling = {setup.triangle_limit(),
                           setup.sample_reach(),
                           polygon.is_filled(),
                           {polygon.culled[flipped ? 1 : 0], polygon.culled[flipped ? 0 : 1]}};
  const std::span<const Survivor> survivors =
      Cull(culling, primitives, placed.placements, scratch_);
  if (survivors.empty()) return;
  MarkSides(placed, primitives, survivors);

  Assembly assembly(placed.Shade(), kGuardSides, pool, setup);
  const bool offsets = polygon.offset[static_cast<int>(PolygonMode::kFill)];
  for (const auto& [primitive, way, box] : survivors) {
    if (way == Survivor::kGeneral) {
      assembly.Add(primitive);
      continue;
    }
    const std::array<uint32_t, 3> indices = primitives[primitive].vertices;
    const auto corner = [&](int i) { return placed.placements[indices[i]].corner; };
    int clockwise = way == Survivor::kClockwise ? 1 : 0;
    if (way == Survivor::kLarge) {
      const int64_t area = Area(corner(0), corner(1), corner(2));
      clockwise = area < 0 ? 1 : 0;
      if (area == 0 || culling.culled[clockwise]) continue;
    }
    Shape& shape = setup.Triangle(
        {vertices[indices[2]], vertices[indices[0]], vertices[indices[1]]},
        {corner(clockwise), corner(1 - clockwise), corner(2)}, box, way != Survivor::kLarge,
        {.primitive = primitive, .back_facing = (clockwise != 0) != flipped});
    if (offsets) shape.z += PolygonOffset(polygon, shape.dz);
  }
}

void GeometryStage::Bin(const Pipeline& pipeline, const PixelRect& rect,
                        const ShapeOutput& output) {
  const VertexSlots layout(pipeline);
  VertexPool pool(output.arena, layout);
  Setup(pipeline, layout, true, pool, output).Pixels(rect);
}

std::vector<WindowShape> GeometryStage::Trace(const Draw& draw) {
  scratch_.Reset();
  const PlacedDraw placed(draw, scratch_, scratch_);
  std::ranges::fill(placed.sides, kFront | placed.back_side);
  VertexPool pool(scratch_, placed.vertices.layout);
  Tracer tracer(draw, placed.vertices.layout);
  Assembly assembly(placed.Shade(), kViewSides, pool, tracer);
  for (uint32_t i = 0; i < draw.primitives.size(); ++i) assembly.Add(i);
  return std::move(tracer.shapes);
}

}  // namespace gltape::raster
