// Selection and feedback: sections 5.2 and 5.3.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "proto/limits.h"
#include "replay/gl/arguments.h"
#include "replay/gl/system.h"
#include "replay/raster/device.h"

namespace gltape::gl {

inline constexpr int kMaxNameDepth = limits::kMaxNameStackDepth;

// The program's array for one of the two modes.
struct RecordBuffer {
  bool given = false;
  Address address = 0;
  GLsizei size = 0;
};

struct FeedbackState {
  GLenum render_mode = GL_RENDER;
  RecordBuffer selection, feedback;
  GLenum feedback_type = GL_2D;
  std::vector<GLuint> names;

  // The words that fit the buffer: integers for selection, the bits of floats for feedback.
  std::vector<uint32_t> records;
  Reservation reservation;
  bool overflowed = false;
  // Those of the mode that the last glRenderMode left. A live program's array gets them too.
  std::vector<uint32_t> last_records;

  GLint hit_count = 0;
  bool hit = false;
  float hit_near = 1, hit_far = 0;
};

GLint RenderMode(Context& gl, GLenum mode);
void SelectBuffer(Context& gl, GLsizei size, Address buffer);
void InitNames(Context& gl);
void LoadName(Context& gl, GLuint name);
void PushName(Context& gl, GLuint name);
void PopName(Context& gl);
void FeedbackBuffer(Context& gl, GLsizei size, GLenum type, Address buffer);
void PassThrough(Context& gl, float token);

// In selection mode: something lies at this window depth under the present names.
void RecordHit(Context& gl, float depth);
// What takes the place of drawing outside GL_RENDER mode.
void RecordShapes(Context& gl, std::span<const raster::WindowShape> shapes);
// The same for a pixel rectangle at a valid raster position, with a token like GL_BITMAP_TOKEN.
void RecordPixels(Context& gl, GLenum token);

}  // namespace gltape::gl
