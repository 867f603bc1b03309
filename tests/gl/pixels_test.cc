// Pixel formats, storage, transfer, rectangles and bitmaps.
#include <climits>
#include <cmath>
#include <random>

#include "replay/gl/pixels/bitmaps.h"
#include "replay/gl/pixels/packing.h"
#include "tests/gl/pixel_fixture.h"

namespace gltape::gl {
namespace {

using ::testing::ElementsAre;
using ::testing::FloatNear;
using ::testing::IsEmpty;

class PixelTest : public PixelSideTest {
 protected:
  // The one pixel that `bytes` describe.
  uint32_t Unpacked(GLenum format, GLenum type, const Ubytes& bytes) {
    api::DrawPixels(gl, 1, 1, format, type, Exactly(bytes));
    return Pixel(0, 0);
  }
};

TEST_F(PixelTest, FormatsPlaceTheirComponentsAndFillInTheRest) {
  EXPECT_EQ(Unpacked(GL_RGB, GL_UNSIGNED_BYTE, {1, 2, 3}), Rgba(1, 2, 3));
  EXPECT_EQ(Unpacked(GL_BGR, GL_UNSIGNED_BYTE, {1, 2, 3}), Rgba(3, 2, 1));
  EXPECT_EQ(Unpacked(GL_BGRA, GL_UNSIGNED_BYTE, {1, 2, 3, 4}), Rgba(3, 2, 1, 4));
  EXPECT_EQ(Unpacked(GL_ABGR_EXT, GL_UNSIGNED_BYTE, {1, 2, 3, 4}), Rgba(4, 3, 2, 1));
  EXPECT_EQ(Unpacked(GL_GREEN, GL_UNSIGNED_BYTE, {9}), Rgba(0, 9, 0));
  EXPECT_EQ(Unpacked(GL_ALPHA, GL_UNSIGNED_BYTE, {9}), Rgba(0, 0, 0, 9));
  EXPECT_EQ(Unpacked(GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, {7, 9}), Rgba(7, 7, 7, 9));
}

TEST_F(PixelTest, TypesScaleToTheirRangeAndNegativesClampToZero) {
  EXPECT_EQ(Unpacked(GL_RGB, GL_BYTE, {127, 0x80, 0}), kRedWord);
  EXPECT_EQ(Unpacked(GL_RED, GL_UNSIGNED_SHORT, {0x33, 0x33}), Rgba(0x33, 0, 0));
  EXPECT_EQ(Unpacked(GL_RED, GL_INT, {0xff, 0xff, 0xff, 0x7f}), kRedWord);
}

TEST_F(PixelTest, FloatsAreClampedAndNotANumberIsZero) {
  api::DrawPixels(gl, 2, 1, GL_RGB, GL_FLOAT, Exactly(Floats{0.2f, 2, -1, NAN, 0, 1}));
  EXPECT_THAT(ReadRow(2), ElementsAre(Rgba(51, 255, 0), kBlueWord));
}

TEST_F(PixelTest, PackedTypesStartAtTheHighBitsUnlessReversed) {
  EXPECT_EQ(Unpacked(GL_RGB, GL_UNSIGNED_BYTE_3_3_2, {0xe0}), kRedWord);
  EXPECT_EQ(Unpacked(GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV, {0x00, 0xf8}), kBlueWord);
  EXPECT_EQ(Unpacked(GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4, {0x34, 0x12}),
            Rgba(0x33, 0x22, 0x11, 0x44));
  EXPECT_EQ(Unpacked(GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, {1, 2, 3, 4}), Rgba(4, 3, 2, 1));
  api::PixelStorei(gl, GL_UNPACK_SWAP_BYTES, GL_TRUE);
  EXPECT_EQ(Unpacked(GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, {1, 2, 3, 4}), Rgba(1, 2, 3, 4));
}

TEST_F(PixelTest, MismatchedFormatsAndTypesAreErrors) {
  const auto error = [&](GLenum format, GLenum type) {
    Unpacked(format, type, Ubytes(16));
    return Error();
  };
  EXPECT_EQ(error(GL_RGBA, GL_UNSIGNED_SHORT_5_6_5), GL_INVALID_OPERATION);
  EXPECT_EQ(error(GL_RG, GL_UNSIGNED_SHORT_5_6_5), GL_INVALID_OPERATION);
  EXPECT_EQ(error(GL_RGB, GL_BITMAP), GL_INVALID_ENUM);
  EXPECT_EQ(error(GL_DEPTH_STENCIL, GL_UNSIGNED_INT), GL_INVALID_ENUM);
  EXPECT_EQ(error(GL_RGB, GL_DOUBLE), GL_INVALID_ENUM);
}

TEST(QuickRows, GiveWhatTheGeneralWayDoes) {
  PixelState general;  // Maps that change nothing still rule the quick way out.
  general.modes.map_color = true;
  for (GLenum map = GL_PIXEL_MAP_R_TO_R; map <= GL_PIXEL_MAP_A_TO_A; ++map) {
    general.Map(map).resize(256);
    for (int i = 0; i < 256; ++i) general.Map(map)[i] = static_cast<float>(i) / 255;
  }
  std::mt19937 random(1);
  for (const GLenum format :
       {GL_RGBA, GL_BGRA, GL_RGB, GL_BGR, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_ALPHA}) {
    const PixelLayout layout(ParsePixelFormat(format, GL_UNSIGNED_BYTE), {}, {37, 3});
    std::vector<std::byte> bytes(layout.Bytes());
    for (std::byte& byte : bytes) byte = static_cast<std::byte>(random());
    raster::Image quick(37, 3), slow(37, 3);
    Unpack(layout, bytes.data(), Transfer(), PixelKind::kColor, quick);
    Unpack(layout, bytes.data(), Transfer(general), PixelKind::kColor, slow);
    EXPECT_EQ(quick.words, slow.words) << format;
    std::vector<std::byte> other = bytes;
    Pack(quick, Transfer(), layout, bytes.data());
    Pack(quick, Transfer(general), layout, other.data());
    EXPECT_EQ(bytes, other) << format;
  }
}

TEST_F(PixelTest, StorageSkipsAndAlignsRows) {
  api::PixelStorei(gl, GL_UNPACK_ROW_LENGTH, 3);
  api::PixelStorei(gl, GL_UNPACK_SKIP_PIXELS, 1);
  api::PixelStorei(gl, GL_UNPACK_SKIP_ROWS, 1);
  api::DrawPixels(gl, 1, 2, GL_RED, GL_UNSIGNED_BYTE,
                  Exactly(Ubytes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}));
  EXPECT_EQ(Pixel(0, 0), Rgba(5, 0, 0));
  EXPECT_EQ(Pixel(0, 1), Rgba(9, 0, 0));
}

TEST_F(PixelTest, StorageRefusesBadNamesAndValues) {
  api::PixelStorei(gl, GL_PACK_ALIGNMENT, 3);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  api::PixelStorei(gl, GL_UNPACK_SKIP_ROWS, -1);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  for (const GLenum pname : {GL_RED_SCALE, GL_PIXEL_PACK_BUFFER_BINDING}) {
    api::PixelStorei(gl, pname, 1);
    EXPECT_EQ(Error(), GL_INVALID_ENUM);
  }
  api::PixelStoref(gl, GL_PACK_ROW_LENGTH, 2.6f);
  EXPECT_THAT(GetInts(GL_PACK_ROW_LENGTH), ElementsAre(3));
}

TEST_F(PixelTest, ColorsAreScaledThenBiasedThenMapped) {
  api::PixelTransferf(gl, GL_RED_SCALE, 0.5f);
  api::PixelTransferf(gl, GL_RED_BIAS, 0.1f);
  EXPECT_EQ(Unpacked(GL_RED, GL_UNSIGNED_BYTE, {255}), Rgba(153, 0, 0));
  api::PixelMapfv(gl, GL_PIXEL_MAP_R_TO_R, 3, Exactly(Floats{0, 0.2f, 1}));
  api::PixelTransferi(gl, GL_MAP_COLOR, GL_TRUE);
  EXPECT_EQ(Unpacked(GL_RED, GL_UNSIGNED_BYTE, {255}), Rgba(51, 0, 0, 0));
}

TEST_F(PixelTest, IndexesAreShiftedAndWrapAroundTheirMaps) {
  api::PixelMapfv(gl, GL_PIXEL_MAP_I_TO_G, 4, Exactly(Floats{0, 0.2f, 0.4f, 0.6f}));
  api::PixelTransferi(gl, GL_INDEX_SHIFT, 1);
  api::PixelTransferi(gl, GL_INDEX_OFFSET, 1);
  EXPECT_EQ(Unpacked(GL_COLOR_INDEX, GL_UNSIGNED_BYTE, {3}), Rgba(0, 153, 0, 0));
  api::PixelMapfv(gl, GL_PIXEL_MAP_I_TO_G, 3, Exactly(Floats(3)));
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  EXPECT_THAT(Ask<GLushort>(api::GetPixelMapusv, GL_PIXEL_MAP_I_TO_G),
              ElementsAre(0, 13107, 26214, 39321));
}

TEST_F(PixelTest, ReadingLuminanceSumsTheColors) {
  DrawRow(Words{Rgba(10, 20, 30), Rgba(200, 200, 0)});
  EXPECT_THAT(ReadRow<GLubyte>(2, GL_LUMINANCE), ElementsAre(60, 255));
}

TEST_F(PixelTest, ReadingLeavesMemoryAloneOutsideTheWindow) {
  ClearTo(1, 0, 0);
  Words words(3, 7);
  Reply reply(words.data(), words.size());
  api::ReadPixels(gl, -1, 0, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, reply);
  EXPECT_THAT(words, ElementsAre(7, kRedWord, kRedWord));
}

TEST_F(PixelTest, DepthsBecomeFragmentsWithTheRasterColor) {
  api::Enable(gl, GL_DEPTH_TEST);
  api::ClearDepth(gl, 0.5);
  api::Clear(gl, GL_DEPTH_BUFFER_BIT);
  DrawRow(Floats{0.25f, 0.75f}, GL_DEPTH_COMPONENT, GL_FLOAT);
  EXPECT_THAT(ReadRow(2), ElementsAre(kWhiteWord, 0));
  EXPECT_THAT(ReadRow<float>(2, GL_DEPTH_COMPONENT, GL_FLOAT),
              ElementsAre(FloatNear(0.25f, 1e-6f), FloatNear(0.5f, 1e-6f)));
}

TEST_F(PixelTest, StencilValuesMeetOnlyTheZoomTheScissorAndTheMask) {
  api::Enable(gl, GL_STENCIL_TEST);
  api::StencilFunc(gl, GL_NEVER, 0, 0);
  api::StencilMask(gl, 0x0f);
  api::Enable(gl, GL_SCISSOR_TEST);
  api::Scissor(gl, 1, 0, 9, 9);
  api::PixelZoom(gl, 2, 1);
  DrawRow(Ubytes{0x11, 0x22}, GL_STENCIL_INDEX);
  EXPECT_THAT(ReadRow<GLubyte>(5, GL_STENCIL_INDEX), ElementsAre(0, 1, 2, 2, 0));
}

TEST_F(PixelTest, ANegativeZoomMirrors) {
  api::WindowPos2i(gl, 2, 0);
  api::PixelZoom(gl, -1, 1);
  DrawRow(Words{kRedWord, kGreenWord});
  EXPECT_THAT(ReadRow(3), ElementsAre(kGreenWord, kRedWord, 0));
}

TEST_F(PixelTest, AnOverlappingCopyReadsBeforeItWrites) {
  DrawRow(Words{kRedWord, kGreenWord, kBlueWord});
  api::WindowPos2i(gl, 0, 0);
  api::CopyPixels(gl, -1, 0, 4, 1, GL_COLOR);
  EXPECT_THAT(ReadRow(4), ElementsAre(kRedWord, kRedWord, kGreenWord, kBlueWord));
}

TEST_F(PixelTest, ABitmapDrawsItsOnesAndMovesTheRasterPosition) {
  api::WindowPos2i(gl, 1, 0);
  api::Bitmap(gl, 3, 1, 1, 0, 4, 0, Exactly(Ubytes{0xa0}));
  api::PixelStorei(gl, GL_UNPACK_LSB_FIRST, GL_TRUE);
  api::PixelStorei(gl, GL_UNPACK_SKIP_PIXELS, 1);
  api::Bitmap(gl, 2, 1, 0, 0, 0, 0, Exactly(Ubytes{0x02}));
  EXPECT_THAT(ReadRow(7), ElementsAre(kWhiteWord, 0, kWhiteWord, 0, 0, kWhiteWord, 0));
}

TEST_F(PixelTest, AGlyphIgnoresThePixelStore) {
  api::PixelStorei(gl, GL_UNPACK_SKIP_PIXELS, 5);
  DefineGlyph(gl, 1, 1, 2, 0, 0, 0, 0, Exactly(Ubytes{0x00, 0x80}));
  api::CallList(gl, 1);
  EXPECT_EQ(Pixel(0, 0), 0);
  EXPECT_EQ(Pixel(0, 1), kWhiteWord);
  EXPECT_THAT(GetInts(GL_UNPACK_SKIP_PIXELS), ElementsAre(5));
}

TEST_F(PixelTest, TheStippleMasksPolygonsAndReadsBack) {
  const Ubytes pattern(128, 0x80);
  api::PolygonStipple(gl, Exactly(pattern));
  api::Enable(gl, GL_POLYGON_STIPPLE);
  Fill();
  EXPECT_THAT(ReadRow(2), ElementsAre(kWhiteWord, 0));
  EXPECT_EQ(Ask<GLubyte>(api::GetPolygonStipple), pattern);
}

TEST_F(PixelTest, AListUnpacksWhenCompiledAndTransfersWhenRun) {
  Words pixels = {kBlueWord, kWhiteWord};
  api::PixelStorei(gl, GL_UNPACK_SKIP_PIXELS, 1);
  api::NewList(gl, 1, GL_COMPILE);
  api::DrawPixels(gl, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, Exactly(pixels));
  api::EndList(gl);
  pixels[1] = 0;
  api::PixelStorei(gl, GL_UNPACK_SKIP_PIXELS, 0);
  api::PixelTransferf(gl, GL_BLUE_SCALE, 0);
  api::CallList(gl, 1);
  EXPECT_EQ(Pixel(0, 0), Rgba(255, 255, 0));
}

TEST_F(PixelTest, BufferObjectsTakeOffsetsAndRefuseOverruns) {
  const auto read_at = [&](Address offset) {
    Reply reply(static_cast<void*>(nullptr), 0, offset);
    api::ReadPixels(gl, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, reply);
    return Error();
  };
  ClearTo(0, 1, 0);
  api::BindBuffer(gl, GL_PIXEL_PACK_BUFFER, 1);
  api::BufferData(gl, GL_PIXEL_PACK_BUFFER, 8, {}, GL_STREAM_COPY);
  EXPECT_EQ(read_at(4), GL_NO_ERROR);
  EXPECT_EQ(read_at(5), GL_INVALID_OPERATION);
  EXPECT_EQ(read_at(~Address{0}), GL_INVALID_OPERATION);
  ClearTo(0, 0, 0);
  api::BindBuffer(gl, GL_PIXEL_UNPACK_BUFFER, 1);
  api::DrawPixels(gl, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, {.address = 4});
  EXPECT_EQ(Pixel(0, 0), kGreenWord);
}

TEST_F(PixelTest, MemoryThatATapeLacksIsReportedByName) {
  api::DrawPixels(gl, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, Exactly(Words{kRedWord}));
  api::PixelStorei(gl, GL_UNPACK_ROW_LENGTH, INT_MAX);
  api::PixelStorei(gl, GL_UNPACK_IMAGE_HEIGHT, INT_MAX);
  api::PixelStorei(gl, GL_UNPACK_SKIP_IMAGES, INT_MAX);
  api::TexImage3D(gl, GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 1, 0, GL_RGBA, GL_FLOAT, Exactly(Floats(4)));
  EXPECT_THAT(Ask<GLubyte>(api::ReadPixels, 0, 0, 0, 0, GL_RGBA, GL_FLOAT), IsEmpty());
  EXPECT_THAT(Shortfalls(), ElementsAre("glDrawPixels", "glTexImage"));
  EXPECT_EQ(Pixel(0, 0), 0);
}

TEST_F(PixelTest, AHugeImageOfOverlappingRowsIsRefused) {
  api::PixelStorei(gl, GL_UNPACK_ROW_LENGTH, 1);
  api::PixelStorei(gl, GL_UNPACK_ALIGNMENT, 1);
  api::DrawPixels(gl, 1 << 16, 1 << 16, GL_RED, GL_UNSIGNED_BYTE, Exactly(Ubytes(1 << 17)));
  EXPECT_EQ(Error(), GL_OUT_OF_MEMORY);
  EXPECT_THAT(Shortfalls(), ElementsAre("memory"));
}

TEST_F(PixelTest, CopiesFromTheEndsOfTheIntegersDrawNothing) {
  ClearTo(1, 0, 0);
  api::PixelTransferf(gl, GL_RED_SCALE, 0);
  api::CopyPixels(gl, INT_MAX, INT_MAX, INT_MAX, INT_MAX, GL_COLOR);
  api::CopyPixels(gl, INT_MIN, INT_MIN, INT_MAX, INT_MAX, GL_COLOR);
  EXPECT_EQ(Pixel(0, 0), kRedWord);
}

}  // namespace
}  // namespace gltape::gl
