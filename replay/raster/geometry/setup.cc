#include "replay/raster/geometry/setup.h"

namespace gltape::raster {
namespace {

bool CutsBlocks(const Rect& limit) {
  return (limit.x0 | limit.y0 | limit.x1 | limit.y1) % kBlockSize != 0;
}

bool IsCompact(const Rect& box) { return std::max(box.width(), box.height()) < kCompactSize; }

}  // namespace

Setup::Setup(const Pipeline& pipeline, const VaryingLayout& layout, bool flat, VertexPool& pool,
             const ShapeOutput& output)
    : program_(pipeline),
      state_(pipeline.primitive),
      layout_(layout),
      flat_(flat),
      in_viewport_(Intersect(pipeline.bounds, state_.viewport)),
      limits_cut_blocks_(CutsBlocks(pipeline.bounds) || CutsBlocks(in_viewport_)),
      pool_(pool),
      output_(output) {}

void Setup::Polygon(std::span<const Vec4* const> vertices, const Origin& origin) {
  const bool clockwise = origin.back_facing != state_.polygon.front_is_clockwise;
  const Corner first = Snap(vertices[0]->x, vertices[0]->y);
  for (size_t i = 2; i < vertices.size(); ++i) {
    Corner b = Snap(vertices[i - 1]->x, vertices[i - 1]->y),
           c = Snap(vertices[i]->x, vertices[i]->y);
    if (clockwise) std::swap(b, c);
    const Rect box = PixelsWithin(first, b, c, sample_reach()),
               inside = Intersect(box, in_viewport_);
    if (Area(first, b, c) <= 0 || inside.empty()) continue;
    Triangle({vertices[0], vertices[i - 1], vertices[i]}, {first, b, c}, Shape::BoxOf(inside),
             IsCompact(box), origin);
  }
}

Shape* Setup::Quad(Shape::Kind kind, const Strip& strip, const Origin& origin) {
  const auto snap = [](Vec4 v) { return Snap(v.x, v.y); };
  std::array corners = {snap(strip.start - strip.half_side), snap(strip.end - strip.half_side),
                        snap(strip.end + strip.half_side), snap(strip.start + strip.half_side)};
  const int64_t area = Area(corners[0], corners[1], corners[2]);
  if (area == 0) return nullptr;
  if (area < 0) std::swap(corners[1], corners[3]);
  const Rect box = Enclose(PixelsWithin(corners[0], corners[1], corners[2], sample_reach()),
                           PixelsWithin(corners[3], corners[3], corners[3], sample_reach()));
  const Rect inside = Intersect(box, program_.bounds);
  if (inside.empty()) return nullptr;
  Shape* const shape = &Begin(kind, Shape::BoxOf(inside), IsCompact(box), origin);
  shape->SetCorners(corners[0], corners[1], corners[2], corners[3]);
  shape->du = shape->dv = shape->dz = {0, 0};
  output_.bins.Add(*shape);
  return shape;
}

void Setup::Point(const Vec4* vertex, float size, const Origin& origin) {
  const PointState& point = state_.point;
  const bool smooth = point.smooth && !point.sprite && !program_.multisampled;
  Vec4 centre = *vertex;
  if (program_.multisampled && size < point.fade_threshold) {
    Vec4* const faded = pool_.Copy(vertex);
    const float share = size / point.fade_threshold;
    if (layout_.colors > 0)
      Slot(faded, origin.back_facing ? layout_.back : layout_.front).w *= share * share;
    vertex = faded;
    size = std::min(point.fade_threshold, kMaxPointSize);
  }
  size = std::max(size, smooth ? 2.0f : 1.0f);
  if (!smooth && !point.sprite && !program_.multisampled) {
    size = std::ceil(size - 0.5f);
    const Corner snapped = Snap(centre.x + 1 - size / 2, centre.y + 1 - size / 2);
    centre.x = static_cast<float>(snapped.x >> kSubpixelBits) + size / 2;
    centre.y = static_cast<float>(snapped.y >> kSubpixelBits) + size / 2;
  }
  const float radius = size / 2;
  Shape* const shape = Quad(
      smooth ? Shape::Kind::kSmoothPoint : Shape::Kind::kPoint,
      {centre - Vec4{radius, 0, 0, 0}, centre + Vec4{radius, 0, 0, 0}, {0, radius, 0, 0}}, origin);
  if (shape == nullptr) return;
  shape->origin_x = centre.x;
  shape->origin_y = centre.y;
  shape->z = centre.z + origin.depth_offset;
  shape->du = {1 / radius, 0};
  shape->dv = {0, 1 / radius};
  shape->half_width = radius;
  shape->flat = true;
  shape->vertices = {vertex, vertex, vertex};
  if (point.sprite && layout_.sprite_slots != 0) SpriteVertices(*shape);
}

// At the centre, and the middle of the right and top sides.
void Setup::SpriteVertices(Shape& shape) {
  const float top = state_.point.sprite_t_upwards ? 1 : 0;
  const std::array<Vec4, 3> coords = {{{0.5, 0.5, 0, 1}, {1, 0.5, 0, 1}, {0.5, top, 0, 1}}};
  for (int i = 0; i < 3; ++i) {
    Vec4* const vertex = pool_.Copy(shape.vertices[i]);
    for (uint64_t slots = layout_.sprite_slots; slots != 0; slots &= slots - 1) {
      Slot(vertex, std::countr_zero(slots)) = coords[i];
    }
    shape.vertices[i] = vertex;
  }
}

// OpenGL 1.5, section 3.6.4: the pixels whose centres are in the rectangle, or on its left or
// bottom side.
void Setup::Pixels(const PixelRect& rect, const Vec4* vertex) {
  const WindowVertex& raster = rect.origin;
  const auto span = [](float start, float zoom, int count) {
    const float end = start + zoom * static_cast<float>(count);
    const auto pixel = [](float edge) { return std::ceil(Clamp<float>(edge, 0, kMaxSize) - 0.5f); };
    return std::pair(pixel(std::min(start, end)), pixel(std::max(start, end)));
  };
  const auto [x0, x1] = span(raster.position.x, rect.zoom_x, rect.width);
  const auto [y0, y1] = span(raster.position.y, rect.zoom_y, rect.height);
  const float middle = (y0 + y1) / 2;
  Shape* const shape = Quad(Shape::Kind::kPixels,
                            {{x0, middle, 0, 0}, {x1, middle, 0, 0}, {0, y1 - middle, 0, 0}}, {});
  if (shape == nullptr) return;

  shape->vertices = {vertex, vertex, vertex};
  shape->origin_x = raster.position.x;
  shape->origin_y = raster.position.y;
  shape->z = raster.position.z;
  shape->du = {1 / rect.zoom_x, 0};
  shape->dv = {0, 1 / rect.zoom_y};
}

}  // namespace gltape::raster
