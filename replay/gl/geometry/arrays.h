// Vertex arrays: section 2.8.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/geometry/assembly.h"
#include "replay/gl/geometry/buffers.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

struct VertexArray {
  bool enabled = false;
  GLint size = 4;
  GLenum type = GL_FLOAT;
  GLsizei stride = 0;
  Address pointer = 0;
  std::shared_ptr<Buffer> buffer;
};

struct ArrayState {
  ArrayState();

  std::array<VertexArray, kAttributeCount> arrays;  // By attribute. Materials have none.
  int active_texture = 0;                           // Of glClientActiveTexture.
  GLint locked_first = 0;
  GLsizei locked_count = 0;
};

// The arguments of one draw.
struct ArrayDraw {
  bool is_indexed() const { return index_type != GL_NONE; }

  GLenum mode = GL_POINTS;
  uint32_t first = 0, count = 0;
  GLenum index_type = GL_NONE;
  Address indices = 0;
};

// What a draw has read from the arrays, as a mesh.
struct ExpandedArrays {
  Geometry geometry;
  bool takes_current_edge_flag = false;
  Reservation reservation;
};

// What a context keeps from draw to draw.
struct ArrayDraws {
  ArrayDraw last;
  ExpandedArrays expanded;  // For its memory.
  Reservation copies;       // For the most that the device has had to copy of a draw's arrays.
};

void VertexPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer);
void NormalPointer(Context& gl, GLenum type, GLsizei stride, Address pointer);
void ColorPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer);
void SecondaryColorPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer);
void IndexPointer(Context& gl, GLenum type, GLsizei stride, Address pointer);
void FogCoordPointer(Context& gl, GLenum type, GLsizei stride, Address pointer);
void TexCoordPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer);
void EdgeFlagPointer(Context& gl, GLsizei stride, Address pointer);
void InterleavedArrays(Context& gl, GLenum format, GLsizei stride, Address pointer);
void EnableClientState(Context& gl, GLenum array);
void DisableClientState(Context& gl, GLenum array);
void ClientActiveTexture(Context& gl, GLenum texture);
void GetPointerv(Context& gl, GLenum pname, Reply& reply);
void LockArrays(Context& gl, GLint first, GLsizei count);
void UnlockArrays(Context& gl);

void ArrayElement(Context& gl, GLint index);
void DrawArrays(Context& gl, GLenum mode, GLint first, GLsizei count);
void DrawElements(Context& gl, GLenum mode, GLsizei count, GLenum type, Address indices);
void DrawRangeElements(Context& gl, GLenum mode, GLuint start, GLuint end, GLsizei count,
                       GLenum type, Address indices);
void MultiDrawArrays(Context& gl, GLenum mode, std::span<const GLint> firsts,
                     std::span<const GLsizei> counts, GLsizei draws);
void MultiDrawElements(Context& gl, GLenum mode, std::span<const GLsizei> counts, GLenum type,
                       std::span<const Address> indices, GLsizei draws);

}  // namespace gltape::gl
