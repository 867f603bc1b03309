// Matrices, the viewport and clip planes: sections 2.11 and 2.12.
#pragma once

#include <array>
#include <vector>

#include "proto/limits.h"
#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"
#include "replay/raster/geometry_state.h"

namespace gltape::gl {

inline constexpr int kMaxModelviewDepth = limits::kMaxModelviewStackDepth;
inline constexpr int kMaxProjectionDepth = limits::kMaxProjectionStackDepth;
inline constexpr int kMaxTextureDepth = limits::kMaxTextureStackDepth;

struct MatrixStack {
  size_t depth() const { return below.size() + 1; }

  Mat4 top;
  std::vector<Mat4> below;
};

struct TransformState {
  GLenum matrix_mode = GL_MODELVIEW;
  MatrixStack modelview, projection;
  std::array<MatrixStack, raster::kTextureUnits> texture;
  std::array<GLint, 4> viewport{};  // x, y, width and height.
  std::array<float, 2> depth_range = {0, 1};
  bool normalize = false;
  bool rescale_normal = false;
  std::array<Vec4, raster::kClipPlanes> clip_planes{};  // In eye coordinates.
  std::array<bool, raster::kClipPlanes> clip_plane_enabled{};
};

void MatrixMode(Context& gl, GLenum mode);
void LoadIdentity(Context& gl);
void LoadMatrix(Context& gl, const Mat4& matrix);
void MultMatrix(Context& gl, const Mat4& matrix);
void PushMatrix(Context& gl);
void PopMatrix(Context& gl);
void Translate(Context& gl, Vec4 offset);
void Scale(Context& gl, Vec4 factors);
void Rotate(Context& gl, float degrees, Vec4 axis);
void Frustum(Context& gl, double left, double right, double bottom, double top, double near,
             double far);
void Ortho(Context& gl, double left, double right, double bottom, double top, double near,
           double far);
void Viewport(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height);
void DepthRange(Context& gl, double near, double far);
void ClipPlane(Context& gl, GLenum plane, Vec4 equation);
void GetClipPlane(Context& gl, GLenum plane, Reply& reply);

// A plane in object coordinates, as it lies in eye coordinates.
Vec4 ToEyePlane(const Context& gl, Vec4 plane);

}  // namespace gltape::gl
