#include "replay/raster/geometry/geometry.h"

#include <algorithm>

#include "replay/raster/geometry/culling.h"
#include "replay/raster/geometry/fixed_vertex_stage.h"

namespace gltape::raster {
namespace {

size_t GroupsOf(uint32_t vertices) { return (vertices + kGroupVertices - 1) / kGroupVertices; }

bool NeedsEye(const VertexOutputs& outputs, const PrimitiveState& state) {
  if (outputs.clip_distances != 0) return false;
  return !outputs.clip_planes.empty() ||
         (!outputs.point_size && state.point.attenuation != PointState().attenuation);
}

// Room for a value of each vertex. A stage need not fill the last group, but vectors read all of
// it.
Vec4* AllocatePositions(size_t room, Arena& scratch) {
  Vec4* const values = scratch.Allocate<Vec4>(room);
  std::fill_n(values + room - kGroupVertices, kGroupVertices, Vec4{0, 0, 0, 1});
  return values;
}

// Runs the first pass of the draw's vertex stage. The vertices' slots lie in `lasting`.
PlacedVertices TransformAndPlace(const Draw& draw, const Elements& elements, Arena& lasting,
                                 Arena& scratch) {
  const PrimitiveState& state = draw.pipeline->primitive;
  const VertexOutputs outputs = draw.vertex_stage->Outputs();
  const size_t room = GroupsOf(elements.count) * kGroupVertices;
  PlacedVertices placed = {
      elements.count,
      outputs,
      ViewportTransform(state),
      {.clip = AllocatePositions(room, scratch)},
      {outputs.varyings, lasting.Allocate<Vec4>(room * outputs.varyings.count)},
      scratch.Allocate<Placement>(room)};
  VertexPositions& positions = placed.positions;
  if (NeedsEye(outputs, state)) positions.eye = AllocatePositions(room, scratch);
  for (int i = 0; i < outputs.clip_distances; i += 4) {
    positions.clip_distances[i / 4] = AllocatePositions(room, scratch);
  }
  if (outputs.point_size) positions.point_sizes = scratch.Allocate<float>(room);
  VertexFetcher fetcher(draw.arrays, draw.constants, elements, {}, scratch);
  draw.vertex_stage->Transform(fetcher, positions);
  Place(placed);
  return placed;
}

// Runs the second pass.
void Shade(const Draw& draw, const Elements& elements, std::span<const uint8_t> sides,
           const PlacedVertices& placed, Arena& scratch) {
  VertexFetcher fetcher(draw.arrays, draw.constants, elements, sides, scratch);
  draw.vertex_stage->Shade(fetcher, sides, placed.vertices);
}

// The colour that a back face shows.
Sides BackSide(const VaryingLayout& layout) { return layout.back != layout.front ? kBack : kFront; }

bool IsInView(const Draw& draw, QuadBlock& block, Arena& scratch) {
  std::call_once(block.is_known, [&] {
    constexpr uint32_t kStretch = 1024;
    const auto [first, end] = block.elements;
    block.in_view = true;
    for (uint32_t next = first; next < end && block.in_view; next += kStretch) {
      scratch.Reset();
      const PlacedVertices placed =
          TransformAndPlace(draw, {next, std::min(kStretch, end - next)}, scratch, scratch);
      block.in_view = std::all_of(placed.placements, placed.placements + placed.count,
                                  [](const Placement& vertex) { return vertex.outside == 0; });
    }
  });
  return block.in_view;
}

bool IsInView(std::span<const Primitive> quads, const Placement* placements) {
  PlaneSet crossed = 0;
  for (size_t i = 0; i < quads.size(); i += 2) {
    const auto [a, b, d] = quads[i].vertices;
    crossed |= placements[a].outside | placements[b].outside |
               placements[quads[i + 1].vertices[1]].outside | placements[d].outside;
  }
  return crossed == 0;
}

// From the triangles 013 and 123 to 012 and 023.
void TurnDiagonals(std::span<Primitive> quads) {
  for (size_t i = 0; i < quads.size(); i += 2) {
    quads[i].vertices[2] = quads[i + 1].vertices[1];
    quads[i + 1].vertices[0] = quads[i].vertices[0];
  }
}

// The primitives, with direct quads split as Primitive::Quad says.
std::span<const Primitive> SplitQuads(const Draw& draw, std::span<const Primitive> given,
                                      const Placement* placements, Arena& scratch,
                                      Arena& block_scratch) {
  const PrimitiveState& state = draw.pipeline->primitive;
  if (!draw.has_direct_quads || state.flat || state.polygon.stippled ||
      !state.polygon.is_filled()) {
    return given;
  }
  const std::span<Primitive> split = scratch.Copy(given);
  if (const PieceLinks* links = draw.piece.links; links && links->quad_block()) {
    if (IsInView(draw, *links->quad_block(), block_scratch)) TurnDiagonals(split);
    return split;
  }
  for (size_t first = 0; first < split.size(); ++first) {
    if (split[first].quad != Primitive::Quad::kFirstDirect) continue;
    size_t end = first + 2;
    while (end < split.size() && split[end].quad == Primitive::Quad::kNextDirect) end += 2;
    const std::span<Primitive> quads = split.subspan(first, end - first);
    if (IsInView(quads, placements)) TurnDiagonals(quads);
    first = end - 1;
  }
  return split;
}

// Which colours each group of vertices needs for the survivors.
std::span<const uint8_t> MarkSides(const PlacedVertices& placed, bool flipped,
                                   std::span<const Primitive> primitives,
                                   std::span<const Survivor> survivors, Arena& scratch) {
  const Sides back = BackSide(placed.vertices.layout);
  const uint8_t both = kFront | back;
  const std::array<uint8_t, 4> by_way = {flipped ? back : kFront, flipped ? kFront : back, both,
                                         both};
  const size_t groups = GroupsOf(placed.count);
  auto* const sides = scratch.Allocate<uint8_t>(groups);
  std::fill_n(sides, groups, 0);
  for (const Survivor& survivor : survivors) {
    const auto [a, b, c] = primitives[survivor.primitive].vertices;
    // With one side, a plain store spares each vertex the wait for the one before.
    for (const uint32_t vertex : {a, b, c}) {
      uint8_t& needed = sides[vertex / kGroupVertices];
      needed = both == kFront ? both : needed | by_way[survivor.way];
    }
  }
  return {sides, groups};
}

class Tracer final : public ShapeSink {
 public:
  Tracer(const Pipeline& pipeline, const VaryingLayout& layout)
      : flat_(pipeline.primitive.flat),
        fog_slot_(FixedVaryingsOf(pipeline).fog_slot()),
        layout_(layout) {}

  void Point(const Vec4* vertex, float /*size*/, const Origin& origin) override {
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
      const Vec4* const colors = flat_ ? vertices.back() : values;
      WindowVertex& vertex = shape.vertices.emplace_back();
      vertex.position = {values->x, values->y, values->z + origin.depth_offset, 1 / values->w};
      vertex.color = Slot(colors, color);
      vertex.secondary_color = Slot(colors, color + 1);
      vertex.fog = Slot(values, fog_slot_).x;
      for (int i = 0; i < kTextureUnits; ++i)
        vertex.tex_coords[i] = Slot(values, FixedVaryings::TexCoordSlot(i));
    }
  }

  std::vector<WindowShape> shapes;

 private:
  const bool flat_;
  const int fog_slot_;
  const VaryingLayout layout_;
};

}  // namespace

void GeometryStage::Bin(const Draw& draw, const ShapeOutput& output) {
  scratch_.Reset();
  const PrimitiveState& state = draw.pipeline->primitive;
  const PieceInput input = InputOf(draw, scratch_);
  const PlacedVertices placed = TransformAndPlace(draw, input.elements, output.arena, scratch_);
  const Vertices vertices = placed.vertices;
  VertexPool pool(output.arena, vertices.layout);
  Setup setup(*draw.pipeline, vertices.layout, state.flat || placed.outputs.same_colors, pool,
              output);
  const std::span<const Primitive> primitives =
      SplitQuads(draw, input.primitives, placed.placements, scratch_, block_scratch_);
  const PolygonState& polygon = state.polygon;
  const bool flipped = polygon.front_is_clockwise;
  const Culling culling = {setup.triangle_limit(),
                           setup.sample_reach(),
                           polygon.is_filled(),
                           {polygon.culled[flipped ? 1 : 0], polygon.culled[flipped ? 0 : 1]}};
  const std::span<const Survivor> survivors =
      Cull(culling, primitives, placed.placements, scratch_);
  if (!survivors.empty()) {
    const std::span<const uint8_t> sides =
        MarkSides(placed, flipped, primitives, survivors, scratch_);
    Shade(draw, input.elements, sides, placed, scratch_);
  }

  PieceLinks* const links = draw.piece.links;
  if (links != nullptr) setup.set_stipple_place(links->AwaitStipple());
  Assembly assembly(state, placed, kGuardSides, pool, setup);
  const uint32_t first = draw.piece.primitives.first;
  const bool offsets = polygon.offset[static_cast<int>(PolygonMode::kFill)];
  for (const auto& [primitive, way, box] : survivors) {
    if (way == Survivor::kGeneral) {
      assembly.Add(primitives[primitive], first + primitive);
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
        {.primitive = first + primitive, .back_facing = (clockwise != 0) != flipped});
    if (offsets) shape.z += PolygonOffset(polygon, shape.dz);
  }
  if (links != nullptr) links->HandOnStipple(setup.stipple_place());
}

void GeometryStage::Bin(const Pipeline& pipeline, const PixelRect& rect,
                        const ShapeOutput& output) {
  const VaryingLayout layout = FixedVaryingsOf(pipeline).Layout();
  VertexPool pool(output.arena, layout);
  Vec4* const vertex = pool.New();
  vertex->w = 1;
  StoreRasterVaryings(pipeline, rect.origin, vertex);
  Setup(pipeline, layout, true, pool, output).Pixels(rect, vertex);
}

std::vector<WindowShape> GeometryStage::Trace(const Draw& draw) {
  scratch_.Reset();
  const auto [primitives, elements] = InputOf(draw, scratch_);
  const PlacedVertices placed = TransformAndPlace(draw, elements, scratch_, scratch_);
  const VaryingLayout& layout = placed.vertices.layout;
  const size_t groups = GroupsOf(placed.count);
  auto* const sides = scratch_.Allocate<uint8_t>(groups);
  std::fill_n(sides, groups, kFront | BackSide(layout));
  Shade(draw, elements, {sides, groups}, placed, scratch_);
  VertexPool pool(scratch_, layout);
  Tracer tracer(*draw.pipeline, layout);
  Assembly assembly(draw.pipeline->primitive, placed, kViewSides, pool, tracer);
  for (uint32_t i = 0; i < primitives.size(); ++i) assembly.Add(primitives[i], i);
  return std::move(tracer.shapes);
}

}  // namespace gltape::raster
