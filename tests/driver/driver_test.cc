// `--backend driver`, on llvmpipe.
#include <gmock/gmock.h>
#include <png.h>

#include <filesystem>

#include "common/base/text.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

using ::testing::HasSubstr;
using Words = std::vector<std::string>;

constexpr uint64_t kWild = 0x5eed0000;  // An address of the recorded program, and of nothing here.
const Data kGreenTexel("\0\xff\0\xff", 4);

Outcome OnDriver(Words words, Words environment = {}) {
  words.insert(words.begin(), BuiltFile("bin/gltape"));
  words.insert(words.end(), {"--backend", "driver"});
  environment.insert(environment.end(), {"DISPLAY", "LIBGL_ALWAYS_SOFTWARE=1"});
  return RunProgram(words, environment);
}

template <typename T>
Data DataOf(const Values<T>& values) {
  return Data(AsText(std::as_bytes(std::span(values))));
}

class DriverTest : public ::testing::Test, public TapeBuilder {
 protected:
  DriverTest() { OpenWindow(4, 1); }

  // The top row of each frame, a letter a pixel: '.' for black, R, G, B, Y and so on, or '?'.
  std::string Rows(int expected_status = 0) {
    outcome = OnDriver({"replay", Finish(), "--out", folder().path()});
    EXPECT_EQ(outcome.status, expected_status) << outcome.err;
    std::string rows;
    for (int frame = 0;; ++frame) {
      png_image image{};
      image.version = PNG_IMAGE_VERSION;
      const std::string file = folder() / ("frame-00000" + std::to_string(frame) + ".png");
      if (png_image_begin_read_from_file(&image, file.c_str()) == 0) return rows;
      std::vector<uint8_t> rgb(PNG_IMAGE_SIZE(image));
      png_image_finish_read(&image, nullptr, rgb.data(), 0, nullptr);
      if (frame != 0) rows += ' ';
      for (size_t at = 0; at < 3 * image.width; at += 3) {
        const bool is_pure = rgb[at] % 255 + rgb[at + 1] % 255 + rgb[at + 2] % 255 == 0;
        rows += is_pure ? ".RGYBMCW"[rgb[at] / 255 + rgb[at + 1] / 255 * 2 + rgb[at + 2] / 255 * 4]
                        : '?';
      }
    }
  }

  void NextFrame() {
    Swap();
    Clear(0, 0, 0);
  }

  void AddTexture(GLuint name, const Data& texel) {
    Add(kGlBindTexture, GL_TEXTURE_2D, name);
    Add(kGlTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
  }

  void PointVertices(uint64_t address) {
    Add(kGlEnableClientState, GL_VERTEX_ARRAY);
    Add(kGlVertexPointer, 2, GL_FLOAT, 0, address);
  }

  const Data right_half = DataOf(Floats{0, -1, 1, -1, 1, 1, 0, 1});
  const Data left_half = DataOf(Floats{-1, -1, 0, -1, 0, 1, -1, 1});
  Outcome outcome;
};

TEST_F(DriverTest, ObjectsKeepTheTapesNamesAndOnlySharingContextsSeeThem) {
  Add(kGlGenTextures, 1, Values<GLuint>{700});
  AddTexture(700, kGreenTexel);
  Add(kGlNewList, 9000, GL_COMPILE);
  Add(kGlEnable, GL_TEXTURE_2D);
  Add(kGlBindTexture, GL_TEXTURE_2D, 700);
  Quad(0);
  Add(kGlEndList);
  for (const GLuint context : {2, 3}) {
    Add(kGlXCreateContext, context, context == 2 ? 1 : 0);
    Add(kGlXMakeCurrent, context, 1, 1);
    Clear(1, 0, 0);
    Add(kGlListBase, 8935);
    Add(kGlCallLists, 1, GL_UNSIGNED_BYTE, Data("A"));
    Swap();
  }
  EXPECT_EQ(Rows(), "RRGG RRRR");
  EXPECT_THAT(outcome.out, HasSubstr("on llvmpipe"));
  EXPECT_THAT(OnDriver({"replay", path(), "--json"}).out, HasSubstr(R"("driver":"llvmpipe)"));
}

TEST_F(DriverTest, DrawablesKeepTheirOwnPixelsAndFollowResizing) {
  Clear(1, 0, 0);
  AddDrawable(2, 2, 2);
  Add(kGlXMakeCurrent, 1, 2, 2);
  Clear(0, 0, 1);
  Swap(1);
  Swap(2);
  AddDrawable(2, 6, 3);
  Quad();  // The viewport is still that of the first drawable.
  Add(kGlViewport, 4, 0, 1, 3);
  Quad();
  Swap(2);
  EXPECT_EQ(Rows(), "RRRR BB ....W.");
}

TEST_F(DriverTest, AMultisampledDrawableShadesAPixelThatIsHalfCovered) {
  Add(kNoteDrawable, 2, 4, 1, 8, 8, 8, 8, 0, 24, 8, 0, 4, 1);
  Add(kGlXMakeCurrent, 1, 2, 2);
  Quad(-0.25f);
  Swap(2);
  EXPECT_EQ(Rows(), ".?WW");
}

TEST_F(DriverTest, AContextWithNoDrawableShowsItsFramebufferObject) {
  Add(kGlXMakeCurrent, 1, 0, 0);
  Add(kGlBindRenderbuffer, GL_RENDERBUFFER, 31);
  Add(kGlRenderbufferStorage, GL_RENDERBUFFER, GL_RGBA8, 3, 1);
  Add(kGlBindFramebuffer, GL_FRAMEBUFFER, 32);
  Add(kGlFramebufferRenderbuffer, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 31);
  Add(kGlPixelStorei, GL_PACK_SKIP_ROWS, 1 << 20);
  Add(kGlPixelTransferf, GL_GREEN_SCALE, 0.0f);
  Clear(0, 1, 0);
  Add(kGlFinish);
  EXPECT_EQ(Rows(), "GGG");
}

TEST_F(DriverTest, ClientArraysComeFromTheTapeAndStaleOnesAreNotRead) {
  const Region right[] = {{kWild + 8000, AsBytes(right_half)}};
  PointVertices(kWild);
  Add(kGlEnableClientState, GL_NORMAL_ARRAY);
  Add(kGlNormalPointer, GL_FLOAT, 0, 2 * kWild);
  Add(kGlDrawArrays, GL_QUADS, 1000, 4, wire::Regions(right));
  NextFrame();
  const Data indices = DataOf(Values<GLuint>{0, 1, 90'000'002, 90'000'003});
  const Region sparse[] = {{kWild, AsBytes(left_half).first(16)},
                           {kWild + 720'000'016, AsBytes(left_half).last(16)},
                           {4096, AsBytes(indices)}};
  Add(kGlDrawElements, GL_QUADS, 4, GL_UNSIGNED_INT, uint64_t{4096}, wire::Regions(sparse));
  NextFrame();
  Add(kGlBegin, GL_QUADS);
  for (const int index : {1000, 1001, 1002, 1003})
    Add(kGlArrayElement, index, wire::Regions(right));
  Add(kGlEnd);
  Swap();
  EXPECT_EQ(Rows(), "..WW WW.. ..WW");
}

TEST_F(DriverTest, WhatAProgramWroteToAMappedBufferIsDrawn) {
  Add(kGlBindBuffer, GL_ARRAY_BUFFER, 50);
  Add(kGlBufferData, GL_ARRAY_BUFFER, int64_t{32}, right_half, GL_STREAM_DRAW);
  PointVertices(0);
  Add(kGlDrawArrays, GL_QUADS, 0, 4);
  NextFrame();
  const Region written[] = {{0, AsBytes(left_half)}};
  Add(kGlMapBuffer, GL_ARRAY_BUFFER, GL_WRITE_ONLY);
  Add(kGlUnmapBuffer, GL_ARRAY_BUFFER, wire::Regions(written));
  Add(kGlDrawArrays, GL_QUADS, 0, 4);
  Swap();
  EXPECT_EQ(Rows(), "..WW WW..");
}

TEST_F(DriverTest, AGlyphIgnoresThePixelStore) {
  Add(kGlPixelStorei, GL_UNPACK_SKIP_ROWS, 5);
  Add(kNoteGlyph, 65, 4, 1, 0.0f, 0.0f, 4.0f, 0.0f, Data("\xa0"));
  Add(kGlCallList, 65);
  Swap();
  EXPECT_EQ(Rows(), "W.W.");
}

// Passed on as it stands, each of these would take the driver far outside the tape's memory.
TEST_F(DriverTest, ACallThatLacksItsMemoryIsNamedAndNeverReachesTheDriver) {
  const Region right[] = {{kWild, AsBytes(right_half)}};
  for (const bool in_list : {false, true}) {
    if (in_list) Add(kGlNewList, 1, GL_COMPILE_AND_EXECUTE);
    Add(kGlTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 2048, 2048, 0, GL_RGBA, GL_FLOAT, kGreenTexel);
    Add(kGlCompressedTexImage2D, GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4096, 4096, 0,
        1 << 23, kGreenTexel);
    Add(kGlPixelStorei, GL_UNPACK_SKIP_ROWS, 1 << 28);
    Add(kGlDrawPixels, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, kGreenTexel);
    Add(kGlBitmap, 8, 1, 0.0f, 0.0f, 0.0f, 0.0f, kGreenTexel);
    Add(kGlPolygonStipple, Data(128, 'x'));
    Add(kGlPixelStorei, GL_UNPACK_SKIP_ROWS, 0);
    Add(kGlMap1f, GL_MAP1_VERTEX_3, 0.0f, 1.0f, 1 << 26, 8, Floats(3));
    Add(kGlMap1f, GL_MAP1_VERTEX_3, 0.0f, 1.0f, -(1 << 26), 8, Floats(3));
    Add(kGlCallLists, 1 << 26, GL_UNSIGNED_INT, Data("A"));
    Add(kGlDeleteTextures, 1 << 28, Values<GLuint>{1});
    Add(kGlBindBuffer, GL_PIXEL_UNPACK_BUFFER, 2);
    Add(kGlBufferData, GL_PIXEL_UNPACK_BUFFER, int64_t{1} << 25, kGreenTexel, GL_STATIC_DRAW);
    Add(kGlPixelMapfv, GL_PIXEL_MAP_R_TO_R, 4, wire::Array<float>{reinterpret_cast<float*>(64), 0});
    Add(kGlBindBuffer, GL_PIXEL_UNPACK_BUFFER, 0);
    Add(kGlReadPixels, 0, 0, 4, 1, GL_RGBA, GL_FLOAT,
        wire::Memory{reinterpret_cast<void*>(kWild), 0});
    PointVertices(kWild);
    Add(kGlDrawArrays, GL_QUADS, 1 << 20, 4, wire::Regions(right));
    Add(kGlDrawElements, GL_QUADS, 4, GL_UNSIGNED_INT, 2 * kWild, wire::Regions(right));
    Add(kGlBindBuffer, GL_ARRAY_BUFFER, 2);
    PointVertices(0);
    Add(kGlDrawArrays, GL_QUADS, 1 << 30, 4);
    Add(kGlArrayElement, 1 << 30);
    Add(kGlBindBuffer, GL_ARRAY_BUFFER, 0);
  }
  Add(kGlEndList);
  Add(kGlFeedbackBuffer, 1 << 20, GL_2D, kWild);
  Add(kGlRenderMode, GL_FEEDBACK);
  Quad();
  Add(kGlRenderMode, GL_RENDER);
  Quad(0.5f);
  Swap();
  EXPECT_EQ(Rows(3), "...W");
  for (const char* name :
       {"glTexImage", "glDrawPixels", "glBitmap", "glCallLists", "vertex array"}) {
    EXPECT_THAT(outcome.err, HasSubstr(name));
  }
}

TEST_F(DriverTest, TheReferencesLimitsHold) {
  Add(kGlNewList, 1, GL_COMPILE);
  Add(kGlCallList, 1);
  Add(kGlCallList, 1);
  Add(kGlEndList);
  Add(kGlCallList, 1);
  Swap();
  EXPECT_EQ(Rows(2), "");
  EXPECT_THAT(outcome.err, HasSubstr("past a limit"));
}

TEST_F(DriverTest, AccumulationWorksButForAListWhichIsNamed) {
  Add(kNoteDrawable, 2, 4, 1, 8, 8, 8, 8, 0, 24, 8, 16, 0, 1);
  Add(kGlXMakeCurrent, 1, 2, 2);
  Add(kGlClearAccum, 0.0f, 0.5f, 0.0f, 0.0f);
  Add(kGlClear, GL_ACCUM_BUFFER_BIT);
  Clear(1, 0, 0);
  Add(kGlAccum, GL_ACCUM, 0.5f);
  Add(kGlEnable, GL_SCISSOR_TEST);
  Add(kGlScissor, 1, 0, 2, 1);
  Add(kGlAccum, GL_RETURN, 2.0f);
  Add(kGlNewList, 1, GL_COMPILE);
  Add(kGlAccum, GL_LOAD, 1.0f);
  Swap(2);
  EXPECT_EQ(Rows(3), "RYYR");
  EXPECT_THAT(outcome.err, HasSubstr("accumulation buffer in a display list"));
}

TEST_F(DriverTest, WithNoLibraryOrNoDriverItSaysSo) {
  Swap();
  Beside("libEGL.so.1", "no library");
  for (const std::string& variable :
       {"LD_LIBRARY_PATH=" + folder().path(), "__EGL_VENDOR_LIBRARY_DIRS=" + folder().path()}) {
    outcome = OnDriver({"replay", Beside("copy.gltape", ReadWholeFile(path()))}, {variable});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("there is no OpenGL driver"));
  }
}

// Mesa has GL_DEPTH_CLAMP and the reference does not, so only Mesa draws beyond the far plane.
TEST_F(DriverTest, DiffNamesTheDrawWhereTheDriverParts) {
  AddDrawable(1, 64, 64);
  Add(kGlViewport, 0, 0, 64, 64);
  Add(kGlEnable, GL_DEPTH_CLAMP);  // Call 3.
  NextFrame();
  const auto beyond = [this](float left) {
    Add(kGlTranslatef, 0.0f, 0.0f, 2.0f);
    Add(kGlRectf, left, -1.0f, left + 0.5f, 1.0f);
    Add(kGlLoadIdentity);
  };
  beyond(0.5f);  // Calls 7 to 9. What follows covers it, so it does not count.
  for (int i = 0; i < 150; ++i) Add(kGlRectf, 0.25f, -1.0f, 1.0f, 1.0f);
  beyond(-1);  // Calls 160 to 162.
  for (int i = 0; i < 50; ++i) Add(kGlRectf, 0.25f, -1.0f, 1.0f, 1.0f);
  beyond(-0.5f);
  Swap();
  outcome = OnDriver({"diff", Finish(), "--html", folder() / "report.html"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out,
              HasSubstr("frame 1: the driver parts from the reference in 1,024 pixels at "
                        "call 161 glRectf(-1, -1, -0.5, 1)"));
  EXPECT_THAT(outcome.out, HasSubstr("is 255 255 255 and was 0 0 0"));
  EXPECT_THAT(ReadWholeFile(folder() / "report.html"), HasSubstr("call 161"));
  EXPECT_THAT(OnDriver({"diff", path(), "--ignore", "0,0,16,64"}).out,
              HasSubstr("call 214 glRectf"));
  // No frame fails here, but the reference still lacks depth clamping.
  EXPECT_EQ(OnDriver({"diff", path(), "--frames", "0"}).status, 3);
  EXPECT_EQ(OnDriver({"diff", path(), "--pixels", "50%"}).status, 3);
}

TEST_F(DriverTest, DiffTakesTwoTapesOrOneWithTheDriver) {
  EXPECT_THAT(OnDriver({"diff", Finish(), "other.gltape"}).err, HasSubstr("takes two tapes"));
  EXPECT_THAT(RunProgram({BuiltFile("bin/gltape"), "diff", path()}).err,
              HasSubstr("takes two tapes"));
}

// The script looks at the X server's own memory, and then presses Escape or
// stands in for a crash.
TEST_F(DriverTest, AWindowShowsTheFramesUntilItIsClosed) {
  AddDrawable(1, 64, 64);
  Clear(1, 0.2f, 0);
  for (int frame = 0; frame < 20'000; ++frame) Swap();
  const Xvfb server({"-screen", "0", "64x64x24", "-fbdir", folder().path()});
  const auto watch = [this, tape = Finish()](const std::string& ending) {
    return RunProgram({"bash", "-c", R"(
      "$0" replay "$1" --backend driver --window </dev/null &
      until xdotool search --name 'gltape: frame [1-9]' >/dev/null; do kill -0 $! || exit; done
      tail --bytes 4 "$2" | od -An -tx1 -N3
      )" + ending + "; wait $!",
                       BuiltFile("bin/gltape"), tape, folder() / "Xvfb_screen0"});
  };
  outcome = watch("xdotool key Escape");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr(" 00 33 ff\nShowed "));
  outcome = watch("kill -SEGV $!");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("the driver crashed (SIGSEGV) at call "));
  EXPECT_THAT(OnDriver({"replay", path(), "--window"}).err, HasSubstr("cannot open a window"));
}

// With the reference installed as the driver, any call that is lost or bent on the way shows.
TEST(StoredTapesTest, ReachADriverUnchanged) {
  const std::string gltape = BuiltFile("bin/gltape");
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(GLTAPE_TAPES)) {
    const std::string tape = file.path(), name = file.path().stem();
    if (!tape.ends_with(".gltape")) continue;
    const char* const levels = name == "accumulation" ? "1" : "0";  // The sums are floats here.
    const Outcome outcome = OnDriver({"run", "--", gltape, "diff", tape, "--levels", levels});
    EXPECT_EQ(outcome.status, 0) << name << ": " << outcome.out << outcome.err;
    ++count;
  }
  EXPECT_GE(count, 20);
}

}  // namespace
}  // namespace gltape::testing
