#include "replay/gl/geometry/buffers.h"

#include <algorithm>

#include "replay/gl/context.h"
#include "replay/gl/objects.h"
#include "replay/raster/sharing.h"

namespace gltape::gl {
namespace {

std::shared_ptr<Buffer>* FindBinding(Context& gl, GLenum target) {
  switch (target) {
    case GL_ARRAY_BUFFER: return &gl.buffers.array;
    case GL_ELEMENT_ARRAY_BUFFER: return &gl.buffers.element_array;
    case GL_PIXEL_PACK_BUFFER: return &gl.buffers.pixel_pack;
    case GL_PIXEL_UNPACK_BUFFER: return &gl.buffers.pixel_unpack;
    default: return nullptr;
  }
}

// Raises the error if there is none.
Buffer* BoundBuffer(Context& gl, GLenum target) {
  const std::shared_ptr<Buffer>* const binding = FindBinding(gl, target);
  if (binding == nullptr) return gl.Fail<Buffer*>(GL_INVALID_ENUM, nullptr);
  if (!*binding) return gl.Fail<Buffer*>(GL_INVALID_OPERATION, nullptr);
  return binding->get();
}

// Raises the error, and is null, if the program may not reach those bytes.
Buffer* BufferWithRange(Context& gl, GLenum target, GLintptr offset, GLsizeiptr size) {
  Buffer* const buffer = BoundBuffer(gl, target);
  if (buffer == nullptr) return nullptr;
  if (!buffer->Holds(offset, size)) return gl.Fail<Buffer*>(GL_INVALID_VALUE, nullptr);
  if (buffer->mapped) return gl.Fail<Buffer*>(GL_INVALID_OPERATION, nullptr);
  return buffer;
}

void Fill(Context& gl, Buffer& buffer, size_t offset, size_t size, Memory data) {
  if (data.is_null()) return;
  if (data.size < size) return gl.LackMemory("the data of a buffer object");
  std::copy_n(data.data, size, buffer.data.data() + offset);
}

bool IsBufferUsage(GLenum usage) {
  return usage >= GL_STREAM_DRAW && usage <= GL_DYNAMIC_COPY && usage % 4 != 3;
}

void UnbindBuffer(Context& gl, const Buffer* buffer) {
  const auto unbind = [buffer](std::shared_ptr<Buffer>& binding) {
    if (binding.get() == buffer) binding = nullptr;
  };
  for (VertexArray& array : gl.arrays.arrays) unbind(array.buffer);
  unbind(gl.buffers.array);
  unbind(gl.buffers.element_array);
  unbind(gl.buffers.pixel_pack);
  unbind(gl.buffers.pixel_unpack);
}

}  // namespace

std::byte* BufferStore::data() {
  if (!raster::IsSoleOwner(bytes_)) {
    bytes_ = std::make_shared<std::vector<std::byte>>(*bytes_);
    is_streamed_ = true;
  }
  return bytes_->data();
}

void GenBuffers(Context& gl, GLsizei n, Reply& names) {
  GenerateNames(gl, gl.shared->buffers, n, names);
}

void DeleteBuffers(Context& gl, GLsizei n, std::span<const GLuint> names) {
  if (n < 0) return gl.Fail(GL_INVALID_VALUE);
  for (const GLuint name : names) {
    if (Buffer* const buffer = gl.shared->buffers.Find(name).get()) {
      buffer->mapped = false;
      UnbindBuffer(gl, buffer);
    }
    gl.shared->buffers.Erase(name);
  }
}

GLboolean IsBuffer(Context& gl, GLuint name) {
  return gl.shared->buffers.Find(name) ? GL_TRUE : GL_FALSE;
}

void BindBuffer(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<Buffer>* const binding = FindBinding(gl, target);
  if (binding == nullptr) return gl.Fail(GL_INVALID_ENUM);
  Names<Buffer>& buffers = gl.shared->buffers;
  if (name != 0 && !buffers.Find(name)) {
    if (!ReserveNames(gl, buffers, 1)) return;
    buffers[name] = std::make_shared<Buffer>();
    buffers[name]->name = name;
  }
  *binding = buffers.Find(name);
}

// Contents that the program leaves undefined are zeros.
void BufferData(Context& gl, GLenum target, GLsizeiptr size, Memory data, GLenum usage) {
  Buffer* const buffer = BoundBuffer(gl, target);
  if (buffer == nullptr) return;
  if (size < 0) return gl.Fail(GL_INVALID_VALUE);
  if (!IsBufferUsage(usage)) return gl.Fail(GL_INVALID_ENUM);
  if (!gl.Reserve(buffer->reservation, size)) return;
  buffer->data.Reset(size);
  buffer->usage = usage;
  buffer->access = GL_READ_WRITE;
  buffer->mapped = false;
  Fill(gl, *buffer, 0, size, data);
}

void BufferSubData(Context& gl, GLenum target, GLintptr offset, GLsizeiptr size, Memory data) {
  Buffer* const buffer = BufferWithRange(gl, target, offset, size);
  if (buffer != nullptr) Fill(gl, *buffer, offset, size, data);
}

void GetBufferSubData(Context& gl, GLenum target, GLintptr offset, GLsizeiptr size, Reply& data) {
  const Buffer* const buffer = BufferWithRange(gl, target, offset, size);
  const std::span<std::byte> out = data.Claim(buffer != nullptr ? size : 0);
  if (!out.empty()) std::copy_n(buffer->data.data() + offset, out.size(), out.begin());
}

void* MapBuffer(Context& gl, GLenum target, GLenum access) {
  if (access < GL_READ_ONLY || access > GL_READ_WRITE) return gl.Fail(GL_INVALID_ENUM, nullptr);
  Buffer* const buffer = BoundBuffer(gl, target);
  if (buffer == nullptr) return nullptr;
  if (buffer->mapped || buffer->data.size() == 0) return gl.Fail(GL_INVALID_OPERATION, nullptr);
  buffer->mapped = true;
  buffer->access = access;
  return buffer->data.data();
}

// A live program has written into the buffer itself. A player supplies what was written.
GLboolean UnmapBuffer(Context& gl, GLenum target) {
  Buffer* const buffer = BoundBuffer(gl, target);
  if (buffer == nullptr) return GL_FALSE;
  if (!buffer->mapped) return gl.Fail<GLboolean>(GL_INVALID_OPERATION, GL_FALSE);
  for (const Region& region : gl.client.regions) {
    if (buffer->Holds(region.address, region.memory.size())) {
      std::ranges::copy(region.memory, buffer->data.data() + region.address);
    } else {
      gl.LackMemory("a mapped buffer as large as what was written to it");
    }
  }
  buffer->mapped = false;
  buffer->access = GL_READ_WRITE;
  return GL_TRUE;
}

void GetBufferParameter(Context& gl, GLenum target, GLenum pname, Reply& reply) {
  const Buffer* const buffer = BoundBuffer(gl, target);
  if (buffer == nullptr) return;
  switch (pname) {
    case GL_BUFFER_SIZE: return reply.PutInteger(std::ssize(buffer->data));
    case GL_BUFFER_USAGE: return reply.PutEnum(buffer->usage);
    case GL_BUFFER_ACCESS: return reply.PutEnum(buffer->access);
    case GL_BUFFER_MAPPED: return reply.PutBoolean(buffer->mapped);
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

void GetBufferPointerv(Context& gl, GLenum target, GLenum pname, Reply& reply) {
  if (pname != GL_BUFFER_MAP_POINTER) return gl.Fail(GL_INVALID_ENUM);
  const Buffer* const buffer = BoundBuffer(gl, target);
  if (buffer == nullptr) return;
  reply.PutAddress(buffer->mapped ? reinterpret_cast<Address>(buffer->data.data()) : 0);
}

}  // namespace gltape::gl
