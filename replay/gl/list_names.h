// The array that glCallLists takes: section 5.4.
#pragma once

#include <cstddef>

#include "replay/gl/numbers.h"

namespace gltape::gl {

// 0 for a type that it does not take.
inline int SizeOfListName(GLenum type) {
  if (type >= GL_2_BYTES && type <= GL_4_BYTES) return static_cast<int>(type - GL_2_BYTES) + 2;
  return type == GL_DOUBLE ? 0 : SizeOfType(type);
}

inline GLuint ReadListName(const std::byte* data, GLenum type) {
  if (type < GL_2_BYTES) {
    const double value = ReadNumber(data, type);
    return static_cast<GLuint>(raster::Truncate<int64_t>(value));
  }
  GLuint name = 0;
  for (int i = 0; i < SizeOfListName(type); ++i)
    name = name << 8 | std::to_integer<GLuint>(data[i]);
  return name;
}

}  // namespace gltape::gl
