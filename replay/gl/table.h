// Looking up GL constants in small constant tables.
#pragma once

#include <GL/gl.h>

#include <cstddef>
#include <optional>

namespace gltape::gl {

// The row whose `name` member is `name`, or null.
template <typename Row, size_t N>
constexpr const Row* FindRow(const Row (&rows)[N], GLenum name) {
  for (const Row& row : rows) {
    if (row.name == name) return &row;
  }
  return nullptr;
}

// Where `name` stands in a list that has the order of the enumeration T.
template <typename T, size_t N>
constexpr std::optional<T> PlaceIn(const GLenum (&names)[N], GLenum name) {
  for (size_t i = 0; i < N; ++i) {
    if (names[i] == name) return static_cast<T>(i);
  }
  return std::nullopt;
}

}  // namespace gltape::gl
