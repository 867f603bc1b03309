// Short ways to put pixels into a context and get them out again.
#pragma once

#include <span>
#include <vector>

#include "tests/gl/fixture.h"

namespace gltape::gl {

using Words = std::vector<uint32_t>;
using Ubytes = std::vector<GLubyte>;

inline constexpr uint32_t kRedWord = Rgba(255, 0, 0), kGreenWord = Rgba(0, 255, 0);
inline constexpr uint32_t kBlueWord = Rgba(0, 0, 255), kWhiteWord = Rgba(255, 255, 255);

// As from a tape: not a byte more may be read.
template <typename T>
Memory Exactly(const std::vector<T>& values) {
  return Memory::Recorded(0, std::as_bytes(std::span(values)));
}

class PixelSideTest : public GlTest {
 protected:
  using GlTest::GlTest;

  // A bound and enabled 2D texture with no filtering and no image.
  void UseTexture(GLuint name, GLenum target = GL_TEXTURE_2D) {
    api::BindTexture(gl, target, name);
    api::TexParameteri(gl, target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    api::TexParameteri(gl, target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    api::Enable(gl, target);
  }
  void Upload(int width, int height, const Words& texels, GLint format = GL_RGBA, int level = 0) {
    api::TexImage2D(gl, GL_TEXTURE_2D, level, format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                    Exactly(texels));
  }
  Words Texels(int level = 0) {
    return Ask<uint32_t>(api::GetTexImage, GL_TEXTURE_2D, level, GL_RGBA, GL_UNSIGNED_BYTE);
  }
  GLint LevelParameter(GLenum pname, int level = 0, GLenum target = GL_TEXTURE_2D) {
    return Ask<GLint>(api::GetTexLevelParameteriv, target, level, pname).at(0);
  }
  // The first `count` pixels of the bottom row.
  template <typename T = uint32_t>
  std::vector<T> ReadRow(int count, GLenum format = GL_RGBA, GLenum type = GL_UNSIGNED_BYTE) {
    return Ask<T>(api::ReadPixels, 0, 0, count, 1, format, type);
  }
  template <typename T>
  void DrawRow(const std::vector<T>& pixels, GLenum format = GL_RGBA,
               GLenum type = GL_UNSIGNED_BYTE) {
    api::DrawPixels(gl, static_cast<int>(pixels.size()), 1, format, type, Exactly(pixels));
  }
  void ClearTo(float red, float green, float blue, float alpha = 1) {
    api::ClearColor(gl, red, green, blue, alpha);
    api::Clear(gl, GL_COLOR_BUFFER_BIT);
  }
};

// Within one level in each channel, since 8-bit arithmetic may round either way.
MATCHER_P(IsAbout, word, "") {
  for (int shift = 0; shift < 32; shift += 8) {
    if (std::abs(static_cast<int>(arg >> shift & 255) - static_cast<int>(word >> shift & 255)) >
        1) {
      return false;
    }
  }
  return true;
}

}  // namespace gltape::gl
