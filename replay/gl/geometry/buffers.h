// Buffer objects: section 2.9.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"
#include "replay/gl/system.h"
#include "replay/raster/vertex_arrays.h"

namespace gltape::gl {

// A buffer's bytes, which draws that are still waiting may share. Writing to shared bytes copies
// them first. That happens only once, for from then on draws copy what they need instead, so that a
// small write never costs a whole buffer again.
class BufferStore {
 public:
  // To that many zeros.
  void Reset(size_t size) { bytes_ = std::make_shared<std::vector<std::byte>>(size); }

  size_t size() const { return bytes_->size(); }
  const std::byte* data() const { return bytes_->data(); }
  const std::byte& operator[](size_t i) const { return (*bytes_)[i]; }
  // For writing.
  std::byte* data();

  bool is_streamed() const { return is_streamed_; }
  const raster::SharedStore& store() const { return bytes_; }

 private:
  raster::SharedStore bytes_ = std::make_shared<std::vector<std::byte>>();
  bool is_streamed_ = false;
};

struct Buffer {
  bool Holds(uint64_t offset, uint64_t size) const {
    return offset <= data.size() && size <= data.size() - offset;
  }

  GLuint name = 0;
  BufferStore data;
  GLenum usage = GL_STATIC_DRAW;
  GLenum access = GL_READ_WRITE;
  bool mapped = false;
  Reservation reservation;
};

// Null where none is bound.
struct BufferBindings {
  std::shared_ptr<Buffer> array, element_array, pixel_pack, pixel_unpack;
};

void GenBuffers(Context& gl, GLsizei n, Reply& names);
void DeleteBuffers(Context& gl, GLsizei n, std::span<const GLuint> names);
GLboolean IsBuffer(Context& gl, GLuint name);
void BindBuffer(Context& gl, GLenum target, GLuint name);
void BufferData(Context& gl, GLenum target, GLsizeiptr size, Memory data, GLenum usage);
void BufferSubData(Context& gl, GLenum target, GLintptr offset, GLsizeiptr size, Memory data);
void GetBufferSubData(Context& gl, GLenum target, GLintptr offset, GLsizeiptr size, Reply& data);
void* MapBuffer(Context& gl, GLenum target, GLenum access);
GLboolean UnmapBuffer(Context& gl, GLenum target);
void GetBufferParameter(Context& gl, GLenum target, GLenum pname, Reply& reply);
void GetBufferPointerv(Context& gl, GLenum target, GLenum pname, Reply& reply);

}  // namespace gltape::gl
