#include "replay/gl/reply.h"

#include <array>
#include <cstring>
#include <limits>

namespace gltape::gl {
namespace {

template <typename Int>
Int ToInteger(Kind kind, double value) {
  using Limits = std::numeric_limits<Int>;
  if (kind == Kind::kMask) return static_cast<Int>(raster::Truncate<int64_t>(value));
  if (kind != Kind::kColor) return raster::Round<Int>(value);
  // The inverse of table 2.9. For signed integers it rounds towards zero, so that 0 stays 0.
  if constexpr (Limits::is_signed) {
    return raster::Truncate<Int>((Limits::max() + 0.5) * value - 0.5);
  }
  return raster::Round<Int>(value * Limits::max());
}

}  // namespace

template <typename T>
void Reply::Store(T value) {
  if (count_ < capacity_) std::memcpy(static_cast<T*>(data_) + count_, &value, sizeof value);
  ++count_;
}

void Reply::Put(Kind kind, double value) {
  kind_ = kind;
  switch (type_) {
    case Type::kByte: return Store<GLboolean>(value != 0 ? GL_TRUE : GL_FALSE);
    case Type::kUshort: return Store(ToInteger<GLushort>(kind, value));
    case Type::kInt: return Store(ToInteger<GLint>(kind, value));
    case Type::kUint: return Store(ToInteger<GLuint>(kind, value));
    case Type::kFloat: return Store(static_cast<GLfloat>(value));
    case Type::kDouble: return Store(value);
    case Type::kAddress: return Store(raster::Truncate<Address>(value));
  }
}

void Reply::PutVector(Vec4 value, int count) {
  for (int i = 0; i < count; ++i) Put(Kind::kFloat, value[i]);
}

void Reply::PutColor(Vec4 value) {
  for (int i = 0; i < 4; ++i) Put(Kind::kColor, value[i]);
}

void Reply::PutAddress(Address value) {
  if (type_ != Type::kAddress) return Put(Kind::kAddress, static_cast<double>(value));
  kind_ = Kind::kAddress;
  Store(value);
}

std::span<std::byte> Reply::Claim(size_t size) {
  constexpr std::array<size_t, 7> kSizes = {1, 2, 4, 4, 4, 8, 8};
  const size_t each = kSizes[static_cast<int>(type_)];
  kind_ = Kind::kBytes;
  count_ = (size + each - 1) / each;
  if (count_ > capacity_) return {};
  return {static_cast<std::byte*>(data_), size};
}

}  // namespace gltape::gl
