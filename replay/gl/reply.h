// Where a query puts its answer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "replay/gl/arguments.h"

namespace gltape::gl {

// What a value means, which decides how it converts and how it prints.
enum class Kind : uint8_t {
  kInteger,
  kBoolean,
  kEnum,
  kMask,  // As a signed integer, it keeps its bits.
  kFloat,
  kColor,  // Also a normal or a depth: as an integer, [-1, 1] spans the whole range.
  kAddress,
  kBytes
};

// Converts values to the caller's type (section 6.1.2) and appends them to its array. Values
// beyond the capacity are counted but not stored.
class Reply {
 public:
  // `capacity` counts values of T, or bytes for void. A pointer is an Address or a void*.
  template <typename T>
  Reply(T* data, size_t capacity) : Reply(data, capacity, reinterpret_cast<Address>(data)) {}
  // `address` is the pointer as the program gave it, which may be an offset into a buffer.
  template <typename T>
  Reply(T* data, size_t capacity, Address address)
      : data_(data),
        capacity_(data != nullptr ? capacity : 0),
        address_(address),
        type_(TypeOf<T>()) {}

  void Put(Kind kind, double value);
  void PutInteger(int64_t value) { Put(Kind::kInteger, static_cast<double>(value)); }
  void PutBoolean(bool value) { Put(Kind::kBoolean, value ? 1 : 0); }
  void PutEnum(GLenum value) { Put(Kind::kEnum, value); }
  void PutFloat(double value) { Put(Kind::kFloat, value); }
  void PutVector(Vec4 value, int count = 4);
  void PutColor(Vec4 value);
  void PutAddress(Address value);

  // For an answer that its handler lays out itself, such as an image: the first `size` bytes of
  // the array, which count as written. Empty if the array is shorter.
  std::span<std::byte> Claim(size_t size);

  Address address() const { return address_; }
  // How many values the answer has, in the caller's type; 0 after an error.
  size_t count() const { return count_; }
  Kind kind() const { return kind_; }

 private:
  enum class Type : uint8_t { kByte, kUshort, kInt, kUint, kFloat, kDouble, kAddress };

  template <typename T>
  static constexpr Type TypeOf() {
    if (std::is_same_v<T, GLushort>) return Type::kUshort;
    if (std::is_same_v<T, GLint>) return Type::kInt;
    if (std::is_same_v<T, GLuint>) return Type::kUint;
    if (std::is_same_v<T, GLfloat>) return Type::kFloat;
    if (std::is_same_v<T, GLdouble>) return Type::kDouble;
    if (std::is_same_v<T, Address> || std::is_pointer_v<T>) return Type::kAddress;
    return Type::kByte;
  }
  template <typename T>
  void Store(T value);

  void* data_;
  size_t capacity_;
  size_t count_ = 0;
  Address address_;
  Type type_;
  Kind kind_ = Kind::kInteger;
};

}  // namespace gltape::gl
