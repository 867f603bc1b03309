#include "replay/gl/geometry/array_reader.h"

#include "replay/gl/context.h"
#include "replay/gl/numbers.h"

namespace gltape::gl {
namespace {

template <typename T, int kSize>
void ConvertElements(const std::byte* data, uint64_t stride, bool normalized, std::span<Vec4> out) {
  for (size_t i = 0; i < out.size(); ++i) {
    const auto at = [&](int component, float absent) {
      if (component >= kSize) return absent;
      const T value = ReadAs<T>(data + i * stride + component * sizeof(T));
      return normalized ? Normalize(value) : static_cast<float>(value);
    };
    out[i] = {at(0, 0), at(1, 0), at(2, 0), at(3, 1)};
  }
}

}  // namespace

const std::byte* FindBytes(const Context& gl, const Buffer* buffer, Address address,
                           uint64_t size) {
  if (buffer == nullptr) return gl.client.Find(address, size);
  return buffer->Holds(address, size) ? buffer->data.data() + address : nullptr;
}

ArrayReader::ArrayReader(const Context& gl, int attribute)
    : gl_(gl),
      array_(gl.arrays.arrays[attribute]),
      normalized_(attribute == raster::kNormal || attribute == raster::kColor ||
                  attribute == raster::kSecondaryColor),
      element_size_(static_cast<uint64_t>(array_.size) * SizeOfType(array_.type)),
      stride_(array_.stride != 0 ? array_.stride : element_size_) {}

const std::byte* ArrayReader::Find(uint32_t first, uint32_t last) const {
  if (!array_.buffer && array_.pointer == 0) return nullptr;
  return FindBytes(gl_, array_.buffer.get(), array_.pointer + first * stride_,
                   (last - first) * stride_ + element_size_);
}

bool ArrayReader::Read(uint32_t first, std::span<Vec4> out) const {
  const std::byte* const data = Find(first, first + (out.size() - 1));
  if (data == nullptr) return false;
  WithType(array_.type, [&]<typename T>(T /*zero*/) {
    switch (array_.size) {
      case 1: return ConvertElements<T, 1>(data, stride_, normalized_, out);
      case 2: return ConvertElements<T, 2>(data, stride_, normalized_, out);
      case 3: return ConvertElements<T, 3>(data, stride_, normalized_, out);
      default: return ConvertElements<T, 4>(data, stride_, normalized_, out);
    }
  });
  return true;
}

}  // namespace gltape::gl
