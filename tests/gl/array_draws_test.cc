// The device reads arrays where they lie, and takes a huge draw in pieces. With its shortcuts off
// it does neither, and the pixels must be the same.
#include <cmath>
#include <cstring>
#include <random>
#include <set>

#include "replay/gl/geometry/array_expansion.h"
#include "replay/gl/numbers.h"
#include "replay/raster/geometry/pieces.h"
#include "tests/gl/fixture.h"

namespace gltape::gl {
namespace {

using Drawing = std::function<void(Context&)>;

std::vector<uint32_t> PixelsOf(const Drawing& drawing, const raster::DeviceOptions& device) {
  TestContext context({.device = device});
  drawing(context.gl);
  EXPECT_EQ(context.Error(), GL_NO_ERROR);
  return context.Pixels();
}

void ExpectSameWithShortcuts(const Drawing& drawing) {
  const std::vector<uint32_t> expected = PixelsOf(drawing, {.threads = 1, .shortcuts = false});
  EXPECT_GT(std::set(expected.begin(), expected.end()).size(), 1u);
  EXPECT_EQ(PixelsOf(drawing, {.threads = 3}), expected);
}

template <typename T>
void FillBuffer(Context& gl, GLenum target, GLuint name, const std::vector<T>& values) {
  api::BindBuffer(gl, target, name);
  api::BufferData(gl, target, values.size() * sizeof(T), Memory::Live(values.data()),
                  GL_STATIC_DRAW);
}

// Positions from 0 to 16 and any colours, in random types, unaligned.
void DrawRandomArrays(Context& gl, int seed) {
  std::mt19937 random(seed);
  const auto any = [&]<typename T>(std::initializer_list<T> choices) {
    return choices.begin()[random() % choices.size()];
  };
  constexpr int kElements = 250;
  std::array<std::vector<std::byte>, 3> memory;
  const auto make = [&](int which, GLenum type, int size, GLsizei stride) -> Address {
    std::vector<std::byte>& bytes = memory[which];
    const size_t step = stride != 0 ? stride : size * SizeOfType(type);
    bytes.resize(1 + kElements * step);
    WithType(type, [&]<typename T>(T /*zero*/) {
      for (int i = 0; i < kElements * size; ++i) {
        T value = static_cast<T>(random());
        if (std::is_floating_point_v<T>) value = static_cast<T>(random() % 100 / 99.0);
        if (which == 0) value = static_cast<T>(i % size < 2 ? random() % 17 : i % size - 2);
        std::memcpy(&bytes[1 + i / size * step + i % size * sizeof value], &value, sizeof value);
      }
    });
    const bool in_buffer = random() % 2 == 0;
    if (in_buffer) FillBuffer(gl, GL_ARRAY_BUFFER, 1 + which, bytes);
    if (!in_buffer) api::BindBuffer(gl, GL_ARRAY_BUFFER, 0);
    return in_buffer ? 1 : AddressOf(bytes) + 1;
  };
  api::Ortho(gl, 0, 16, 0, 16, -1, 1);
  GLenum type = any({GL_SHORT, GL_INT, GL_FLOAT, GL_DOUBLE});
  GLint size = any({2, 3, 4});
  GLsizei stride = any({0, 32, 45});
  api::VertexPointer(gl, size, type, stride, make(0, type, size, stride));
  api::EnableClientState(gl, GL_VERTEX_ARRAY);
  type = any({GL_BYTE, GL_UNSIGNED_BYTE, GL_SHORT, GL_UNSIGNED_SHORT, GL_INT, GL_UNSIGNED_INT,
              GL_FLOAT, GL_DOUBLE});
  size = any({3, 4});
  stride = any({0, 32, 45});
  api::ColorPointer(gl, size, type, stride, make(1, type, size, stride));
  api::EnableClientState(gl, GL_COLOR_ARRAY);
  if (random() % 3 == 0) {
    const Address flags = make(2, GL_UNSIGNED_BYTE, 1, 0);
    for (std::byte& flag : memory[2]) flag &= std::byte{1};
    api::EdgeFlagPointer(gl, 0, flags);
    api::EnableClientState(gl, GL_EDGE_FLAG_ARRAY);
    api::PolygonMode(gl, GL_FRONT_AND_BACK, GL_LINE);
  }

  const GLenum mode = seed % (GL_POLYGON + 1);
  const GLsizei count = any({25, 200});
  if (random() % 3 == 0) return api::DrawArrays(gl, mode, 7, count);
  type = any({GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT});
  std::vector<std::byte> indices(static_cast<size_t>(count) * SizeOfType(type));
  for (size_t i = 0; i < indices.size(); i += SizeOfType(type)) {
    indices[i] = static_cast<std::byte>(3 + random() % (kElements - 3));
  }
  if (random() % 2 == 0) return api::DrawElements(gl, mode, count, type, AddressOf(indices));
  FillBuffer(gl, GL_ELEMENT_ARRAY_BUFFER, 9, indices);
  api::DrawElements(gl, mode, count, type, 0);
}

TEST(ArrayDraws, EveryTypeStrideAndPlaceOfMemoryIsReadAsItWouldBeExpanded) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    ExpectSameWithShortcuts([seed](Context& gl) { DrawRandomArrays(gl, seed); });
  }
}

// With one thread, no draw is done before its pixels are asked for.
class WaitingDrawTest : public GlTest {
 protected:
  WaitingDrawTest() {
    UseWindowCoordinates();
    api::EnableClientState(gl, GL_VERTEX_ARRAY);
  }

  // The columns of the bottom row that have been drawn on.
  Ints Columns() {
    Ints columns;
    for (int x = 0; x < kSize; ++x) {
      if ((Pixel(x, 0) & 0xffffff) != 0) columns.push_back(x);
    }
    return columns;
  }
};

TEST_F(WaitingDrawTest, KeepsWhatTheProgramsMemoryHeld) {
  Floats positions = {1.5, 0.5, 2.5, 0.5};
  std::vector<GLubyte> index = {1};
  api::VertexPointer(gl, 2, GL_FLOAT, 0, AddressOf(positions));
  api::DrawElements(gl, GL_POINTS, 1, GL_UNSIGNED_BYTE, AddressOf(index));
  index[0] = 0;
  positions[0] = positions[2] = 9.5;
  EXPECT_THAT(Columns(), ::testing::ElementsAre(2));
}

TEST_F(WaitingDrawTest, KeepsWhatItsBufferHeld) {
  const auto draw_from_new_buffer = [&](GLuint name, float x) {
    FillBuffer(gl, GL_ARRAY_BUFFER, name, Floats{x, 0.5});
    api::VertexPointer(gl, 2, GL_FLOAT, 0, 0);
    api::DrawArrays(gl, GL_POINTS, 0, 1);
  };
  draw_from_new_buffer(1, 0.5);
  draw_from_new_buffer(1, 1.5);
  for (const float x : {2.5f, 3.5f}) {
    api::BufferSubData(gl, GL_ARRAY_BUFFER, 0, sizeof x, Memory::Live(&x));
    api::DrawArrays(gl, GL_POINTS, 0, 1);
  }
  draw_from_new_buffer(2, 4.5);
  *static_cast<float*>(api::MapBuffer(gl, GL_ARRAY_BUFFER, GL_WRITE_ONLY)) = 15.5;
  api::UnmapBuffer(gl, GL_ARRAY_BUFFER);
  draw_from_new_buffer(3, 5.5);
  api::DeleteBuffers(gl, 1, std::vector<GLuint>{3});
  EXPECT_THAT(Columns(), ::testing::ElementsAre(0, 1, 2, 3, 4, 5));
}

TEST_F(WaitingDrawTest, AWriteCopiesTheWholeBufferOnlyOnce) {
  const Floats point = {0.5, 0.5};
  FillBuffer(gl, GL_ARRAY_BUFFER, 1, point);
  api::VertexPointer(gl, 2, GL_FLOAT, 0, 0);
  const Buffer& buffer = *gl.buffers.array;
  int copies = 0;
  for (int i = 0; i < 5; ++i) {
    api::DrawArrays(gl, GL_POINTS, 0, 1);
    const std::byte* const before = buffer.data.data();
    api::BufferSubData(gl, GL_ARRAY_BUFFER, 0, 4, Memory::Live(point.data()));
    copies += buffer.data.data() != before ? 1 : 0;
  }
  EXPECT_EQ(copies, 1);
}

TEST_F(WaitingDrawTest, CanBeReadAgainAsAMesh) {
  const Floats positions = {1, 2, 3, 4, 5, 6};
  api::VertexPointer(gl, 2, GL_FLOAT, 0, AddressOf(positions));
  api::DrawArrays(gl, GL_LINES, 1, 2);
  EXPECT_THAT(ExpandLastDraw(gl, gl.client).streams[raster::kPosition],
              ::testing::ElementsAre(Point(3, 4), Point(5, 6)));
  EXPECT_EQ(ExpandLastDraw(gl, Client()).vertex_count(), 0u);
}

// Vertices of random colours, each near the one before. XOR makes every fragment count.
class HugeDrawTest : public ::testing::Test {
 protected:
  struct Element {
    uint32_t color;
    float x, y;
  };
  static constexpr GLsizei kPrimitives = raster::DrawSplitter::kMostWhole + 1000;

  static std::vector<Element>& Elements() {
    static std::vector<Element> elements = [] {
      std::mt19937 random(1);
      std::vector<Element> made(size_t{3} * kPrimitives);
      float x = 0, y = 0;
      for (Element& element : made) {
        x = std::clamp(x + static_cast<float>(random() % 101) / 250 - 0.2f, -0.99f, 0.99f);
        y = std::clamp(y + static_cast<float>(random() % 101) / 250 - 0.2f, -0.99f, 0.99f);
        element = {static_cast<uint32_t>(random()), x, y};
      }
      return made;
    }();
    return elements;
  }

  static void Prepare(Context& gl) {
    api::InterleavedArrays(gl, GL_C4UB_V2F, 0, AddressOf(Elements()));
    api::Enable(gl, GL_COLOR_LOGIC_OP);
    api::LogicOp(gl, GL_XOR);
    api::Enable(gl, GL_LINE_STIPPLE);
    api::LineStipple(gl, 3, 0x3a5d);
  }
};

TEST_F(HugeDrawTest, EachModeDrawsInPiecesWhatItWouldDrawWhole) {
  for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; ++mode) {
    SCOPED_TRACE(mode);
    const int each = mode == GL_TRIANGLES ? 3 : mode == GL_LINES || mode == GL_QUADS ? 2 : 1;
    ExpectSameWithShortcuts([&](Context& gl) {
      Prepare(gl);
      if (mode == GL_POLYGON) api::PolygonMode(gl, GL_FRONT_AND_BACK, GL_LINE);
      api::DrawArrays(gl, mode, 0, each * kPrimitives);
    });
  }
}

TEST_F(HugeDrawTest, IndicesMayJumpAbout) {
  std::vector<GLuint> indices(kPrimitives);
  for (GLuint i = 0; i < indices.size(); ++i) indices[i] = i % 7 == 0 ? i * 7919 % 300'000 : i / 2;
  ExpectSameWithShortcuts([&](Context& gl) {
    Prepare(gl);
    FillBuffer(gl, GL_ARRAY_BUFFER, 1, Elements());
    api::InterleavedArrays(gl, GL_C4UB_V2F, 0, 0);
    api::DrawElements(gl, GL_TRIANGLE_STRIP, kPrimitives, GL_UNSIGNED_INT, AddressOf(indices));
  });
}

TEST_F(HugeDrawTest, OneVertexOutOfViewTurnsTheDiagonalsOfAllItsQuads) {
  for (const float last_x : {0.0f, 2.0f}) {
    ExpectSameWithShortcuts([&](Context& gl) {
      Prepare(gl);
      // The odd triangle merges with the quads, and puts the cuts in the middle of some.
      for (const auto& [mode, count] :
           {std::pair{GL_TRIANGLES, 3}, {GL_QUADS, 40}, {GL_QUADS, 2 * kPrimitives}}) {
        api::Begin(gl, mode);
        for (int i = 0; i < count - 1; ++i) api::ArrayElement(gl, i);
        api::Vertex2f(gl, last_x, 0);
        api::End(gl);
      }
    });
  }
  ExpectSameWithShortcuts([&](Context& gl) {
    Prepare(gl);
    std::vector<Element> elements = Elements();
    elements[2 * kPrimitives - 1].x = 2;
    api::InterleavedArrays(gl, GL_C4UB_V2F, 0, AddressOf(elements));
    api::DrawArrays(gl, GL_QUADS, 0, 2 * kPrimitives);
  });
}

TEST_F(HugeDrawTest, ADrawFromABufferTakesNoMoreOfTheBudgetThanTheBuffer) {
  TestContext context({.limits = {.memory = Elements().size() * sizeof(Element) + (1 << 20)}});
  FillBuffer(context.gl, GL_ARRAY_BUFFER, 1, Elements());
  api::InterleavedArrays(context.gl, GL_C4UB_V2F, 0, 0);
  const uint32_t background = context.Pixel();
  api::DrawArrays(context.gl, GL_TRIANGLES, 0, 3 * kPrimitives);
  EXPECT_NE(context.Pixel(), background);
  EXPECT_THAT(context.Shortfalls(), ::testing::IsEmpty());
}

TEST_F(HugeDrawTest, AStippledPieceDoesNotWaitForOneThatWasDroppedUnseen) {
  ExpectSameWithShortcuts([&](Context& gl) {
    gl.system.device().SetLazy(true);
    Prepare(gl);
    api::DrawArrays(gl, GL_LINE_STRIP, 0, kPrimitives);
    api::Clear(gl, GL_COLOR_BUFFER_BIT);
    api::DrawArrays(gl, GL_LINE_STRIP, 0, 50);
  });
}

}  // namespace
}  // namespace gltape::gl
