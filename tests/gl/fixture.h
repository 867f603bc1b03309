// A live context on a small window, and short ways to ask it questions.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "replay/gl/api.h"
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/drawable.h"

namespace gltape::gl {

using Floats = std::vector<GLfloat>;
using Ints = std::vector<GLint>;

// A pixel as its word: red is the low byte.
constexpr uint32_t Rgba(uint32_t r, uint32_t g, uint32_t b, uint32_t a = 255) {
  return r | g << 8 | b << 16 | a << 24;
}

template <typename T>
Address AddressOf(const std::vector<T>& values) {
  return reinterpret_cast<Address>(values.data());
}

struct TestOptions {
  DrawableConfig config = {};
  raster::DeviceOptions device = {.threads = 1};
  Limits limits = {};
};

// Its projection starts as the identity. Its window starts black.
class TestContext {
 public:
  static constexpr int kSize = 16;  // Of each side of the window.

  explicit TestContext(const TestOptions& options = {});

  GLenum Error() { return api::GetError(gl); }
  // What an entry that ends in a Reply answers, as in Ask<GLfloat>(api::GetLightfv, light, pname).
  template <typename T, typename Entry, typename... Arguments>
  std::vector<T> Ask(Entry entry, Arguments... arguments) {
    std::vector<T> values(4096);
    Reply reply(values.data(), values.size());
    entry(gl, arguments..., reply);
    values.resize(reply.count());
    return values;
  }
  Floats GetFloats(GLenum pname) { return Ask<GLfloat>(api::GetFloatv, pname); }
  Ints GetInts(GLenum pname) { return Ask<GLint>(api::GetIntegerv, pname); }
  // The names of all that the reference reported it could not do.
  std::vector<std::string> Shortfalls() const;

  // The vertices, at x and y, between one glBegin and glEnd.
  void Draw(GLenum mode, const Floats& xy);
  // A counter-clockwise quad over the whole viewport.
  void Fill() { Draw(GL_QUADS, {-1, -1, 1, -1, 1, 1, -1, 1}); }
  // The records of what `draw` draws in feedback mode.
  Floats FeedBack(GLenum type, const std::function<void()>& draw);
  // Makes x and y count pixels.
  void UseWindowCoordinates();

  // The buffer that the window draws on at first, bottom row first.
  std::vector<uint32_t> Pixels();
  uint32_t Pixel(int x = kSize / 2, int y = kSize / 2) { return Pixels()[y * kSize + x]; }

  System system;
  Context gl{system};
  std::shared_ptr<Drawable> window;
};

class GlTest : public ::testing::Test, public TestContext {
 protected:
  explicit GlTest(const TestOptions& options = {}) : TestContext(options) {}
  // A test takes every error that it expects.
  void TearDown() override { EXPECT_EQ(gl.error, GL_NO_ERROR); }
};

}  // namespace gltape::gl
