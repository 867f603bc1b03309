// Each kind of program that has broken other recorders.
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <sstream>

#include "tests/hazards/driver.h"

namespace gltape::testing {
namespace {

using ::testing::AnyOf;
using ::testing::Contains;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::MatchesRegex;
using ::testing::Not;
using ::testing::StartsWith;

constexpr char kLastCall[] = "glPassThrough 1065353216";  // The bits of 1.0.

bool Exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

Words Lines(const std::string& text) {
  Words lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

class Named : public HazardTest, public ::testing::WithParamInterface<const char*> {};
std::string NameOf(const ::testing::TestParamInfo<const char*>& info) { return info.param; }

using Faithful = Named;
TEST_P(Faithful, RecordsAndReplays) { EXPECT_EQ(ExpectFaithful(Hazard(GetParam())).status, 0); }
INSTANTIATE_TEST_SUITE_P(
    Hazard, Faithful,
    ::testing::Values("GivesWrongRangeDrawsNothingAndUnlocks", "LeavesStaleArrayEnabled",
                      "MixesClientArraysWithMappedBuffers", "FreesArraysAfterCompilingList",
                      "LeavesErrorsPendingAcrossCalls", "AsksWhileCompilingAndExecuting",
                      "ResizesItsWindow", "ResizesWithoutViewport", "ResizesInMidFrame",
                      "HasVisualsWithAndWithoutEachBuffer", "HasNoBackBuffer",
                      "HasSharedAndUnsharedContexts", "DrawsToPbufferPixmapAndGlxWindow",
                      "MovesContextBetweenThreads", "SharesTextureWithLoaderThread",
                      "DrawsFromThreadsAtOnce", "ForksChildThatExits", "ClosesAllItsDescriptors"),
    NameOf);

// Finding the calls.

using Loading = HazardTest;

TEST_F(Loading, EveryWayOfFindingGlxGivesTheSameTape) {
  ExpectFaithful(Program("hazard_libgl"));
  const Words expected = Read().calls;
  EXPECT_THAT(expected, Contains("glBlendFuncSeparate 1 1 1 0").Times(3));
  for (const Words& command :
       {Program("hazard_libopengl"), Program("hazard_opened", "dlsym"),
        Program("hazard_opened", "GetProcAddress"), Program("hazard_opened", "local plug-in"),
        Program("hazard_opened", "global plug-in")}) {
    SCOPED_TRACE(command.back());
    EXPECT_EQ(ExpectFaithful(command).status, 0);
    EXPECT_EQ(Read().calls, expected);
  }
}

TEST_F(Loading, EglWindow) { ExpectFaithful(Program("hazard_egl")); }
TEST_F(Loading, EglPbuffer) { ExpectFaithful(Program("hazard_egl", "pbuffer")); }
TEST_F(Loading, OsMesa) { ExpectFaithful(Program("hazard_osmesa")); }

TEST_F(Loading, LibraryExportsOnlyGlNamesAndNeedsOnlyTheCLibrary) {
  const Words names = Lines(RunProgram({"nm", "-Dj", "--defined-only", Library()}).out);
  EXPECT_THAT(names, Contains("glMaterialfv"));
  EXPECT_THAT(names,
              Each(AnyOf(StartsWith("gl"), StartsWith("egl"), StartsWith("OSMesa"), "dlsym")));
  const Words needed =
      Lines(RunProgram(Script("objdump -p \"$1\" | grep NEEDED", {Library()})).out);
  EXPECT_THAT(needed, Contains(HasSubstr("libc.so")));
  EXPECT_THAT(needed,
              Each(AnyOf(HasSubstr("libc.so"), HasSubstr("libm.so"), HasSubstr("ld-linux"))));
}

TEST_F(Loading, LibraryWorksAloneFromAnyFolder) {
  const Outcome outcome =
      RunProgram(Script(R"(cd "$1" && cp "$2" . && LD_PRELOAD=./libgltape.so exec "$3")",
                        {folder_.path(), Library(), Program("hazard_libgl").front()}));
  EXPECT_EQ(outcome.err, "");
  const TapeFacts tape = Read(folder_ / "hazard_libgl.gltape");
  EXPECT_EQ(tape.frames, 3);
  EXPECT_FALSE(tape.is_cut);
}

TEST_F(Loading, SecondPreloadedLibraryWorksBeforeAndAfterOurs) {
  const std::string overlay = BuiltFile("tests/lib/libhazard_overlay.so");
  const Outcome plain = RunProgram(Program("hazard_libgl"), {"LD_PRELOAD=" + overlay});
  EXPECT_THAT(Lines(plain.out), Contains(StartsWith("overlay")).Times(6));
  for (const std::string& both : {overlay + " " + Library(), Library() + " " + overlay}) {
    SCOPED_TRACE(both);
    EXPECT_EQ(Preload(Program("hazard_libgl"), {"LD_PRELOAD=" + both, "GLTAPE_FORCE=1"}).out,
              plain.out);
    EXPECT_EQ(Read().frames, 3);
    EXPECT_THAT(Read().calls, Contains("glClear 16384").Times(3));
  }
}

TEST_F(Loading, ScriptWithHelpersLeavesOneTape) {
  ExpectFaithful(Script(R"(/bin/true; "$1" OnlyAsksForVersion; "$1" DrawsScenes; /bin/true)",
                        Program("hazard")));
  EXPECT_FALSE(Exists(folder_ / "t.1.gltape"));
}

using Toolkit = Named;
TEST_P(Toolkit, RecordsAndReplays) {
  EXPECT_EQ(ExpectFaithful(Program(std::string("hazard_") + GetParam())).status, 0);
}
INSTANTIATE_TEST_SUITE_P(Debian, Toolkit,
                         ::testing::Values("sdl", "glfw", "glut", "glew", "epoxy", "qt"), NameOf);

TEST_F(Loading, PyOpenGl) {
  EXPECT_EQ(
      ExpectFaithful({"/usr/bin/python3", GLTAPE_HAZARDS_FOLDER "/toolkits/pyopengl.py"}).status,
      0);
}

// Reading its memory. The sizes are worked out by hand.

class Memory : public HazardTest {
 protected:
  void ExpectCalls(const std::string& hazard, const Words& patterns) {
    EXPECT_EQ(ExpectFaithful(Hazard(hazard)).status, 0);
    const Words calls = Read().calls;
    for (const std::string& pattern : patterns) EXPECT_THAT(calls, Contains(MatchesRegex(pattern)));
  }
};

TEST_F(Memory, ArrayElementKeepsTheValuesAtEachCall) {
  ExpectCalls("ChangesArrayBetweenArrayElements", {R"(glArrayElement 0 (\+8 \+3|\+3 \+8))"});
}

TEST_F(Memory, OnlyTheDrawnVerticesAreStored) {
  ExpectCalls("DrawsFromVertex1000OfArrayWithUnmappedStart",
              {R"(glDrawArrays 6 1000 4 (\+12 \+32|\+32 \+12))"});
}

TEST_F(Memory, VerticesBetweenFarIndicesAreNotStored) {
  ExpectCalls("DrawsIndicesFarApart", {R"(glDrawElements 6 4 5125 [0-9]+ \+16 \+16 \+16)"});
}

TEST_F(Memory, InterleavedArraysAreOneRegion) {
  ExpectCalls("InterleavesArraysAndPopsClientState", {R"(glMultiDrawArrays 4 \[8] \[8] 2 \+60)"});
}

TEST_F(Memory, ImageIsReadToItsLastByte) {
  ExpectCalls("UploadsImageThatEndsAtPageEnd", {R"(glTexImage2D .* \[20310])"});
}

TEST_F(Memory, BitmapAndStippleAreReadToTheirLastByte) {
  ExpectCalls("UploadsBitmapAndStippleThatEndAtPageEnd",
              {R"(glBitmap .* \[83])", R"(glPolygonStipple \[261])"});
}

TEST_F(Memory, ImageMayBeLargerThanTheRingOrInABuffer) {
  ExpectCalls("UploadsLargeImageAndFromPixelBuffer",
              {R"(glTexImage2D .* \[16777216])", R"(glDrawPixels .* \[0])"});
}

TEST_F(Memory, RefusedCallsAreKeptUnread) {
  ExpectCalls("PassesWhatTheDriverRefuses",
              {R"(glMaterialfv 1028 4611 \[0])", R"(glLightfv 16384 4613 \[4])",
               R"(glGetMapfv 2912 2560 \[0])"});
}

TEST_F(Memory, GetMapHasTheSizeThatAListGaveIt) {
  ExpectCalls("AsksForMapThatListDefined",
              {R"(glGetMapfv 3505 2560 \[4])", R"(glGetMapfv 3505 2560 \[24])"});
}

TEST_F(Memory, SelectionAndFeedbackRecordsAreKept) {
  ExpectCalls("SelectsAndFeedsBack", {R"(glRenderMode 7168 \+16)", R"(glRenderMode 7168 \+8)"});
}

TEST_F(Memory, XFontGivesGlyphsAndNoneOfTheDriversOwnCalls) {
  ExpectCalls("DrawsTextWithXFont", {"noteGlyph 1103 .*"});
  EXPECT_THAT(Read().calls, Not(Contains(StartsWith("glNewList"))));
}

// Ending.

using Ending = Named;
TEST_P(Ending, KeepsEveryCall) {
  ExpectFaithful(Hazard(GetParam()));
  EXPECT_THAT(Read().calls, Not(Contains(EndsWith("unfinished"))));
  ASSERT_FALSE(Read().calls.empty());
  EXPECT_EQ(Read().calls.back(), kLastCall);
}
INSTANTIATE_TEST_SUITE_P(Hazard, Ending,
                         ::testing::Values("CallsUnderscoreExit", "CallsExec", "CallsAbort",
                                           "IsKilled", "IsKilledWithItsGroup", "IsInterrupted",
                                           "DrawsFromAtexitHandler", "CallsGlAfterClosingDisplay"),
                         NameOf);

using Process = HazardTest;

TEST_F(Process, CrashInsideCallEndsTheTapeWithIt) {
  for (const auto& [hazard, call] : {std::pair("CrashesInsideCall", "glTexImage2D"),
                                     std::pair("CrashesInsideVertexCall", "glVertex3fv")}) {
    const Outcome outcome = Record(Hazard(hazard), {"--force"});
    EXPECT_EQ(outcome.status, 128 + SIGSEGV);
    EXPECT_THAT(outcome.err, HasSubstr("Segmentation fault"));
    const TapeFacts tape = Read();
    ASSERT_EQ(tape.frames, 3);
    EXPECT_THAT(tape.calls.back(), StartsWith(call));
    EXPECT_THAT(tape.calls.back(), EndsWith("unfinished"));
  }
}

TEST_F(Process, OwnSignalHandlersAndWaitSeeNothingOfUs) {
  const Outcome outcome = ExpectFaithful(Hazard("HasOwnSignalHandlersAndWaitsForChildren"));
  EXPECT_EQ(outcome.out, "has children: 0\nsignal 10\n");
  EXPECT_EQ(outcome.status, 42);
}

TEST_F(Process, DrawingChildGetsItsOwnTape) {
  const Outcome outcome = Record(Hazard("ForksChildThatDraws"));
  EXPECT_EQ(outcome.out, "child's status 0\n");
  EXPECT_THAT(outcome.err, HasSubstr("t.1.gltape"));
  EXPECT_EQ(Read().frames, 3);
  const TapeFacts child = Read(folder_ / "t.1.gltape");
  EXPECT_EQ(child.frames, 5);
  EXPECT_THAT(child.calls, Contains("glXCreateContext 1 0"));
}

// Starts the command in the background as $!, and goes on once it has a tape.
constexpr char kStartUntilTape[] = R"(
  tape=$1; shift; "$@" &
  until [[ -s $tape ]]; do sleep 0.02; done
)";

TEST_F(Process, TimeOutOfRecordEndsTheProgramAndKeepsTheTape) {
  Words arguments = RecordCommand(Hazard("DrawsForEver"));
  arguments.insert(arguments.begin(), Tape());
  const std::string script = std::string(kStartUntilTape) + "kill -TERM $!; wait $!";
  EXPECT_EQ(RunProgram(Script(script, arguments)).status, 128 + SIGTERM);
  EXPECT_FALSE(Read().is_cut);
}

TEST_F(Process, ProgramRunsOnIfTheWriterDies) {
  Words arguments = Hazard("CallsFasterThanTapeCompresses", "100");
  arguments.insert(arguments.begin(),
                   {Tape(), "env", "LD_PRELOAD=" + Library(), "GLTAPE_OUTPUT=" + Tape()});
  const std::string script = std::string(kStartUntilTape) + R"(
    for process in /proc/[0-9]*; do
      [[ $process/fd/3 -ef $tape && $(<$process/comm) == gltape-writer ]] && kill -KILL ${process#/proc/}
    done 2>/dev/null
    wait $!)";
  const Outcome outcome = RunProgram(Script(script, arguments));
  EXPECT_EQ(outcome.out, "done\n");
  EXPECT_THAT(Lines(outcome.err), ElementsAre(HasSubstr("has died")));
}

TEST_F(Process, FullDiskGivesOneMessageAndAShorterTape) {
  const Outcome outcome =
      RunProgram(Script(R"(ulimit -f 3000; exec "$@")",
                        RecordCommand(Hazard("CallsFasterThanTapeCompresses", "40"))));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, "done\n");
  EXPECT_THAT(Lines(outcome.err), ElementsAre(HasSubstr("cannot write " + Tape())));
  EXPECT_GT(Read().frames, 0);
  EXPECT_EQ(Replay().status, 3);
}

TEST_F(Process, FileThatCannotBeCreatedGivesOneMessage) {
  const Outcome outcome = Preload(Hazard("CallsFasterThanTapeCompresses", "20"),
                                  {"GLTAPE_OUTPUT=" + folder_ / "missing/t.gltape"});
  EXPECT_EQ(outcome.out, "done\n");
  EXPECT_THAT(Lines(outcome.err), ElementsAre(HasSubstr("No such file or directory")));
}

// The tape is a pipe that nobody reads at first, so the ring surely fills.
TEST_F(Process, ProgramWaitsForASlowTapeAndLosesNoCall) {
  ASSERT_EQ(mkfifo(Tape().c_str(), S_IRWXU), 0);
  Words arguments = RecordCommand(Hazard("CallsFasterThanTapeCompresses", "25"));
  arguments.insert(arguments.begin(), Tape());
  const std::string script =
      R"(tape=$1; shift; { sleep 1; cat; } <"$tape" >"$tape.copy" & "$@"; wait)";
  EXPECT_EQ(RunProgram(Script(script, arguments)).out, "done\n");
  const Words calls = Read(Tape() + ".copy").calls;
  const auto is_noise = [](const std::string& call) { return call.starts_with("glTexCoord4i"); };
  EXPECT_EQ(std::count_if(calls.begin(), calls.end(), is_noise), 25 * 20'000);
}

// The flags of `gltape record`.

using Flags = HazardTest;

TEST_F(Flags, FramesEndsTheProgram) {
  EXPECT_EQ(Record(Hazard("DrawsForEver"), {"--frames", "7"}).status, 0);
  EXPECT_EQ(Read().frames, 7);
  EXPECT_EQ(Preload(Hazard("HasNoBackBuffer"), {"GLTAPE_FRAMES=2", "GLTAPE_FORCE=1"}).status, 0);
  EXPECT_EQ(Read().frames, 2);
}

TEST_F(Flags, SnapshotsHoldTheDriversPixels) {
  Record(Hazard("ResizesItsWindow"), {"--frames", "5", "--snapshots", "0,last"});
  Words snapshots = Read().calls;
  std::erase_if(snapshots,
                [](const std::string& call) { return !call.starts_with("noteSnapshot"); });
  EXPECT_EQ(snapshots, Words({"noteSnapshot 64 48 [12288]", "noteSnapshot 32 16 [2048]"}));
  const Outcome verified = RunProgram({BuiltFile("bin/gltape"), "verify", Tape()});
  EXPECT_EQ(verified.status, 0) << verified.out << verified.err;
}

TEST_F(Flags, ProgramIsShownOnlyWhatReplays) {
  const std::string shown = Record(Hazard("PrintsFeatures")).out;
  EXPECT_THAT(shown, StartsWith("1.5 "));
  EXPECT_THAT(shown, HasSubstr("GL_ARB_multitexture "));
  EXPECT_THAT(shown, Not(HasSubstr("GL_ARB_vertex_shader")));
  EXPECT_THAT(shown, EndsWith("shader 1\n"));
  EXPECT_THAT(Read().calls, Contains("otherCall glCreateShader"));

  const std::string all = RunProgram(Hazard("PrintsFeatures")).out;
  EXPECT_EQ(Record(Hazard("PrintsFeatures"), {"--force", "--all-features"}).out, all);
  EXPECT_EQ(Record(Hazard("PrintsFeatures", "newer"), {"--force"}).out, all);
}

TEST_F(Flags, ExistingTapeIsReplacedOnlyByForceAndOnlyOnce) {
  Record(Hazard("DrawsScenes"), {"--frames", "1"});
  const Outcome refused = Record(Hazard("DrawsScenes"));
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--force"));
  EXPECT_THAT(Preload(Hazard("DrawsScenes")).err, HasSubstr("t.1.gltape"));
  EXPECT_THAT(Record({"true"}, {"--force"}).err, HasSubstr("no tape"));
  EXPECT_EQ(Read().frames, 1);

  Record(Script(R"("$1" DrawsScenes; "$1" ResizesItsWindow)", Program("hazard")), {"--force"});
  EXPECT_EQ(Read().frames, 3);
  EXPECT_EQ(Read(folder_ / "t.2.gltape").frames, 7);
}

TEST_F(Flags, MistakesGetOneLineAndLeaveNoFile) {
  for (const auto& [outcome, cause] :
       {std::pair(Record({"no-such-program"}), "no-such-program"),
        std::pair(Record({"true"}, {"--snapshots", "9-x"}), "9-x"),
        std::pair(Record({"true"}, {"--snapshots", "last"}), "--frames"),
        std::pair(RunProgram({BuiltFile("bin/gltape"), "record", "-o", folder_ / "no/t", "true"}),
                  "no/t")}) {
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(Lines(outcome.err), ElementsAre(HasSubstr(cause)));
  }
  const Outcome idle = Record(Script("exit 9", {}));
  EXPECT_EQ(idle.status, 9);
  EXPECT_THAT(idle.err, HasSubstr("drew nothing"));
  EXPECT_FALSE(Exists(Tape()));
}

TEST_F(Flags, DeterministicFixesEverySeed) {
  const std::string first = Record(Hazard("PrintsSeeds"), {"--deterministic"}).out;
  EXPECT_THAT(first, EndsWith("signals itself: 0\n"));
  EXPECT_EQ(Record(Hazard("PrintsSeeds"), {"--deterministic"}).out, first);
  EXPECT_NE(Record(Hazard("PrintsSeeds")).out, Record(Hazard("PrintsSeeds")).out);
}

TEST_F(Flags, DeterministicTimeAdvancesByAFixedStep) {
  EXPECT_EQ(Record(Hazard("PrintsFrameTimes"), {"--deterministic"}).out, "33333\n33333\n33333\n");
}

TEST_F(Flags, DeterministicSleepsAndTimeOutsEnd) {
  EXPECT_EQ(Record(Hazard("WaitsInEveryWay"), {"--deterministic"}).out, "ready 1\n");
}

}  // namespace
}  // namespace gltape::testing
