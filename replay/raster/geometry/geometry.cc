#include "replay/raster/geometry/geometry.h"

#include <algorithm>

namespace gltape::raster {
namespace {

// A draw's vertices, placed but not yet shaded.
struct PlacedDraw {
  PlacedDraw(const Draw& given, Arena& lasting, Arena& scratch)
      : draw(given),
        projection(draw),
        groups((draw.vertex_count + kGroupVertices - 1) / kGroupVertices),
        vertices{Layout(*draw.program, draw.vertex_program->lighting.enabled &&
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
  const PrimitiveState& state = placed.draw.program->primitive;
  if (!placed.draw.has_direct_quads || state.flat || state.polygon.stippled ||
      state.polygon.modes != PolygonState().modes) {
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

// A primitive that may have pixels.
struct Survivor {
  enum Way : uint8_t { kAnticlockwise, kClockwise, kGeneral };

  Rect box;
  uint32_t primitive;
  Way way;
};

// Drops what is out of view, faces away or falls between pixels, before any of it is lit. Whether a
// triangle survives is as good as random, so no branch depends on it.
std::span<const Survivor> Cull(const PlacedDraw& placed, std::span<const Primitive> primitives,
                               int sample_reach, Arena& scratch) {
  const PolygonState& polygon = placed.draw.program->primitive.polygon;
  const bool filled = polygon.modes == PolygonState().modes;
  std::array<uint8_t, 2> side_shown{};  // By winding.
  for (const bool clockwise : {false, true}) {
    const bool back = clockwise != polygon.front_is_clockwise;
    if (!polygon.culled[back ? 1 : 0])
      side_shown[clockwise ? 1 : 0] = back ? placed.back_side : kFront;
  }

  const Placement* const placements = placed.placements;
  uint8_t* const sides = placed.sides.data();
  std::ranges::fill(placed.sides, 0);
  auto* const survivors = scratch.Allocate<Survivor>(primitives.size());
  Survivor* next = survivors;
  for (uint32_t i = 0; i < primitives.size(); ++i) {
    const auto [ia, ib, ic] = primitives[i].vertices;
    const Placement &a = placements[ia], &b = placements[ib], &c = placements[ic];
    if ((a.outside & b.outside & c.outside) != 0) continue;
    uint8_t shown = kFront | placed.back_side;
    next->primitive = i;
    next->way = Survivor::kGeneral;
    if (filled && primitives[i].kind == Primitive::Kind::kTriangle &&
        ((a.outside | b.outside | c.outside) & ~kViewSides) == 0) {
      const int64_t area = Area(a.corner, b.corner, c.corner);
      const Rect box = PixelsWithin(a.corner, b.corner, c.corner, sample_reach);
      next->box = box;
      next->way = area < 0 ? Survivor::kClockwise : Survivor::kAnticlockwise;
      shown = side_shown[next->way] *
              static_cast<int>(area * std::min({box.width(), box.height(), 1}) != 0);
    }
    sides[ia / kGroupVertices] |= shown;
    sides[ib / kGroupVertices] |= shown;
    sides[ic / kGroupVertices] |= shown;
    next += shown != 0 ? 1 : 0;
  }
  return {survivors, next};
}

bool HasOneColor(const Draw& draw) {
  return !draw.vertex_program->lighting.enabled && draw.streams[kColor] == nullptr &&
         draw.streams[kSecondaryColor] == nullptr;
}

class Tracer final : public ShapeSink {
 public:
  Tracer(const Draw& draw, const Layout& layout) : draw_(draw), layout_(layout) {}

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
      const Vec4* const colors = draw_.program->primitive.flat ? vertices.back() : values;
      WindowVertex& vertex = shape.vertices.emplace_back();
      vertex.position = {values->x, values->y, values->z + origin.depth_offset, 1 / values->w};
      vertex.color = Slot(colors, color);
      vertex.secondary_color = Slot(colors, color + 1);
      vertex.fog = Slot(values, draw_.program->fog_slot()).x;
      for (int i = 0; i < kTextureUnits; ++i)
        vertex.tex_coords[i] = Slot(values, kFirstTexSlot + i);
    }
  }

  std::vector<WindowShape> shapes;

 private:
  const Draw& draw_;
  const Layout layout_;
};

}  // namespace

void GeometryStage::Bin(const Draw& draw, const ShapeOutput& output) {
  scratch_.Reset();
  const PrimitiveState& state = draw.program->primitive;
  const PlacedDraw placed(draw, output.arena, scratch_);
  const Vertices vertices = placed.vertices;
  VertexPool pool(output.arena, vertices.layout);
  Setup setup(*draw.program, vertices.layout, state.flat || HasOneColor(draw), pool, output);
  const std::span<const Primitive> primitives = SplitQuads(placed, scratch_);
  const std::span<const Survivor> survivors =
      Cull(placed, primitives, setup.sample_reach(), scratch_);
  if (survivors.empty()) return;

  Assembly assembly(placed.Shade(), kGuardSides, pool, setup);
  const bool offsets = state.polygon.offset[static_cast<int>(PolygonMode::kFill)];
  for (const auto& [box, primitive, way] : survivors) {
    if (way == Survivor::kGeneral) {
      assembly.Add(primitive);
      continue;
    }
    const auto& indices = primitives[primitive].vertices;
    const auto corner = [&](int i) { return placed.placements[indices[i]].corner; };
    const bool back = (way == Survivor::kClockwise) != state.polygon.front_is_clockwise;
    Shape* const shape =
        setup.Triangle({vertices[indices[2]], vertices[indices[0]], vertices[indices[1]]},
                       {corner(way), corner(1 - way), corner(2)}, box,
                       {.primitive = primitive, .back_facing = back});
    if (offsets && shape != nullptr) shape->z += PolygonOffset(state.polygon, shape->dz);
  }
}

void GeometryStage::Bin(const Program& program, const PixelRect& rect, const ShapeOutput& output) {
  const Layout layout(program);
  VertexPool pool(output.arena, layout);
  Setup(program, layout, true, pool, output).Pixels(rect);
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
