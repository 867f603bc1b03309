// The formats and types of pixels in a program's memory. OpenGL 1.5, tables 3.5 to 3.12.
#pragma once

#include <GL/gl.h>

#include <array>
#include <cstdint>

namespace gltape::gl {

enum class PixelKind : uint8_t { kColor, kIndex, kStencil, kDepth, kDepthStencil };

constexpr bool IsColorOrIndex(PixelKind kind) {
  return kind == PixelKind::kColor || kind == PixelKind::kIndex;
}

// What a component of a colour means. The first four are also places in a Vec4 and in a word.
enum Channel : uint8_t { kRed, kGreen, kBlue, kAlpha, kLuminance };

struct PixelFormat {
  // Where a component lies in a packed type.
  struct Field {
    uint8_t shift = 0, bits = 0;
  };

  bool is_bitmap() const { return type == GL_BITMAP; }
  bool is_packed() const { return fields[0].bits != 0; }
  int pixel_size() const { return is_packed() ? element_size : element_size * components; }

  GLenum error = GL_NO_ERROR;  // With any other, the rest means nothing.
  GLenum name = GL_NONE, type = GL_NONE;
  PixelKind kind = PixelKind::kColor;
  int components = 0;
  std::array<Channel, 4> channels{};
  int element_size = 1;  // In bytes.
  std::array<Field, 4> fields{};
};

PixelFormat ParsePixelFormat(GLenum format, GLenum type);

}  // namespace gltape::gl
