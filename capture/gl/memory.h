// What a call's pointers lead to. Those that depend on GL state need a QueryScope.
#pragma once

#include <GL/gl.h>

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "common/calls/image_layout.h"
#include "common/tape/wire.h"
#include "proto/counts.h"

namespace gltape::capture {

inline constexpr uintptr_t kSmallestPage = 4096;

bool IsReadable(const void* data, size_t size);

// `count` values, or none where the driver may not have looked either and so did not crash.
template <typename T>
size_t IfReadable(const T* values, int64_t count) {
  const size_t size = sizeof(std::conditional_t<std::is_void_v<T>, char, T>);
  return count > 0 && IsReadable(values, count * size) ? count : 0;
}

// glMaterial is legal between glBegin and glEnd, where we cannot ask whether the driver took it.
template <typename T>
size_t MaterialCount(GLenum face, GLenum pname, const T* values) {
  const int count = counts::Material(pname);
  return counts::Face(face) != 0 ? count : IfReadable(values, count);
}

inline wire::Memory Text(const GLubyte* text) {
  return {text, text == nullptr ? 0 : std::strlen(reinterpret_cast<const char*>(text))};
}

// The text of a debug group, marker or label. A driver that lacks the call has not looked at it.
wire::Memory Annotation(const void* text, GLsizei length, bool is_terminated);

enum class Transfer { kUnpack, kPack };

// `count`, or 0 if the pointer is an offset into a pixel buffer.
size_t PixelValues(Transfer transfer, const void* values, int64_t count);

// From the pointer to the image's last byte, with zeros for what the pixel store skips. The bytes
// last until the thread's next call. `target` is 0 for an image that is no texture's.
wire::Memory Image(Transfer transfer, GLenum target, const ImageDescription& shape,
                   const void* pixels);

wire::Memory CompressedImage(GLenum target, GLsizei size, const void* data);

// What the query of that name wrote.
wire::Memory TexImageAnswer(GLenum target, GLint level, GLenum format, GLenum type,
                            const void* pixels);
size_t CompressedTexImageSize(GLenum target, GLint level, const void* data);
size_t PixelMapCount(GLenum map, const void* values);
size_t MapAnswerCount(GLenum target, GLenum query);
size_t StateCount(GLenum pname);

// Before glUnmapBuffer: a copy of what the program could write.
wire::Regions MappedBuffer(GLenum target);

// Made before glRenderMode, to find the records that the driver has written when it returns.
class RenderModeRecords {
 public:
  RenderModeRecords();
  wire::Regions Written(GLint result);

 private:
  GLenum mode_;
  Region region_;
};

}  // namespace gltape::capture
