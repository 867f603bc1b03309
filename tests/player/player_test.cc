// Playing tapes: windows, contexts, threads, runs and limits; and state and verify on top.
#include <gmock/gmock.h>

#include "replay/inspect/state/state.h"
#include "replay/inspect/verify/verify.h"
#include "replay/player/reference.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

constexpr uint32_t kRedPixel = 0xff0000ff, kGreenPixel = 0xff00ff00, kBluePixel = 0xffff0000,
                   kWhitePixel = ~0u;

class PlayerTest : public ::testing::Test, public TapeBuilder {
 protected:
  struct Played {
    absl::Status status;
    std::vector<raster::Image> images;
    std::vector<uint32_t> corners;  // Each frame's bottom left pixel.
    std::vector<uint64_t> hashes;
    player::Gaps gaps;
  };

  PlayerTest() { OpenWindow(); }

  Played Play(const char* frames = "0-", const player::ReferenceOptions& options = {}) {
    const std::unique_ptr<TapeReader> reader = Open();
    player::Reference reference(options);
    player::Player player(*reader, reference);
    Played played;
    played.status = player.PlayFrames(*Range::Parse(frames), true,
                                      [&played](uint64_t, const raster::Picture& picture) {
                                        played.images.push_back(picture.image);
                                        played.corners.push_back(picture.image.words[0]);
                                        played.hashes.push_back(picture.hash);
                                        return absl::OkStatus();
                                      });
    played.gaps = player.gaps();
    return played;
  }

  std::string Shown(inspect::Moment moment, const char* name) {
    const absl::StatusOr<inspect::State> state = inspect::StateAt(*Open(), moment);
    if (!state.ok()) return state.status().ToString();
    for (const inspect::Variable& variable : state->contexts.at(0).variables) {
      if (variable.owner.empty() && variable.name == name) return FormatValues(variable);
    }
    return "not listed";
  }

  // The numbers of the calls whose answers differ.
  std::vector<uint64_t> Differences() {
    std::vector<uint64_t> calls;
    const inspect::Verification result = inspect::Verify(*Open()).value();
    for (const inspect::Finding& finding : result.differences) calls.push_back(finding.call);
    return calls;
  }

 private:
  std::unique_ptr<TapeReader> Open() {
    if (!std::exchange(is_finished_, true)) Finish();
    return OpenTape(path());
  }

  bool is_finished_ = false;
};

TEST_F(PlayerTest, AFrameHasTheSizeOfItsWindowAtTheTime) {
  Clear(1, 0, 0);
  Swap();
  AddDrawable(1, 5, 40);
  Clear(0, 1, 0);
  Swap();
  const Played played = Play();
  EXPECT_THAT(played.corners, ElementsAre(kRedPixel, kGreenPixel));
  EXPECT_EQ(played.images[0].words.size(), 16 * 16);
  EXPECT_EQ(played.images[1].words.size(), 5 * 40);
}

TEST_F(PlayerTest, AProgramThatNeverSwapsShowsWhatItFlushed) {
  Clear(0, 0, 1);
  Add(kGlFlush);
  Quad();
  Add(kGlFinish);
  EXPECT_THAT(Play().corners, ElementsAre(kBluePixel, kWhitePixel));
}

TEST_F(PlayerTest, EachThreadDrawsWithItsOwnContext) {
  Add(kGlClearColor, 1.0f, 0.0f, 0.0f, 1.0f);
  Add(kNoteThread, 7);
  Add(kGlClearColor, 0.0f, 0.0f, 1.0f, 1.0f);  // It has no context yet.
  Add(kGlXCreateContext, 2, 0);
  AddDrawable(2, 8, 8);
  Add(kGlXMakeCurrent, 2, 2, 2);
  Clear(0, 1, 0);
  Add(kGlXDestroyContext, 1);  // It lives on, being current.
  Add(kNoteThread, 0);
  Add(kGlClear, GL_COLOR_BUFFER_BIT);
  Swap(2);
  Swap(1);
  EXPECT_THAT(Play().corners, ElementsAre(kGreenPixel, kRedPixel));
}

TEST_F(PlayerTest, OnlyContextsOfOneGroupShareLists) {
  Add(kGlGenLists, 1, wire::Result{40});
  Add(kGlNewList, 40, GL_COMPILE);
  Clear(0, 1, 0);
  Add(kGlEndList);
  for (const GLuint share : {1, 0}) {
    Add(kGlXCreateContext, 2 + share, share);
    Add(kGlXMakeCurrent, 2 + share, 1, 1);
    Clear(1, 0, 0);
    Add(kGlCallList, 40);
    Swap();
  }
  EXPECT_THAT(Play().corners, ElementsAre(kGreenPixel, kRedPixel));
}

TEST_F(PlayerTest, ARepeatedRunDrawsInTheStateOfItsTime) {
  for (const Floats& color : {Floats{1, 0, 0}, Floats{0, 1, 0}, Floats{0, 0, 1}}) {
    Add(kGlColor3fv, color);
    Quad();
    Swap();
  }
  player::ReferenceOptions slow;
  slow.device.shortcuts = false;
  EXPECT_THAT(Play().corners, ElementsAre(kRedPixel, kGreenPixel, kBluePixel));
  EXPECT_EQ(Play().hashes, Play("0-", slow).hashes);
}

TEST_F(PlayerTest, AChosenFrameKeepsWhatEarlierOnesLeft) {
  Clear(1, 0, 0);
  Swap();
  Quad(0);
  Swap();
  const Played played = Play("1");
  EXPECT_THAT(played.corners, ElementsAre(kRedPixel));
  EXPECT_THAT(played.hashes, ElementsAre(Play().hashes[1]));
}

TEST_F(PlayerTest, DrawsClientArraysFromTheirRegions) {
  const Floats corners = {-1, -1, 3, -1, -1, 3};
  const Region region{0x5000 + 8 * 100, std::as_bytes(std::span(corners))};
  Add(kGlVertexPointer, 2, GL_FLOAT, 0, uint64_t{0x5000});
  Add(kGlEnableClientState, GL_VERTEX_ARRAY);
  Add(kGlDrawArrays, GL_TRIANGLES, 100, 3, wire::Regions(&region, 1));
  Swap();
  Clear(1, 0, 0);
  Add(kGlDrawArrays, GL_TRIANGLES, 200, 3, wire::Regions(&region, 1));
  Swap();
  const Played played = Play();
  EXPECT_THAT(played.corners, ElementsAre(kWhitePixel, kRedPixel));
  EXPECT_THAT(played.gaps.missing, ElementsAre(Pair(HasSubstr("the memory of"), 1)));
}

TEST_F(PlayerTest, AGlyphIgnoresTheUnpackingState) {
  Add(kGlPixelStorei, GL_UNPACK_SKIP_ROWS, 5);
  Add(kNoteGlyph, 65, 2, 2, 0.0f, 0.0f, 3.0f, 0.0f, Data("\x80\x40"));
  Clear(1, 0, 0);
  Add(kGlWindowPos2i, 0, 0);
  Add(kGlCallList, 65);
  Swap();
  const raster::Image image = Play().images.at(0);
  EXPECT_THAT(std::vector(image.Row(0), image.Row(0) + 2), ElementsAre(kWhitePixel, kRedPixel));
  EXPECT_THAT(std::vector(image.Row(1), image.Row(1) + 2), ElementsAre(kRedPixel, kWhitePixel));
}

TEST_F(PlayerTest, NamesTheCallsThatItLacksAndTheOneThatCrashed) {
  Add(kOtherCall, Data("glUseProgram"));
  Add(kOtherCall, Data("glUseProgram"));
  Add(kOtherCall, Data("glGetStringi"));
  writer().AppendUnfinished(AsBytes(Encoded(kGlDrawArrays, GL_POINTS, 0, 1)));
  const player::Gaps gaps = Play().gaps;
  EXPECT_THAT(gaps.missing, ElementsAre(Pair("glUseProgram", 2)));
  EXPECT_EQ(gaps.unfinished, "call 5, glDrawArrays");
}

TEST_F(PlayerTest, StopsAtAWindowPastTheLimit) {
  Swap();
  AddDrawable(2, 1 << 20, 1 << 20);
  Swap();
  const Played played = Play();
  EXPECT_EQ(played.hashes.size(), 1);
  EXPECT_THAT(played.status.ToString(), HasSubstr("call 3 in frame 1 is past a limit"));
}

TEST_F(PlayerTest, ADrawableCountsWithItsSamples) {
  Add(kNoteDrawable, 2, 16, 16, 8, 8, 8, 8, 0, 24, 8, 0, 4, 1);
  AddDrawable(2, 16384, 8192);  // A later note changes only the size.
  Swap();
  EXPECT_THAT(Play().status.ToString(), HasSubstr("the pixels of all drawables"));
}

TEST_F(PlayerTest, ThinDrawablesCountInWholeTiles) {
  for (GLuint drawable = 2; drawable < 300; ++drawable) AddDrawable(drawable, 1, 16384);
  Swap();
  const Played played = Play("0-", {.device = {}, .limits = {.memory = uint64_t{1} << 40}});
  EXPECT_THAT(played.status.ToString(), HasSubstr("the pixels of all drawables"));
}

TEST_F(PlayerTest, AnAccumulationBufferCountsAsMemory) {
  Add(kNoteDrawable, 2, 12288, 12288, 8, 8, 8, 8, 0, 24, 8, 0, 0, 1);  // 3 x 576 MiB.
  Add(kNoteDrawableGone, 2);
  Swap();
  Add(kNoteDrawable, 3, 12288, 12288, 8, 8, 8, 8, 0, 24, 8, 16, 0, 1);  // 5 x 576 MiB.
  Swap();
  EXPECT_THAT(Play().status.ToString(), HasSubstr("in frame 1 is past a limit: memory"));
}

TEST_F(PlayerTest, StopsAtAThousandContexts) {
  for (GLuint context = 2; context <= 1025; ++context) Add(kGlXCreateContext, context, 1);
  Swap();
  EXPECT_THAT(Play().status.ToString(), HasSubstr("1,024 contexts"));
}

// 16 KiB of pixels lie on 64 tiles of 16 KiB each.
class ThinTargetTest : public PlayerTest {
 protected:
  static constexpr int kHeight = 4096;

  std::string StatusWithHalfAMegabyte() {
    Swap();
    return Play("0-", {.device = {}, .limits = {.memory = 512 << 10}}).status.ToString();
  }
};

TEST_F(ThinTargetTest, ARenderbufferCountsInWholeTiles) {
  Add(kGlBindRenderbufferEXT, GL_RENDERBUFFER, 1);
  Add(kGlRenderbufferStorageEXT, GL_RENDERBUFFER, GL_RGBA8, 1, kHeight);
  EXPECT_THAT(StatusWithHalfAMegabyte(), HasSubstr("call 3 in frame 0 is past a limit: memory"));
}

TEST_F(ThinTargetTest, ATextureCountsInWholeTilesOnceItIsDrawnOn) {
  Add(kGlBindTexture, GL_TEXTURE_2D, 1);
  Add(kGlCopyTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 1, kHeight, 0);
  Add(kGlBindFramebufferEXT, GL_FRAMEBUFFER, 1);
  Add(kGlFramebufferTexture2DEXT, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  Clear(1, 0, 0);
  EXPECT_THAT(StatusWithHalfAMegabyte(), HasSubstr("call 7 in frame 0 is past a limit: memory"));
}

TEST_F(PlayerTest, ShowsNoFrameWithADrawThatTouchesTooManyTiles) {
  AddDrawable(1, 2048, 2048);
  Add(kGlViewport, 0, 0, 2048, 2048);
  Add(kGlBegin, GL_TRIANGLE_STRIP);
  for (int i = 0; i < 100'000; ++i) Add(kGlVertex2i, i & 1 ? 1 : -1, i & 2 ? 1 : -1);
  Add(kGlEnd);
  Swap();
  const Played played = Play();
  EXPECT_THAT(played.hashes, ElementsAre());
  EXPECT_THAT(played.status.ToString(), HasSubstr("the tiles that one draw touches"));
}

TEST_F(PlayerTest, AHugeZoomCostsOnlyThePixelsInTheWindow) {
  Add(kGlRasterPos2i, -1, -1);
  for (const float zoom : {1e30f, -1e30f, std::numeric_limits<float>::infinity(), 1e4f}) {
    Add(kGlPixelZoom, zoom, zoom);
    for (const GLenum kind : {GL_STENCIL, GL_DEPTH, GL_COLOR})
      Add(kGlCopyPixels, 0, 0, 16, 16, kind);
  }
  Clear(0, 1, 0);
  Quad(0);
  Add(kGlCopyPixels, 0, 0, 16, 16, GL_COLOR);
  Swap();
  EXPECT_THAT(Play().images.at(0).words, ::testing::Each(kGreenPixel));
}

TEST_F(PlayerTest, StopsAtACallThatAsksForEndlessWork) {
  Add(kGlNewList, 1, GL_COMPILE);
  Add(kGlCallList, 1);
  Add(kGlCallList, 1);
  Add(kGlEndList);
  Add(kGlCallList, 1);
  Swap();
  player::ReferenceOptions options;
  options.limits.work_per_call = 10'000;
  EXPECT_THAT(Play("0-", options).status.ToString(),
              HasSubstr("call 6 in frame 0 is past a limit"));
}

TEST_F(PlayerTest, StopsAtACallWithFewCommandsThatPaintManyPixels) {
  Add(kGlNewList, 1, GL_COMPILE);
  Add(kGlClear, GL_COLOR_BUFFER_BIT);
  Add(kGlEndList);
  Add(kGlNewList, 2, GL_COMPILE);
  for (int i = 0; i < 5000; ++i) Add(kGlCallList, 1);
  Add(kGlEndList);
  for (const int side : {16, 1024}) {
    AddDrawable(1, side, side);
    Add(kGlCallList, 2);
    Swap();
  }
  // With more threads, painting lags further behind the commands than this list is long.
  const Played played =
      Play("0-", {.device = {.threads = 1}, .limits = {.work_per_call = 500'000}});
  EXPECT_THAT(played.status.ToString(), HasSubstr("in frame 1 is past a limit: work per call"));
}

TEST_F(PlayerTest, StateIsThatJustAfterTheCallEvenInsideARepeatedRun) {
  for (int frame = 0; frame < 3; ++frame) {  // Calls 2 to 9, 10 to 17 and 18 to 25.
    Add(kGlBegin, GL_POINTS);
    for (int i = 1; i <= 5; ++i) Add(kGlColor3f, 0.1f * i, 0.0f, 0.0f);
    Add(kGlEnd);
    Swap();
  }
  using enum inspect::Moment::Unit;
  EXPECT_EQ(Shown({kCall, 2}, "GL_CURRENT_COLOR"), "{1, 1, 1, 1}");
  EXPECT_EQ(Shown({kCall, 20}, "GL_CURRENT_COLOR"), "{0.2, 0, 0, 1}");
  EXPECT_EQ(Shown({kFrame, 2}, "GL_CURRENT_COLOR"), "{0.5, 0, 0, 1}");
  EXPECT_EQ(Shown({kFrame, 0}, "GL_SHADE_MODEL"), "GL_SMOOTH");
  EXPECT_EQ(Shown({kFrame, 0}, "error"), "GL_NO_ERROR");
  EXPECT_THAT(Shown({kFrame, 3}, ""), HasSubstr("has no frame 3"));
}

TEST_F(PlayerTest, VerifyFindsEachKindOfWrongAnswer) {
  Add(kGlGetMaterialfv, GL_FRONT, GL_AMBIENT, Floats{0.2f, 0.20001f, 0.2f, 1});
  Add(kGlGetMaterialiv, GL_FRONT, GL_SHININESS, Ints{1});
  Add(kGlGetMapfv, GL_MAP1_INDEX, GL_COEFF, Floats{1, 1});
  Add(kGlGetError, wire::Result{GL_INVALID_VALUE});
  Add(kGlIsEnabled, GL_FOG, wire::Result{GL_TRUE});
  Add(kGlGetIntegerv, GL_VIEWPORT, Ints{0, 0, 16, 17});
  Add(kGlReadPixels, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, Data("\x09"));
  EXPECT_THAT(Differences(), ElementsAre(2, 3, 4, 5, 6, 7, 8));
}

TEST_F(PlayerTest, AKnownDeviationHidesNoOtherDifference) {
  Add(kGlMaterialf, GL_FRONT, GL_AMBIENT, 0.5f);
  Add(kGlGetError, wire::Result{GL_NO_ERROR});
  Add(kGlGetMaterialfv, GL_BACK, GL_AMBIENT, Floats{0.5, 0, 0, 0});
  EXPECT_THAT(Differences(), ElementsAre(4));
}

TEST_F(PlayerTest, VerifyPassesOverWhatOpenGlLeavesOpen) {
  Add(kGlGetString, GL_VENDOR, wire::Result{wire::Memory{"Mesa", 4}});
  Add(kGlGetIntegerv, GL_MAX_LIGHTS, Ints{99});
  Add(kGlGetIntegerv, GL_DEPTH_BITS, Ints{32});
  Add(kGlGetFloatv, GL_LINE_WIDTH_RANGE, Floats{1, 1000});
  Add(kGlGenTextures, 2, Values<GLuint>{77, 5});
  Add(kGlReadPixels, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, Data("\x08"));
  for (const GLenum error : {GL_NO_ERROR, GL_INVALID_ENUM}) {
    Add(kGlGetIntegerv, GL_CURRENT_PROGRAM, Ints{0});
    Add(kGlGetError, wire::Result{error});
  }
  EXPECT_THAT(Differences(), ElementsAre());
}

TEST_F(PlayerTest, ASnapshotMayBeOffByAPixelButNotByTwo) {
  for (const int edge : {8, 9, 10}) {
    Clear(0, 0, 0);
    Quad(0);
    Data pixels;
    for (int i = 0; i < 16 * 16; ++i) pixels.append(4, i % 16 < edge ? '\0' : '\xff');
    Add(kNoteSnapshot, 16, 16, pixels);
    Swap();
  }
  EXPECT_THAT(Differences(), ElementsAre(28));
}

}  // namespace
}  // namespace gltape::testing
