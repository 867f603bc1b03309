#include "replay/gl/geometry/transform.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "replay/gl/context.h"

namespace gltape::gl {
namespace {

MatrixStack& CurrentStack(Context& gl) {
  TransformState& transform = gl.transform;
  if (transform.matrix_mode == GL_MODELVIEW) return transform.modelview;
  if (transform.matrix_mode == GL_PROJECTION) return transform.projection;
  return transform.texture[gl.textures.active_unit];
}

Dirty DirtiedByMatrix(const Context& gl) {
  return gl.transform.matrix_mode == GL_TEXTURE ? kTextures : kMatrices;
}

Mat4& EditMatrix(Context& gl) {
  gl.dirty |= DirtiedByMatrix(gl);
  return CurrentStack(gl).top;
}

size_t MaxStackDepth(GLenum mode) {
  if (mode == GL_MODELVIEW) return kMaxModelviewDepth;
  return mode == GL_PROJECTION ? kMaxProjectionDepth : kMaxTextureDepth;
}

// Mesa rounds the radians to single precision, which moves an angle of many turns visibly. The
// remainder of a division is exact, so it is the same on every machine.
double WithinOneTurn(float degrees) {
  if (!(std::abs(degrees) > 360)) return degrees;
  constexpr double kPi = std::numbers::pi;
  const auto radians = static_cast<float>(degrees * kPi / 180);
  return std::fmod(double{radians}, 2 * kPi) * (180 / kPi);
}

Vec4* FindClipPlane(Context& gl, GLenum plane) {
  const GLenum index = plane - GL_CLIP_PLANE0;
  return index < raster::kClipPlanes ? &gl.transform.clip_planes[index] : nullptr;
}

}  // namespace

void MatrixMode(Context& gl, GLenum mode) {
  if (mode != GL_MODELVIEW && mode != GL_PROJECTION && mode != GL_TEXTURE) {
    return gl.Fail(GL_INVALID_ENUM);
  }
  gl.transform.matrix_mode = mode;
}

void LoadIdentity(Context& gl) { LoadMatrix(gl, {}); }

void LoadMatrix(Context& gl, const Mat4& matrix) {
  gl.Change(CurrentStack(gl).top, matrix, DirtiedByMatrix(gl));
}

void MultMatrix(Context& gl, const Mat4& matrix) {
  Mat4& top = EditMatrix(gl);
  top = top * matrix;
}

void PushMatrix(Context& gl) {
  MatrixStack& stack = CurrentStack(gl);
  if (stack.depth() == MaxStackDepth(gl.transform.matrix_mode)) return gl.Fail(GL_STACK_OVERFLOW);
  stack.below.push_back(stack.top);
}

void PopMatrix(Context& gl) {
  MatrixStack& stack = CurrentStack(gl);
  if (stack.below.empty()) return gl.Fail(GL_STACK_UNDERFLOW);
  LoadMatrix(gl, stack.below.back());
  stack.below.pop_back();
}

void Translate(Context& gl, Vec4 offset) {
  auto& [x, y, z, origin] = EditMatrix(gl).columns;
  origin = x * offset.x + y * offset.y + z * offset.z + origin;
}

void Scale(Context& gl, Vec4 factors) {
  auto& [x, y, z, origin] = EditMatrix(gl).columns;
  x = x * factors.x;
  y = y * factors.y;
  z = z * factors.z;
}

// As in Mesa, an axis with no direction to speak of leaves the matrix alone.
void Rotate(Context& gl, float degrees, Vec4 axis) {
  const double length =
      std::sqrt(double{axis.x} * axis.x + double{axis.y} * axis.y + double{axis.z} * axis.z);
  const int zeros = (axis.x == 0 ? 1 : 0) + (axis.y == 0 ? 1 : 0) + (axis.z == 0 ? 1 : 0);
  if (degrees == 0 || (length <= 1e-4 && zeros != 2)) return;
  const double x = axis.x / length, y = axis.y / length, z = axis.z / length;
  const auto [s, c] = raster::SinCosDegrees(WithinOneTurn(degrees));
  const double k = 1 - c;
  auto& columns = EditMatrix(gl).columns;
  const auto turn = [old = columns](double a, double b, double d) {
    const Vec4 weights = Point(a, b, d);
    return old[0] * weights.x + old[1] * weights.y + old[2] * weights.z;
  };
  columns[0] = turn(x * x * k + c, y * x * k + z * s, z * x * k - y * s);
  columns[1] = turn(x * y * k - z * s, y * y * k + c, z * y * k + x * s);
  columns[2] = turn(x * z * k + y * s, y * z * k - x * s, z * z * k + c);
}

// Here and in Ortho the arithmetic is in single precision, as in Mesa: a pixel centre that lies on
// an edge in exact arithmetic then falls on the same side of it.
void Frustum(Context& gl, double left, double right, double bottom, double top, double near,
             double far) {
  if (near <= 0 || far <= 0 || near == far || left == right || bottom == top) {
    return gl.Fail(GL_INVALID_VALUE);
  }
  const Vec4 low = Point(left, bottom, near), high = Point(right, top, far);
  const Vec4 sum = high + low, size = high - low;
  MultMatrix(gl, {{{{2 * low.z / size.x, 0, 0, 0},
                    {0, 2 * low.z / size.y, 0, 0},
                    {sum.x / size.x, sum.y / size.y, -sum.z / size.z, -1},
                    {0, 0, -(2 * high.z * low.z) / size.z, 0}}}});
}

void Ortho(Context& gl, double left, double right, double bottom, double top, double near,
           double far) {
  if (left == right || bottom == top || near == far) return gl.Fail(GL_INVALID_VALUE);
  const Vec4 low = Point(left, bottom, near), high = Point(right, top, far);
  const Vec4 sum = high + low, size = high - low;
  MultMatrix(gl, {{{{2 / size.x, 0, 0, 0},
                    {0, 2 / size.y, 0, 0},
                    {0, 0, -2 / size.z, 0},
                    {-sum.x / size.x, -sum.y / size.y, -sum.z / size.z, 1}}}});
}

void Viewport(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height) {
  if (width < 0 || height < 0) return gl.Fail(GL_INVALID_VALUE);
  constexpr int kMax = raster::kMaxSize;
  const auto place = [](GLint at) { return std::clamp(at, -2 * kMax, 2 * kMax - 1); };
  gl.Change(gl.transform.viewport,
            {place(x), place(y), std::min(width, kMax), std::min(height, kMax)}, kPrimitives);
}

void DepthRange(Context& gl, double near, double far) {
  const auto unit = [](double depth) { return static_cast<float>(raster::Clamp(depth, 0.0, 1.0)); };
  gl.Change(gl.transform.depth_range, {unit(near), unit(far)}, kPrimitives);
}

void ClipPlane(Context& gl, GLenum plane, Vec4 equation) {
  Vec4* const stored = FindClipPlane(gl, plane);
  if (stored == nullptr) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(*stored, ToEyePlane(gl, equation), kVertices);
}

void GetClipPlane(Context& gl, GLenum plane, Reply& reply) {
  const Vec4* const stored = FindClipPlane(gl, plane);
  if (stored == nullptr) return gl.Fail(GL_INVALID_ENUM);
  reply.PutVector(*stored);
}

Vec4 ToEyePlane(const Context& gl, Vec4 plane) {
  return Transpose(raster::Inverse(gl.transform.modelview.top)) * plane;
}

}  // namespace gltape::gl
