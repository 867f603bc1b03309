#include "replay/gl/pixels/components.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <type_traits>

#include "replay/gl/numbers.h"

namespace gltape::gl {
namespace {

template <typename T>
T Swapped(T value) {
  auto bytes = std::bit_cast<std::array<std::byte, sizeof(T)>>(value);
  std::reverse(bytes.begin(), bytes.end());
  return std::bit_cast<T>(bytes);
}

template <typename T>
T Load(const PixelLayout& layout, const std::byte* row, size_t element) {
  const T value = ReadAs<T>(row + element * sizeof(T));
  return layout.swap_bytes ? Swapped(value) : value;
}

template <typename T>
void Store(const PixelLayout& layout, std::byte* row, size_t element, T value) {
  if (layout.swap_bytes) value = Swapped(value);
  std::memcpy(row + element * sizeof(T), &value, sizeof(T));
}

// Calls `visit` with a zero of the C++ type of the format's elements.
template <typename Visitor>
void VisitElementType(const PixelFormat& format, Visitor visit) {
  if (format.type == GL_FLOAT) return visit(float{});
  if (format.type == GL_BYTE) return visit(int8_t{});
  if (format.type == GL_SHORT) return visit(int16_t{});
  if (format.type == GL_INT) return visit(int32_t{});
  if (format.element_size == 1) return visit(uint8_t{});
  if (format.element_size == 2) return visit(uint16_t{});
  visit(uint32_t{});
}

bool IsFraction(const PixelFormat& format, int component = 0) {
  return format.kind == PixelKind::kColor || format.kind == PixelKind::kDepth ||
         (format.kind == PixelKind::kDepthStencil && component == 0);
}

uint32_t MaskOf(PixelFormat::Field field) { return (1u << field.bits) - 1; }

std::byte BitMask(const PixelLayout& layout, size_t bit) {
  return layout.lsb_first ? std::byte{1} << bit % 8 : std::byte{0x80} >> bit % 8;
}

template <typename T>
void ReadPlain(const PixelLayout& layout, const std::byte* row, std::span<double> components) {
  const bool scales = std::is_integral_v<T> && IsFraction(layout.format);
  for (size_t i = 0; i < components.size(); ++i) {
    const double value = Load<T>(layout, row, i);
    components[i] = scales ? std::max(value / std::numeric_limits<T>::max(), -1.0) : value;
  }
}

template <typename T>
void WritePlain(const PixelLayout& layout, std::span<const double> components, std::byte* row) {
  constexpr T kMax = std::numeric_limits<T>::max();
  const bool scales = IsFraction(layout.format);
  for (size_t i = 0; i < components.size(); ++i) {
    if constexpr (std::is_integral_v<T>) {
      const auto value = raster::Round<int64_t>(scales ? components[i] * kMax : components[i]);
      Store(layout, row, i, static_cast<T>(value & kMax));
    } else {
      Store(layout, row, i, static_cast<T>(components[i]));
    }
  }
}

template <typename T>
void ReadPacked(const PixelLayout& layout, const std::byte* row, std::span<double> components) {
  const PixelFormat& format = layout.format;
  for (int c = 0; c < format.components; ++c) {
    const PixelFormat::Field field = format.fields[c];
    const double one = IsFraction(format, c) ? MaskOf(field) : 1;
    for (size_t x = 0, i = c; i < components.size(); ++x, i += format.components) {
      components[i] = (Load<T>(layout, row, x) >> field.shift & MaskOf(field)) / one;
    }
  }
}

template <typename T>
void WritePacked(const PixelLayout& layout, std::span<const double> components, std::byte* row) {
  const PixelFormat& format = layout.format;
  for (size_t x = 0, i = 0; i < components.size(); ++x) {
    uint32_t pixel = 0;
    for (int c = 0; c < format.components; ++c, ++i) {
      const PixelFormat::Field field = format.fields[c];
      const double one = IsFraction(format, c) ? MaskOf(field) : 1;
      pixel |= (raster::Round<uint32_t>(components[i] * one) & MaskOf(field)) << field.shift;
    }
    Store(layout, row, x, static_cast<T>(pixel));
  }
}

void ReadBits(const PixelLayout& layout, const std::byte* row, std::span<double> components) {
  size_t bit = layout.first_bit;
  for (double& component : components) {
    component = (row[bit / 8] & BitMask(layout, bit)) != std::byte{0} ? 1 : 0;
    ++bit;
  }
}

void WriteBits(const PixelLayout& layout, std::span<const double> components, std::byte* row) {
  size_t bit = layout.first_bit;
  for (const double component : components) {
    row[bit / 8] &= ~BitMask(layout, bit);
    if (raster::Round<uint32_t>(component) & 1) row[bit / 8] |= BitMask(layout, bit);
    ++bit;
  }
}

}  // namespace

void ReadComponents(const PixelLayout& layout, const std::byte* row, std::span<double> components) {
  if (layout.format.is_bitmap()) return ReadBits(layout, row, components);
  VisitElementType(layout.format, [&]<typename T>(T) {
    if constexpr (std::is_unsigned_v<T>) {
      if (layout.format.is_packed()) return ReadPacked<T>(layout, row, components);
    }
    ReadPlain<T>(layout, row, components);
  });
}

void WriteComponents(const PixelLayout& layout, std::span<const double> components,
                     std::byte* row) {
  if (layout.format.is_bitmap()) return WriteBits(layout, components, row);
  VisitElementType(layout.format, [&]<typename T>(T) {
    if constexpr (std::is_unsigned_v<T>) {
      if (layout.format.is_packed()) return WritePacked<T>(layout, components, row);
    }
    WritePlain<T>(layout, components, row);
  });
}

}  // namespace gltape::gl
