// Lines as shapes: OpenGL 1.5, section 3.4. The end is vertex 0 and the start vertex 1, so u falls
// along the line, and v is free to count pixels for the stipple or to measure across a smooth line.
#include "replay/raster/geometry/setup.h"

namespace gltape::raster {
namespace {

// For coordinates in the window. Unlike std::floor, it needs no branch on any processor.
float Floor(float x) {
  const auto whole = static_cast<int>(x);
  return static_cast<float>(whole - static_cast<int>(static_cast<float>(whole) > x));
}

// The first column that a line from `point` draws by the diamond-exit rule, counting columns in the
// line's own direction. A line stops short of the column at which its continuation would start.
float FirstColumn(float along, float across) {
  const float column = Floor(along);
  const float past_centre = along - column - 0.5f, aside = across - Floor(across) - 0.5f;
  const bool has_left = std::min(past_centre - 0x1p-30f, past_centre + std::abs(aside) - 0.5f) >= 0;
  return column + static_cast<float>(has_left);
}

// u goes from 0 at `end` to 1 at `back` from there, and is constant at right angles to that.
void WeighAlong(Shape& shape, Vec4 end, Vec4 back) {
  const float scale = 1 / (back.x * back.x + back.y * back.y);
  shape.origin_x = end.x;
  shape.origin_y = end.y;
  shape.du = {back.x * scale, back.y * scale};
}

}  // namespace

void Setup::Line(const Vec4* start, const Vec4* end, const Origin& origin) {
  if (origin.restarts) stipple_place_ = 0;
  if (start->x == end->x && start->y == end->y) return;
  Shape* const shape = state_.line.smooth || program_.multisampled
                           ? RectangularLine(*start, *end, origin)
                           : AliasedLine(*start, *end, origin);
  if (state_.line.stippled) {
    stipple_place_ = std::fmod(stipple_place_, static_cast<float>(16 * state_.line.stipple_factor));
  }
  if (shape == nullptr) return;
  shape->vertices = {end, start, end};
  shape->z = end->z + origin.depth_offset;
  shape->dz = {(start->z - end->z) * shape->du.x, (start->z - end->z) * shape->du.y};
}

// A parallelogram over whole columns (or rows), one line's width high.
Shape* Setup::AliasedLine(Vec4 start, Vec4 end, const Origin& origin) {
  const bool steep = std::abs(end.x - start.x) < std::abs(end.y - start.y);
  // To and from coordinates in which the line runs mostly along x.
  const auto turn = [steep](float x, float y) { return Vec4{steep ? y : x, steep ? x : y, 0, 0}; };
  const Vec4 from = turn(start.x, start.y), to = turn(end.x, end.y);
  const float sign = std::copysign(1.0f, to.x - from.x);
  const float first = FirstColumn(from.x * sign, from.y), stop = FirstColumn(to.x * sign, to.y);
  if (stop <= first) return nullptr;

  const float slope = (to.y - from.y) / (to.x - from.x);
  const auto at = [&](float x) { return turn(x, from.y + (x - from.x) * slope); };
  const float width = Floor(Clamp(state_.line.width, 1.0f, kMaxLineWidth) + 0.5f);
  const float stipple_start = stipple_place_ + (to.x * sign - first);
  stipple_place_ += stop - first;
  Shape* const shape =
      Quad(Shape::Kind::kLine, {at(first * sign), at(stop * sign), turn(0, width / 2)}, origin);
  if (shape == nullptr) return nullptr;
  WeighAlong(*shape, end, turn(from.x - to.x, 0));
  shape->dv = {steep ? 0 : sign, steep ? sign : 0};
  shape->stipple_start = stipple_start;
  return shape;
}

// A smooth line grows by half a pixel all round, to make room for its fading edge.
Shape* Setup::RectangularLine(Vec4 start, Vec4 end, const Origin& origin) {
  const Vec4 delta = {end.x - start.x, end.y - start.y, 0, 0};
  const float length = std::sqrt(Dot3(delta, delta));
  if (!(length > 0x1p-20f)) return nullptr;
  const bool smooth = !program_.multisampled;
  const float margin = smooth ? 0.5f : 0;
  const float half_width = Clamp(state_.line.width, 1.0f, kMaxLineWidth) / 2 + margin;
  const Vec4 along = delta * (1 / length), across = {-along.y, along.x, 0, 0};
  const Strip strip = {start - along * margin, end + along * margin, across * half_width};
  const float stipple_start = stipple_place_;
  stipple_place_ += std::ceil(length);
  Shape* const shape = Quad(smooth ? Shape::Kind::kSmoothLine : Shape::Kind::kLine, strip, origin);
  if (shape == nullptr) return nullptr;
  WeighAlong(*shape, strip.end, strip.start - strip.end);
  shape->dv = smooth ? Gradient{across.x, across.y} : Gradient{along.x, along.y};
  shape->half_width = half_width;
  shape->half_length = length < 1 ? length : length / 2 + margin;
  shape->stipple_start = smooth ? stipple_start : stipple_start + length;
  return shape;
}

}  // namespace gltape::raster
