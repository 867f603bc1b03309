#include "replay/raster/geometry/assembly.h"

#include <bit>
#include <cmath>

#include "replay/raster/image.h"
#include "replay/raster/portable_math.h"

namespace gltape::raster {

Vec4* VertexPool::New() {
  if (used_ == kGroupVertices) {
    group_ = arena_.Allocate<Vec4>(static_cast<size_t>(slots_) * kGroupVertices);
    used_ = 0;
  }
  Vec4* const vertex = group_ + used_++;
  for (int slot = 0; slot < slots_; ++slot) Slot(vertex, slot) = {};
  return vertex;
}

Vec4* VertexPool::Copy(const Vec4* vertex) {
  Vec4* const copy = New();
  for (int slot = 0; slot < slots_; ++slot) Slot(copy, slot) = Slot(vertex, slot);
  return copy;
}

float PolygonOffset(const PolygonState& state, Gradient dz) {
  return state.offset_factor * std::max(std::abs(dz.x), std::abs(dz.y)) +
         state.offset_units * (2.0f / kDepthBits);
}

Assembly::Assembly(const PrimitiveState& state, const PlacedVertices& shaded, PlaneSet sides,
                   VertexPool& pool, ShapeSink& sink)
    : state_(state),
      shaded_(shaded),
      flat_end_(state.flat ? shaded.vertices.layout.count : shaded.vertices.layout.front),
      polygon_sides_(state_.polygon.is_filled() ? sides : kViewSides),
      pool_(pool),
      sink_(sink) {}

void Assembly::Add(const Primitive& primitive, uint32_t number) {
  PlaneSet crossed = 0, outside = ~0u;
  for (const uint32_t vertex : primitive.vertices) {
    crossed |= shaded_.placements[vertex].outside;
    outside &= shaded_.placements[vertex].outside;
  }
  if (outside != 0) return;
  const Origin origin = {.primitive = number, .restarts = primitive.restarts};
  switch (primitive.kind) {
    case Primitive::Kind::kPoint: {
      const ClipVertex point = Fetch(primitive.vertices[0]);
      return sink_.Point(point.values, PointSize(point), origin);
    }
    case Primitive::Kind::kLine: return AddLine(primitive, crossed & ~kGuardSides, origin);
    case Primitive::Kind::kTriangle:
      return AddTriangle(primitive, crossed & (polygon_sides_ | ~(kViewSides | kGuardSides)),
                         origin);
  }
}

Assembly::ClipVertex Assembly::Fetch(uint32_t index) const {
  const VertexPositions& positions = shaded_.positions;
  ClipVertex vertex = {shaded_.vertices[index], 0, true, positions.clip[index], {}};
  if (positions.eye != nullptr) vertex.user[0] = positions.eye[index];
  for (int i = 0; i < 2 && positions.clip_distances[i] != nullptr; ++i) {
    vertex.user[i] = positions.clip_distances[i][index];
  }
  if (positions.point_sizes != nullptr) vertex.point_size = positions.point_sizes[index];
  return vertex;
}

void Assembly::TakeFlatSlots(ClipVertex& vertex, const Vec4* from) {
  const int first = shaded_.vertices.layout.flat;
  if (first == flat_end_) return;
  Vec4* const copy = pool_.Copy(vertex.values);
  for (int slot = first; slot < flat_end_; ++slot) Slot(copy, slot) = Slot(from, slot);
  vertex.values = copy;
}

// OpenGL 1.5, section 3.3. Like Mesa, we take the distance along the z axis.
float Assembly::PointSize(const ClipVertex& vertex) const {
  if (shaded_.outputs.point_size) return Clamp(vertex.point_size, 0.0f, kMaxPointSize);
  const PointState& point = state_.point;
  const auto& [constant, linear, quadratic] = point.attenuation;
  const float distance = shaded_.positions.eye != nullptr ? std::abs(vertex.user[0].z) : 0;
  const float size = point.size / std::sqrt(constant + (linear + quadratic * distance) * distance);
  return Clamp(Clamp(size, point.min_size, point.max_size), 0.0f, kMaxPointSize);
}

float Assembly::Distance(const ClipVertex& vertex, int plane) const {
  if (const int user = plane - kUserPlanes; user >= 0) {
    const std::span<const Vec4> planes = shaded_.outputs.clip_planes;
    return planes.empty() ? vertex.user[user / 4][user % 4] : Dot4(planes[user], vertex.user[0]);
  }
  const int axis = plane >= kNearPlane ? 2 : plane / 2 % 2;
  float limit = vertex.clip.w;
  if ((kGuardSides >> plane & 1) != 0) {
    limit *= axis == 0 ? shaded_.viewport.guard_x : shaded_.viewport.guard_y;
  }
  return plane % 2 == 0 ? limit + vertex.clip[axis] : limit - vertex.clip[axis];
}

// Always from the inside out, so that two triangles cut their common edge at the same point.
Assembly::ClipVertex Assembly::Crossing(const ClipVertex& inside, const ClipVertex& outside,
                                        int plane) {
  const float distance = Distance(inside, plane);
  const float t = distance / (distance - Distance(outside, plane));
  const auto mix = [t](Vec4 from, Vec4 to) { return from + (to - from) * t; };
  Vec4* const values = pool_.New();
  const VaryingLayout& layout = shaded_.vertices.layout;
  for (int slot = kFirstVarying; slot < layout.count; ++slot) {
    Slot(values, slot) = mix(Slot(inside.values, slot), Slot(outside.values, slot));
  }
  // Flat slots may hold integers, which arithmetic would spoil.
  for (int slot = layout.flat; slot < layout.front; ++slot) {
    Slot(values, slot) = Slot(inside.values, slot);
  }
  const ViewportTransform& viewport = shaded_.viewport;
  const Rect& reach = viewport.reach;
  const Vec4 clip = mix(inside.clip, outside.clip);
  const Vec4 window = clip * (1 / clip.w) * viewport.scale + viewport.offset;
  *values = {Clamp(window.x, static_cast<float>(reach.x0), static_cast<float>(reach.x1)),
             Clamp(window.y, static_cast<float>(reach.y0), static_cast<float>(reach.y1)), window.z,
             1 / clip.w};
  return {values,
          inside.point_size + (outside.point_size - inside.point_size) * t,
          true,
          clip,
          {mix(inside.user[0], outside.user[0]), mix(inside.user[1], outside.user[1])}};
}

namespace {

// False for the eye itself, and for what infinities and NaN leave of a vertex.
bool Drawable(Vec4 clip) { return clip.w > 0 && std::isfinite(clip.x + clip.y + clip.z + clip.w); }

}  // namespace

void Assembly::AddLine(const Primitive& line, PlaneSet crossed, const Origin& origin) {
  const Vec4* const last = shaded_.vertices[line.vertices[1]];
  if (crossed == 0) return sink_.Line(shaded_.vertices[line.vertices[0]], last, origin);
  ClipVertex start = Fetch(line.vertices[0]), end = Fetch(line.vertices[1]);
  for (; crossed != 0; crossed &= crossed - 1) {
    const int plane = std::countr_zero(crossed);
    const bool start_inside = Distance(start, plane) >= 0, end_inside = Distance(end, plane) >= 0;
    if (!start_inside && !end_inside) return;
    if (!start_inside) start = Crossing(end, start, plane);
    if (!end_inside) end = Crossing(start, end, plane);
  }
  TakeFlatSlots(end, last);
  if (Drawable(start.clip) && Drawable(end.clip)) sink_.Line(start.values, end.values, origin);
}

void Assembly::Clip(Outline& outline, int plane) {
  Outline kept;
  for (int i = 0; i < outline.count && kept.count + 2 <= kMostVertices; ++i) {
    const ClipVertex &from = outline.vertices[i], &to = outline.vertices[(i + 1) % outline.count];
    const bool from_inside = Distance(from, plane) >= 0, to_inside = Distance(to, plane) >= 0;
    if (from_inside) kept.vertices[kept.count++] = from;
    if (from_inside == to_inside) continue;
    ClipVertex& crossing = kept.vertices[kept.count++];
    crossing = from_inside ? Crossing(from, to, plane) : Crossing(to, from, plane);
    // As in llvmpipe, an outline follows a user's plane but not the edge of the view.
    crossing.begins_edge = from_inside ? plane >= kUserPlanes : from.begins_edge;
  }
  std::copy_n(kept.vertices.begin(), kept.count, outline.vertices.begin());
  outline.count = kept.count;
}

void Assembly::AddTriangle(const Primitive& triangle, PlaneSet crossed, Origin origin) {
  Outline outline;
  for (const uint32_t index : triangle.vertices) {
    ClipVertex& vertex = outline.vertices[outline.count] = Fetch(index);
    vertex.begins_edge = (triangle.edges >> outline.count++ & 1) != 0;
    TakeFlatSlots(vertex, shaded_.vertices[triangle.vertices[2]]);
  }
  for (; crossed != 0; crossed &= crossed - 1) Clip(outline, std::countr_zero(crossed));
  if (outline.count < 3) return;

  // Newell's normal of the polygon in the window: z is twice its area.
  double normal_x = 0, normal_y = 0, normal_z = 0;
  for (int i = 0; i < outline.count; ++i) {
    if (!Drawable(outline.vertices[i].clip)) return;
    const Vec4 a = *outline.vertices[i].values - *outline.vertices[0].values;
    const Vec4 b = *outline.vertices[(i + 1) % outline.count].values - *outline.vertices[0].values;
    normal_x += double{a.y} * b.z - double{a.z} * b.y;
    normal_y += double{a.z} * b.x - double{a.x} * b.z;
    normal_z += double{a.x} * b.y - double{a.y} * b.x;
  }
  const PolygonState& polygon = state_.polygon;
  origin.back_facing = polygon.front_is_clockwise ? normal_z >= 0 : normal_z <= 0;
  if (polygon.culled[origin.back_facing ? 1 : 0]) return;
  const PolygonMode mode = polygon.modes[origin.back_facing ? 1 : 0];
  if (polygon.offset[static_cast<int>(mode)]) {
    const double scale = normal_z != 0 ? 1 / normal_z : 0;
    origin.depth_offset = PolygonOffset(
        polygon, {static_cast<float>(normal_x * scale), static_cast<float>(normal_y * scale)});
  }
  Emit(outline, mode, origin);
}

void Assembly::Emit(const Outline& outline, PolygonMode mode, Origin origin) {
  if (mode == PolygonMode::kFill) {
    std::array<const Vec4*, kMostVertices> vertices;
    for (int i = 0; i < outline.count; ++i) vertices[i] = outline.vertices[i].values;
    return sink_.Polygon(std::span(vertices.data(), outline.count), origin);
  }
  // The edge from the last vertex comes first, since that is where a polygon or a quad began.
  const ClipVertex* from = &outline.vertices[outline.count - 1];
  for (const ClipVertex& to : std::span(outline.vertices.data(), outline.count)) {
    if (from->begins_edge && mode == PolygonMode::kPoint) {
      sink_.Point(from->values, PointSize(*from), origin);
    } else if (from->begins_edge) {
      sink_.Line(from->values, to.values, origin);
      origin.restarts = false;
    }
    from = &to;
  }
}

}  // namespace gltape::raster
