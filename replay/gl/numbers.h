// Numbers in the program's memory, whose type a GL constant names.
#pragma once

#include <cstddef>
#include <cstring>

#include "replay/gl/arguments.h"

namespace gltape::gl {

// Calls `function` with a 0 of the type, if that is one of GL_BYTE to GL_FLOAT or GL_DOUBLE.
template <typename Function>
void WithType(GLenum type, Function function) {
  switch (type) {
    case GL_BYTE: return function(GLbyte{});
    case GL_UNSIGNED_BYTE: return function(GLubyte{});
    case GL_SHORT: return function(GLshort{});
    case GL_UNSIGNED_SHORT: return function(GLushort{});
    case GL_INT: return function(GLint{});
    case GL_UNSIGNED_INT: return function(GLuint{});
    case GL_FLOAT: return function(GLfloat{});
    case GL_DOUBLE: return function(GLdouble{});
    default: return;
  }
}

// 0 for any other type.
inline int SizeOfType(GLenum type) {
  int size = 0;
  WithType(type, [&](auto zero) { size = sizeof zero; });
  return size;
}

// The memory need not be aligned.
template <typename T>
T ReadAs(const std::byte* data) {
  T value;
  std::memcpy(&value, data, sizeof value);
  return value;
}

inline double ReadNumber(const std::byte* data, GLenum type) {
  double value = 0;
  WithType(type, [&](auto zero) { value = ReadAs<decltype(zero)>(data); });
  return value;
}

}  // namespace gltape::gl
