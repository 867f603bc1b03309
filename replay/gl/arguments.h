// The forms in which arguments reach a handler, so that one serves a whole family of calls.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>

#include "replay/raster/linear.h"
#include "replay/raster/portable_math.h"
#include "replay/raster/vertex_arrays.h"

namespace gltape::gl {

class Context;

using raster::Mat4;
using raster::Transpose;
using raster::Vec4;
using Bytes = std::span<const std::byte>;

// A pointer in the program, or an offset into a buffer object.
using Address = uint64_t;

// The size of whatever a live program points to.
inline constexpr size_t kUnbounded = std::numeric_limits<size_t>::max();

// An input whose length only its handler can work out.
struct Memory {
  static Memory Live(const void* pointer) {
    return {reinterpret_cast<Address>(pointer), static_cast<const std::byte*>(pointer),
            pointer != nullptr ? kUnbounded : 0};
  }
  static Memory Recorded(Address address, Bytes bytes) {
    return {address, bytes.data(), bytes.size()};
  }

  bool is_null() const { return address == 0 && data == nullptr; }

  Address address = 0;  // As the program gave it.
  const std::byte* data = nullptr;
  size_t size = 0;  // How much of `data` may be read.
};

template <typename T>
inline constexpr GLenum kTypeOf = GL_NONE;
template <>
inline constexpr GLenum kTypeOf<GLushort> = GL_UNSIGNED_SHORT;
template <>
inline constexpr GLenum kTypeOf<GLuint> = GL_UNSIGNED_INT;
template <>
inline constexpr GLenum kTypeOf<GLint> = GL_INT;
template <>
inline constexpr GLenum kTypeOf<GLfloat> = GL_FLOAT;
template <>
inline constexpr GLenum kTypeOf<GLdouble> = GL_DOUBLE;

using raster::Normalize;

// Coordinates that are left out are those of (0, 0, 0, 1).
template <typename T>
constexpr Vec4 Point(T x, T y = 0, T z = 0, T w = 1) {
  return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z),
          static_cast<float>(w)};
}

template <typename T>
constexpr Vec4 Normalized(T x, T y, T z, T w) {
  return {Normalize(x), Normalize(y), Normalize(z), Normalize(w)};
}
template <typename T>
constexpr Vec4 Normalized(T x, T y, T z) {
  return {Normalize(x), Normalize(y), Normalize(z), 1};
}

// Sixteen values, a column at a time.
template <typename... T>
constexpr Mat4 Matrix(T... values) {
  return std::bit_cast<Mat4>(std::array{static_cast<float>(values)...});
}

// The value of a parameter, from the scalar or vector form of a call in any type. Values that the
// call did not give are 0.
class Values {
 public:
  template <typename T>
  explicit Values(T value)
      : values_{static_cast<double>(value)}, type_(kTypeOf<T>), scalar_(true) {}
  template <typename T>
  explicit Values(std::span<const T> values) : type_(kTypeOf<T>) {
    std::copy_n(values.begin(), std::min(values.size(), values_.size()), values_.begin());
  }

  // Whether it came from the scalar form, which must refuse a name that takes several values.
  bool is_scalar() const { return scalar_; }
  GLenum type() const { return type_; }

  float AsFloat() const { return static_cast<float>(values_[0]); }
  GLint AsInt() const { return raster::Round(values_[0]); }
  GLenum AsEnum() const { return static_cast<GLenum>(raster::Truncate(values_[0])); }
  bool AsBool() const { return values_[0] != 0; }
  Vec4 AsVector() const { return Point(values_[0], values_[1], values_[2], values_[3]); }
  Vec4 AsColor() const {
    if (type_ != GL_INT) return AsVector();
    const auto at = [this](int i) { return static_cast<GLint>(values_[i]); };
    return Normalized(at(0), at(1), at(2), at(3));
  }

 private:
  std::array<double, 4> values_{};
  GLenum type_;
  bool scalar_ = false;
};

}  // namespace gltape::gl
