// gltape import, as a user runs it.
#include "tests/import/fixture.h"

namespace gltape::testing {
namespace {

class ImportCommand : public ImportFixture {
 protected:
  ImportCommand() {
    OpenWindow();
    Swap();
  }
};

TEST_F(ImportCommand, WritesBesideTheTraceAndReplacesOnlyWhenForced) {
  const std::string path = Save(AsSnappy(trace.bytes));
  const Outcome outcome = Gltape({"import", path});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "Wrote 1 frame and 5 calls to " + folder / "in.gltape" + "\n");
  EXPECT_THAT(Gltape({"import", path}).err, HasSubstr("in.gltape exists"));
  EXPECT_EQ(Gltape({"import", path, "--force"}).status, 0);
  EXPECT_THAT(Gltape({"import", path, "--force", "-o", path}).err, HasSubstr("its own output"));
  EXPECT_EQ(ReadWholeFile(path), AsSnappy(trace.bytes));
}

TEST_F(ImportCommand, AFailureLeavesTheOldTapeAndNoOtherFile) {
  std::ofstream(tape()) << "old";
  const std::string path = Save(AsSnappy(trace.bytes + "\7"));
  EXPECT_EQ(Gltape({"import", path, "--force", "-o", tape()}).status, 2);
  EXPECT_THAT(Gltape({"import", path, "--size", "9x0"}).err, HasSubstr("--size takes a size like"));
  EXPECT_EQ(ReadWholeFile(tape()), "old");
  EXPECT_EQ(RunProgram({"ls", folder.path()}).out, "in.trace\nout.gltape\n");
  EXPECT_THAT(Gltape({"import", Save(AsSnappy(trace.bytes)), "-o", "/dev/full"}).err,
              HasSubstr("cannot write /dev/full: No space left"));
}

TEST_F(ImportCommand, ACutAndLackingCallsAreToldAndGiveStatus3) {
  for (const char* name : {"glUseProgram", "glUseProgram", "gl\x1b[31m"}) trace.Call(name, {1});
  const std::string path = Save(AsSnappy(trace.bytes + '\0'));
  const Outcome outcome = Gltape({"import", path, "--json"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("in.trace is cut short, after 1 whole frame"));
  EXPECT_THAT(outcome.err, HasSubstr("gl\\x1b[31m (1 time)"));
  EXPECT_THAT(outcome.err, HasSubstr("glUseProgram (2 times)"));
  for (const char* part : {"\"frames\": 1,", "\"traceVersion\": 6,", "\"cut\": true,"}) {
    EXPECT_THAT(outcome.out, HasSubstr(part));
  }
  EXPECT_THAT(Gltape({"replay", folder / "in.gltape"}).err, HasSubstr("glUseProgram (2 times)"));
}

TEST_F(ImportCommand, TheTapeOfACutTraceIsIncompleteForEveryCommand) {
  EXPECT_EQ(Gltape({"import", Save(AsSnappy(trace.bytes + '\0')), "-o", tape()}).status, 3);
  for (const char* command : {"replay", "verify", "info"}) {
    const Outcome outcome = Gltape({command, tape()});
    EXPECT_EQ(outcome.status, 3) << command;
    EXPECT_THAT(outcome.err, HasSubstr("cut short, after 1 whole frame")) << command;
  }
}

TEST_F(ImportCommand, ACallThatBindsNothingLeavesTheTapeComplete) {
  trace.Call("glUseProgram", {0});
  EXPECT_EQ(Gltape({"import", Save(AsSnappy(trace.bytes)), "-o", tape()}).status, 0);
  EXPECT_EQ(Gltape({"replay", tape()}).status, 0);
}

TEST_F(ImportCommand, ReadsAPipeIfTheTapeIsNamed) {
  const auto run = [this](const std::string& line) {
    return RunProgram(
        {"bash", "-c", line, BuiltFile("bin/gltape"), Save(AsGzip(trace.bytes)), tape()});
  };
  EXPECT_THAT(run("cat $1 | $0 import -").err, HasSubstr("give -o"));
  EXPECT_THAT(run("cat $1 | $0 import - -o $2").out, HasSubstr("Wrote 1 frame"));
  EXPECT_THAT(run("$0 import <(cat $1) -o $2 --force").out, HasSubstr("Wrote 1 frame"));
}

TEST_F(ImportCommand, SaysWhenItHadToGuessASize) {
  trace = TraceBuilder(2);
  MakeCurrent(kWindow, kContext);
  Swap();
  const std::string path = Save(AsGzip(trace.bytes));
  EXPECT_THAT(Gltape({"import", path}).err, HasSubstr("give --size"));
  EXPECT_EQ(Gltape({"import", path, "-o", tape(), "--size", "64x48"}).err, "");
  EXPECT_THAT(OnTape("noteDrawable"), ElementsAre(HasSubstr("(1, 64, 48, ")));
}

TEST_F(ImportCommand, OtherCommandsKnowATraceByItsContent) {
  const std::string path = folder / "nameless";
  for (const std::string& file :
       {AsSnappy(trace.bytes), AsGzip(trace.bytes), AsBrotli(trace.bytes), AsZstd(trace.bytes)}) {
    std::ofstream(path) << file;
    for (const Lines& words : {Lines{"info", path}, Lines{"diff", path, path}}) {
      const Outcome outcome = Gltape(words);
      EXPECT_EQ(outcome.status, 2);
      EXPECT_THAT(outcome.err, HasSubstr("gltape import " + path));
    }
  }
  EXPECT_THAT(Gltape({"info", Save("at last")}).err, ::testing::EndsWith("is not a tape\n"));
}

}  // namespace
}  // namespace gltape::testing
