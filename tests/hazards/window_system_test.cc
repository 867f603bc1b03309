// What the tape says of drawables, and of the pictures that leave them.
#include <gmock/gmock.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <regex>

#include "common/calls/call_info.h"
#include "common/tape/tape_reader.h"
#include "tests/hazards/driver.h"

namespace gltape::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::MatchesRegex;
using ::testing::StartsWith;

class WindowSystem : public HazardTest {
 protected:
  // The calls whose names match, as Read spells them. A picture ends with its first colour.
  Words Outline(const std::string& names) const {
    const Words calls = Read().calls;
    const std::unique_ptr<TapeReader> reader = TapeReader::Open(Tape()).value();
    const std::regex wanted(names);
    Words outline;
    for (std::string line : calls) {
      const Call& call = *reader->Next();
      const CallInfo& info = Describe(call.id);
      if (!std::regex_search(std::string(info.name), wanted)) continue;
      if (info.name.ends_with("Snapshot") || call.id == CallId::kNotePackedPixels) {
        for (const std::byte part : call.arguments[info.parameters.size() - 1].memory.first(3)) {
          char digits[3];
          std::snprintf(digits, sizeof digits, "%02x", std::to_integer<unsigned>(part));
          line += digits;
        }
      }
      outline.push_back(line);
    }
    return outline;
  }

  // Snapshots must change nothing that the program can see. Returns its output.
  std::string RecordWithSnapshots(const Words& command) const {
    const Outcome plain = RunProgram(command);
    const Outcome recorded = Record(command, {"--force", "--snapshots", "0-"});
    EXPECT_EQ(recorded.status, 0) << recorded.err;
    EXPECT_EQ(recorded.out, plain.out);
    return recorded.out;
  }

  void RecordOnStandIn(const std::string& hazard, const std::string& setting) const {
    const std::string both = Library() + " " + BuiltFile("tests/lib/libhazard_stand_in.so");
    const Outcome outcome = Preload(
        Hazard(hazard), {"LD_PRELOAD=" + both, "GLTAPE_FORCE=1", "GLTAPE_SNAPSHOTS=0-", setting});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
  }
};

// Swaps.

TEST_F(WindowSystem, PartialAndTimedSwapsEndFramesUnlessTheyFail) {
  RecordOnStandIn("SwapsInEveryGlxWay", "GLTAPE_FRAMES");
  EXPECT_THAT(
      Outline("Snapshot|Swap|CopySub|Wait|Stop"),
      ElementsAre("noteSnapshot 64 48 [12288]ff0000", "glXSwapBuffers 1",
                  "noteSnapshot 64 48 [12288]00ff00", "glXCopySubBufferMESA 1 1 2 3 4",
                  "noteSnapshot 64 48 [12288]0000ff", "glXSwapBuffersMscOML 1", "glXWaitGL"));
  RecordOnStandIn("SwapsInEveryEglWay", "GLTAPE_FRAMES");
  EXPECT_THAT(Outline("Snapshot|Swap|PostSub|Wait"),
              ElementsAre(EndsWith("ff0000"), "eglPostSubBufferNV 1 1 2 3 4", EndsWith("00ff00"),
                          "eglSwapBuffers 1", "eglWaitGL", "eglWaitGL"));
}

TEST_F(WindowSystem, FramesCountsAPartialSwapAndNotesTheStop) {
  RecordOnStandIn("SwapsInEveryGlxWay", "GLTAPE_FRAMES=2");
  EXPECT_THAT(Outline("Swap|CopySub|Stop"),
              ElementsAre("glXSwapBuffers 1", StartsWith("glXCopySubBufferMESA"), "noteStop"));
}

TEST_F(WindowSystem, TapeThatIsToMatchFormat1HasOnlyItsSwaps) {
  RecordOnStandIn("SwapsInEveryEglWay", "GLTAPE_AS_FORMAT_1=1");
  EXPECT_THAT(Outline("PostSub|Wait"), IsEmpty());
  EXPECT_EQ(Record(Script("GLTAPE_AS_FORMAT_1=1 \"$@\"", Hazard("SwapsInEveryGlxWay")), {"--force"})
                .status,
            0);
  EXPECT_THAT(Outline("Swap|CopySub|Wait"), ElementsAre("glXSwapBuffers 1"));
}

TEST_F(WindowSystem, OurExportsDoNotPassForTheDrivers) {
  EXPECT_EQ(Preload(Hazard("ProbesForWhatTheDriverLacks")).out, "0 0\n");
}

TEST_F(WindowSystem, FramesEndsAProgramThatWaitsForInputAndKeepsItsOutput) {
  const Outcome outcome = Record(Hazard("DrawsWhileAThreadReads"), {"--frames", "2"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "buffered\n");
}

TEST_F(WindowSystem, ThreadsAgreeOnFrameNumbers) {
  Record(Hazard("SwapsFromThreadsForEver"), {"--frames", "300", "--snapshots", "0-"});
  EXPECT_EQ(Read().frames, 300);
  Words ends = Outline("noteSnapshot|Swap");
  std::erase_if(ends, [](const std::string& call) { return call.ends_with("unfinished"); });
  ASSERT_EQ(ends.size(), 600);
  std::map<std::string, std::string> picture_of;
  for (size_t i = 0; i < ends.size(); i += 2) {
    ASSERT_THAT(ends[i], StartsWith("noteSnapshot"));
    ASSERT_EQ(picture_of.try_emplace(ends[i + 1], ends[i]).first->second, ends[i]);
  }
}

// Snapshots.

TEST_F(WindowSystem, FrontSnapshotPrecedesEachCallThatShowsTheFront) {
  RecordWithSnapshots(Hazard("DrawsOnFrontBuffer"));
  const std::string front = "noteFrontSnapshot 1 64 48 [12288]";
  EXPECT_THAT(
      Outline("Driver|Snapshot|Flush|Swap|Wait|MakeCurrent"),
      ElementsAre("glXMakeCurrent 1 1 1", StartsWith("noteDriver"), "glFlush", EndsWith("ff0000"),
                  "glXSwapBuffers 1", front + "00ff00", "glFlush", front + "0000ff", "glXWaitGL",
                  front + "ff0000", EndsWith("00ff00"), "glXSwapBuffers 1", "glXMakeCurrent 1 1 1",
                  front + "0000ff", "glXMakeCurrent 0 0 0"));
  // What follows the last swap belongs to frame 1, and nothing here to frame 3.
  Record(Hazard("DrawsOnFrontBuffer"), {"--force", "--snapshots", "1"});
  EXPECT_EQ(Outline("FrontSnapshot").size(), 4);
  Record(Hazard("DrawsOnFrontBuffer"), {"--force", "--snapshots", "3"});
  EXPECT_THAT(Outline("Snapshot"), IsEmpty());
}

TEST_F(WindowSystem, SnapshotIsOfTheSwappedDrawable) {
  EXPECT_EQ(RecordWithSnapshots(Hazard("ReadsFromAnotherDrawable")),
            "reads ff0000, shows 00ff00\n");
  EXPECT_THAT(Outline("Snapshot"), ElementsAre("noteSnapshot 64 48 [12288]00ff00"));
  EXPECT_EQ(RecordWithSnapshots(Hazard("SwapsWindowThatIsNotCurrent")), "shows 00ff00\n");
  EXPECT_THAT(Outline("Snapshot"), ElementsAre(EndsWith("ff0000"), EndsWith("00ff00")));
}

TEST_F(WindowSystem, SnapshotIsResolvedAsTheScreenIs) {
  const std::string shown = RecordWithSnapshots(Hazard("HasMultisampledWindow")).substr(0, 6);
  EXPECT_THAT(shown, MatchesRegex("(7f|80){3}"));
  EXPECT_THAT(Outline("Snapshot"), ElementsAre(EndsWith(shown)));
}

TEST_F(WindowSystem, SnapshotGetsPastTheProgramsStateAndLeavesIt) {
  RecordWithSnapshots(Hazard("SwapsWithAwkwardState"));
  EXPECT_THAT(Outline("Snapshot"), ElementsAre(EndsWith("00ff00"), EndsWith("0000ff")));
}

TEST_F(WindowSystem, CoreAndEmbeddedContextsTellTheirConfigAndHearOfNoError) {
  for (const char* profile : {"core", "es"}) {
    SCOPED_TRACE(profile);
    EXPECT_EQ(RecordWithSnapshots(Hazard("HasModernContext", profile)), "");
    EXPECT_THAT(Read().calls,
                Contains(MatchesRegex("noteDrawable 2 8 8 8 8 8 0 0 (16|32) 0 0 0 0")));
    EXPECT_THAT(Outline("noteSnapshot"), ElementsAre("noteSnapshot 8 8 [256]00ff00"));
  }
}

TEST_F(WindowSystem, WithNoDrawableTheSnapshotIsOfTheBufferDrawnOn) {
  RecordWithSnapshots(Hazard("DrawsWithNoSurface"));
  EXPECT_THAT(Outline("Snapshot"),
              ElementsAre("noteSnapshot 5 3 [60]ff0000", "noteSnapshot 2 2 [16]00ff00"));
}

// Rows of 5 pixels take 16 bytes in RGB and 20 in RGBA, and the second row ends after 2 pixels.
TEST_F(WindowSystem, ReadIntoAPackBufferIsRepeatedInItsLayout) {
  EXPECT_EQ(RecordWithSnapshots(Hazard("ReadsIntoPackBuffer")), "reading: 0x502\n");
  EXPECT_THAT(Outline("Packed|ReadPixels|GetTexImage"),
              ElementsAre(EndsWith("[4]"), "notePackedPixels [22]00ff00",
                          StartsWith("glReadPixels"), "notePackedPixels [28]0000ff",
                          StartsWith("glGetTexImage"), StartsWith("glReadPixels")));
}

// The lives of drawables.

TEST_F(WindowSystem, ContextThatBeganOffscreenDrawsOnTheBackBuffer) {
  ExpectFaithful(Hazard("TriesContextOffscreenFirst", "pixmap"));
  ExpectFaithful(Hazard("TriesContextOffscreenFirst", "pbuffer"));
  // The window was made first, and used second.
  EXPECT_THAT(Outline("Order"), ElementsAre("noteDrawableOrder 1 2", "noteDrawableOrder 2 1"));
}

TEST_F(WindowSystem, IdThatComesBackIsAnotherDrawable) {
  ExpectFaithful(Hazard("ReopensItsDisplay"));
  EXPECT_THAT(Outline("Gone|Destroy"), ElementsAre("noteDrawableGone 1", "glXDestroyContext 1",
                                                   "noteDrawableGone 2", "glXDestroyContext 2"));
  ExpectFaithful(Hazard("GivesWindowContextsOfTwoConfigs"));
}

TEST_F(WindowSystem, WindowsThatXDestroyedDoNotPileUp) {
  ExpectFaithful(Hazard("DestroysWindowsOneAfterAnother"));
  EXPECT_EQ(Outline("Gone").size(), 8);
}

TEST_F(WindowSystem, EglSurfaceEndsWhenReleasedOrTerminated) {
  EXPECT_EQ(Record(Hazard("TerminatesEgl")).out, "0x3000\n");
  EXPECT_THAT(
      Outline("Gone|Destroy|Finish"),
      ElementsAre("glFinish", "noteDrawableGone 2", "noteDrawableGone 1", "eglDestroyContext 1"));
}

// Pixels from outside.

TEST_F(WindowSystem, TextureFromADrawableIsRecorded) {
  EXPECT_EQ(ExpectFaithful(Hazard("TexturesFromPixmap")).status, 0);
  EXPECT_EQ(ExpectFaithful(Hazard("TexturesFromPbuffer")).out, "bound 1\n");
}

// llvmpipe never sees what X draws on a pixmap, and the reference does.
TEST_F(WindowSystem, DrawingOfXOnAPixmapIsRecordedIfTheDriverSeesIt) {
  Words command = Hazard("TakesTurnsWithXOnPixmap");
  ExpectFaithful(command);
  EXPECT_THAT(Outline("DrawPixels"), IsEmpty());
  command.insert(command.begin(), {BuiltFile("bin/gltape"), "run", "--"});
  ExpectFaithful(command);
  EXPECT_EQ(Outline("DrawPixels").size(), 2);
}

TEST_F(WindowSystem, CallThatTheTapeCannotHoldIsNamed) {
  Record(Hazard("CopiesContext"));
  const Outcome replay = Replay();
  EXPECT_EQ(replay.status, 3);
  EXPECT_THAT(replay.err, HasSubstr("glXCopyContext"));
}

TEST_F(WindowSystem, DrawableThatTheReferenceLacksIsNamedOnceItIsDrawnOn) {
  Record(Hazard("HasSrgbSurfaceInOpenGlEs"));
  EXPECT_THAT(Outline("otherCall|Finish"), ElementsAre("glFinish"));
  Record(Hazard("HasSrgbSurfaceInOpenGlEs", "draws"), {"--force"});
  EXPECT_THAT(Outline("otherCall"), ElementsAre("otherCall an sRGB drawable"));
}

// Levels.

// 9 is GLXBadFBConfig, and 13 GLXBadProfileARB.
TEST_F(WindowSystem, LevelRefusesNewerGlxContexts) {
  EXPECT_EQ(Preload(Hazard("AsksGlxForNewerContexts"), {"GLTAPE_GL=1.5"}).out,
            "made 1\nerror 9, made 0\nerror 13, made 0\nes 0, attributes 1\n");
  EXPECT_EQ(Preload(Hazard("AsksGlxForNewerContexts"), {"GLTAPE_FORCE=1"}).out,
            "made 1\nmade 1\nmade 1\nes 1, attributes 1\n");
}

// EGL_SUCCESS, EGL_BAD_MATCH, EGL_BAD_CONFIG and EGL_BAD_PARAMETER.
TEST_F(WindowSystem, LevelRefusesNewerEglContexts) {
  EXPECT_EQ(Preload(Hazard("AsksEglForNewerContexts"), {"GLTAPE_GL=1.5"}).out,
            "made 1 0x3000\nmade 0 0x3009\nmade 0 0x3005\nbound 0 0x300c\n0 0x8 OpenGL \n");
}

}  // namespace
}  // namespace gltape::testing
