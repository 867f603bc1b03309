#include "replay/gl/geometry/feedback.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "replay/gl/context.h"

namespace gltape::gl {
namespace {

const RecordBuffer& BufferOf(const FeedbackState& state, GLenum mode) {
  return mode == GL_SELECT ? state.selection : state.feedback;
}

void RecordWord(Context& gl, uint32_t word) {
  FeedbackState& state = gl.feedback;
  if (state.overflowed) return;
  const uint64_t bytes = (state.records.size() + 1) * sizeof word;
  state.overflowed =
      std::cmp_equal(state.records.size(), BufferOf(state, state.render_mode).size) ||
      (bytes > state.reservation.bytes() && !gl.Reserve(state.reservation, 2 * bytes));
  if (!state.overflowed) state.records.push_back(word);
}

void RecordFloat(Context& gl, float value) { RecordWord(gl, std::bit_cast<uint32_t>(value)); }

void RecordToken(Context& gl, size_t token) { RecordFloat(gl, static_cast<float>(token)); }

// Table 5.2.
void RecordVertex(Context& gl, const raster::WindowVertex& vertex) {
  const auto record = [&](Vec4 values, int count) {
    for (int i = 0; i < count; ++i) RecordFloat(gl, values[i]);
  };
  const GLenum type = gl.feedback.feedback_type;
  record(vertex.position, type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3);
  if (type >= GL_3D_COLOR) record(vertex.color, gl.color_index_mode ? 1 : 4);
  if (type >= GL_3D_COLOR_TEXTURE) record(vertex.tex_coords[0], 4);
}

void FeedBack(Context& gl, const raster::WindowShape& shape) {
  const size_t count = shape.vertices.size();
  if (count == 1) {
    RecordToken(gl, GL_POINT_TOKEN);
  } else if (count == 2) {
    RecordToken(gl, shape.restarts ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN);
  } else {
    RecordToken(gl, GL_POLYGON_TOKEN);
    RecordToken(gl, count);
  }
  for (const raster::WindowVertex& vertex : shape.vertices) RecordVertex(gl, vertex);
}

// Before the name stack changes, and on leaving selection mode.
void WriteHitRecord(Context& gl) {
  FeedbackState& state = gl.feedback;
  if (!std::exchange(state.hit, false)) return;
  RecordWord(gl, state.names.size());
  for (const float depth : {state.hit_near, state.hit_far}) {
    RecordWord(gl, raster::Round<uint32_t>(double{depth} * ~0u));
  }
  for (const GLuint name : state.names) RecordWord(gl, name);
  ++state.hit_count;
}

GLint LeaveRenderMode(Context& gl) {
  FeedbackState& state = gl.feedback;
  WriteHitRecord(gl);
  state.names.clear();
  state.last_records = std::exchange(state.records, {});
  const std::vector<uint32_t>& records = state.last_records;
  if (gl.client.is_live && !records.empty()) {
    std::memcpy(reinterpret_cast<void*>(BufferOf(state, state.render_mode).address), records.data(),
                records.size() * sizeof(uint32_t));
  }
  const GLint hits = std::exchange(state.hit_count, 0);
  if (std::exchange(state.overflowed, false)) return -1;
  return state.render_mode == GL_SELECT ? hits : static_cast<GLint>(records.size());
}

bool IsSelecting(const Context& gl) { return gl.feedback.render_mode == GL_SELECT; }

}  // namespace

GLint RenderMode(Context& gl, GLenum mode) {
  if (mode != GL_RENDER && mode != GL_SELECT && mode != GL_FEEDBACK) {
    return gl.Fail(GL_INVALID_ENUM, 0);
  }
  if (mode != GL_RENDER && !BufferOf(gl.feedback, mode).given) {
    return gl.Fail(GL_INVALID_OPERATION, 0);
  }
  gl.device();  // What is waiting belongs to the mode that ends.
  const GLint result = LeaveRenderMode(gl);
  gl.feedback.render_mode = mode;
  return result;
}

void SelectBuffer(Context& gl, GLsizei size, Address buffer) {
  if (size < 0) return gl.Fail(GL_INVALID_VALUE);
  if (IsSelecting(gl)) return gl.Fail(GL_INVALID_OPERATION);
  gl.feedback.selection = {true, buffer, buffer != 0 ? size : 0};
}

void InitNames(Context& gl) {
  if (!IsSelecting(gl)) return;
  WriteHitRecord(gl);
  gl.feedback.names.clear();
}

void LoadName(Context& gl, GLuint name) {
  if (!IsSelecting(gl)) return;
  if (gl.feedback.names.empty()) return gl.Fail(GL_INVALID_OPERATION);
  WriteHitRecord(gl);
  gl.feedback.names.back() = name;
}

void PushName(Context& gl, GLuint name) {
  if (!IsSelecting(gl)) return;
  if (gl.feedback.names.size() == kMaxNameDepth) return gl.Fail(GL_STACK_OVERFLOW);
  WriteHitRecord(gl);
  gl.feedback.names.push_back(name);
}

void PopName(Context& gl) {
  if (!IsSelecting(gl)) return;
  if (gl.feedback.names.empty()) return gl.Fail(GL_STACK_UNDERFLOW);
  WriteHitRecord(gl);
  gl.feedback.names.pop_back();
}

void FeedbackBuffer(Context& gl, GLsizei size, GLenum type, Address buffer) {
  if (gl.feedback.render_mode == GL_FEEDBACK) return gl.Fail(GL_INVALID_OPERATION);
  if (size < 0 || (size > 0 && buffer == 0)) return gl.Fail(GL_INVALID_VALUE);
  if (type < GL_2D || type > GL_4D_COLOR_TEXTURE) return gl.Fail(GL_INVALID_ENUM);
  gl.feedback.feedback = {true, buffer, size};
  gl.feedback.feedback_type = type;
}

void PassThrough(Context& gl, float token) {
  if (gl.feedback.render_mode != GL_FEEDBACK) return;
  RecordToken(gl, GL_PASS_THROUGH_TOKEN);
  RecordFloat(gl, token);
}

void RecordHit(Context& gl, float depth) {
  FeedbackState& state = gl.feedback;
  state.hit_near = state.hit ? std::min(state.hit_near, depth) : depth;
  state.hit_far = state.hit ? std::max(state.hit_far, depth) : depth;
  state.hit = true;
}

void RecordShapes(Context& gl, std::span<const raster::WindowShape> shapes) {
  for (const raster::WindowShape& shape : shapes) {
    if (IsSelecting(gl)) {
      for (const raster::WindowVertex& vertex : shape.vertices) RecordHit(gl, vertex.position.z);
    } else {
      FeedBack(gl, shape);
    }
  }
}

// In selection, it is setting the raster position that makes a hit.
void RecordPixels(Context& gl, GLenum token) {
  if (IsSelecting(gl)) return;
  RecordToken(gl, token);
  RecordVertex(gl, RasterOrigin(gl));
}

}  // namespace gltape::gl
