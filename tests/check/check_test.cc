// Suite files, verdicts, baselines, processes and shards, through the command line.
#include "tests/check/project.h"

namespace gltape::testing {
namespace {

class SuiteFile : public Project {
 protected:
  void ExpectRefusal(const std::string& suite, const std::string& message) const {
    Write("suite.toml", suite);
    const Outcome outcome = Check();
    EXPECT_EQ(outcome.status, 2) << suite;
    EXPECT_THAT(outcome.err, HasSubstr("gltape: suite.toml:" + message)) << suite;
    EXPECT_EQ(outcome.out, "");
  }
};

TEST_F(SuiteFile, ReadsTheSameInEveryEncodingAndLineEnd) {
  AcceptThenChange(TapeCase("théière 🫖", "a.gltape", "frames = 2"), {});
  Write("clean.toml", Read("suite.toml"));
  const Outcome clean = Check("--json");
  ASSERT_EQ(clean.status, 0);
  for (const std::string filter :
       {R"(sed '1s/^/\xef\xbb\xbf/')", R"(sed 's/$/\r/')", R"(tr '\n' '\r')",
        R"(sed 's/$/\r/' | iconv -f utf-8 -t utf-16)", "iconv -f utf-8 -t utf-16le",
        "iconv -f utf-8 -t utf-16be", "iconv -f utf-8 -t utf-32"}) {
    ASSERT_EQ(Shell("cat clean.toml | " + filter + " >suite.toml").status, 0);
    EXPECT_EQ(Check("--json").out, clean.out) << filter;
  }
}

TEST_F(SuiteFile, AMisspeltKeyNamesItsLineAndTheNearestKey) {
  ExpectRefusal(TapeCase("a", "t", "\nfrmaes = 3"),
                "5: unknown key 'frmaes'; did you mean 'frames'?");
  ExpectRefusal("[defaults]\ntime_out = 3", "2: unknown key 'time_out'; did you mean 'timeout'?");
  ExpectRefusal("[defaults]\nenv = {}", "2: unknown key 'env'; did you mean 'environment'?");
  ExpectRefusal("[defaults]\ntolerance = 1", "2: unknown key 'tolerance'; did you mean 'levels'?");
  ExpectRefusal("\n[[cases]]", "2: unknown key 'cases'; did you mean 'case'?");
  ExpectRefusal("frames = 3", "1: 'frames' belongs under [defaults] or [[case]]");
}

TEST_F(SuiteFile, ABadValueNamesItsLineAndWhatTheKeyTakes) {
  for (const std::string line : {"frames = 0",
                                 "frames = '9-3'",
                                 "frames = 1.5",
                                 "frames = []",
                                 "timeout = '5'",
                                 "timeout = nan",
                                 "timeout = -1",
                                 "levels = 256",
                                 "pixels = -1",
                                 "pixels = '101%'",
                                 "ignore = [[1, 2, 3]]",
                                 "fail_on = ['colour']",
                                 "deterministic = 'yes'",
                                 "driver = 'mesa'",
                                 "environment = ['A=1']",
                                 "command = []",
                                 "gl = 2",
                                 "gl = '3.3'",
                                 "until = true",
                                 R"(baseline = "a\u0000b")"}) {
    ExpectRefusal(TapeCase("a", "t", line), "4: '" + line.substr(0, line.find(' ')) + "' takes ");
  }
}

TEST_F(SuiteFile, RefusesCasesThatCannotWork) {
  ExpectRefusal("", "1: the suite has no cases");
  ExpectRefusal("[defaults]\nframes = 3", "1: the suite has no cases");
  ExpectRefusal("[case]\nname = 'a'", "1: start each case with [[case]]");
  ExpectRefusal("[[case]]\ntape = 't'", "1: this case needs a 'name'");
  ExpectRefusal("[[case]]\nname = 'a'", "1: case 'a' needs a 'command' or a 'tape'");
  ExpectRefusal(TapeCase("a", "t", "command = 'x'"),
                "1: case 'a' needs a 'command' or a 'tape', not");
  ExpectRefusal(TapeCase("a", "t") + TapeCase("a", "u"),
                "5: duplicate name 'a': the case on line 1");
  ExpectRefusal(TapeCase("a", "t") + TapeCase("b", "u", "baseline = 'x/../baselines/a.gltape'"),
                "5: cases 'a' and 'b' have the same baseline");
  ExpectRefusal(TapeCase("a", "t", "baseline = './t'"),
                "1: the tape of case 'a' is its own baseline");
}

TEST_F(SuiteFile, MalformedTextNamesItsLine) {
  ExpectRefusal("[[case]]\nname = 'caf\xe9'\n", "2: this is not UTF-8 text");
  for (const std::string line :
       {"name = 'a", "[[[a]]", "[ ]", "é = 1", "名 = 1", "a = [}", "a = “b”"}) {
    ExpectRefusal("\n" + line + "\n", "2: ");
  }
}

TEST_F(SuiteFile, PathsAreRelativeToTheSuite) {
  Shell("mkdir -p deep/work");
  WriteTape("deep/a.gltape");
  Write("deep/suite.toml", "[defaults]\nbaseline_directory = 'gold'\n" +
                               TapeCase("../a", "a.gltape") +
                               ShellCase("b", "touch here", "directory = 'work'"));
  Shell("$GLTAPE check deep/suite.toml --update");
  EXPECT_TRUE(Exists("deep/gold/%2e.%2fa.gltape"));
  EXPECT_TRUE(Exists("deep/work/here"));
}

TEST_F(SuiteFile, ACaseOverridesTheDefaultsAndAddsToTheirEnvironment) {
  const std::string line = "echo $A $B $GLTAPE_FRAMES ${GLTAPE_DETERMINISTIC-off}";
  Write("suite.toml",
        "[defaults]\nframes = 7\nenvironment = {A = 'a', B = 'b'}\n" + ShellCase("x", line) +
            ShellCase("y", line, "frames = '2,4'\nenvironment.B = 2\ndeterministic = false"));
  const report::Check check = Result();
  EXPECT_THAT(check.cases(0).output(), ::testing::StartsWith("a b 7 1\n"));
  EXPECT_THAT(check.cases(1).output(), ::testing::StartsWith("a 2 5 off\n"));
}

using Verdict = Project;

TEST_F(Verdict, AChangedMaterialFailsAndIsNamed) {
  AcceptThenChange(TapeCase("a", "a.gltape"), {.red = 0.6f, .red_from = 1});
  const Outcome outcome = Check("--out kept");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("FAILED     a\n"), HasSubstr("128 pixels"),
                                 HasSubstr("glMaterialfv(GL_FRONT, GL_EMISSION"),
                                 HasSubstr("1 case: 1 failed")));
  EXPECT_EQ(Read("kept/a.failed.gltape"), Read("a.gltape"));
  EXPECT_TRUE(ScratchIsEmpty());
}

// 0.8 and 0.6 of 255 are 51 levels apart, in half of the pixels of frame 2.
TEST_F(Verdict, EachTolerancePassesAtItsLimitAndFailsBelowIt) {
  std::string suite;
  Words expected;
  for (const auto& [enough, too_little] : {std::pair("levels = 51", "levels = 50"),
                                           {"pixels = 128", "pixels = 127"},
                                           {"pixels = '50%'", "pixels = '49.5%'"},
                                           {"ignore = [8, 0, 8, 16]", "ignore = [[8, 0, 8, 15]]"},
                                           {"frames = 2", "frames = 'last'"}}) {
    suite += TapeCase(enough, "a.gltape", enough) + TapeCase(too_little, "a.gltape", too_little);
    expected.insert(expected.end(), {"PASSED", "DIFFERENT"});
  }
  AcceptThenChange(suite, {.red = 0.6f, .red_from = 2});
  EXPECT_EQ(Verdicts(Result()), expected);
}

TEST_F(Verdict, ACallThatDoesNotShowFailsOnlyWhenAsked) {
  AcceptThenChange(TapeCase("a", "a.gltape") + TapeCase("b", "a.gltape", "fail_on = ['calls']") +
                       TapeCase("c", "a.gltape", "fail_on = 'state'"),
                   {.has_idle_call = true});
  EXPECT_THAT(Verdicts(Result()), ElementsAre("PASSED", "DIFFERENT", "DIFFERENT"));
}

TEST_F(Verdict, AShortenedListNamesNoFlagThatOnlyDiffHas) {
  AcceptThenChange(TapeCase("a", "a.gltape", "frames = 1"), {});
  TapeBuilder tape;
  tape.OpenWindow();
  for (GLenum light = GL_LIGHT0; light <= GL_LIGHT7; ++light) tape.Add(kGlEnable, light);
  tape.Swap();
  Write("a.gltape", ReadWholeFile(tape.Finish()));
  EXPECT_THAT(Check().out, AllOf(HasSubstr(" more "), Not(HasSubstr("--all"))));
}

TEST_F(Verdict, EachKindOfTroubleFailsAloneAndIsNeverAccepted) {
  WriteTape("a.gltape");
  Write("cut.gltape", Read("a.gltape").substr(0, Read("a.gltape").size() - 1));
  Write("suite.toml", ShellCase("crash", "seq 100; kill -SEGV $$") + ShellCase("status", "exit 7") +
                          ShellCase("hang", "echo waiting; sleep 100", "timeout = 0.5") +
                          ShellCase("idle", "true") + TapeCase("short", "a.gltape", "frames = 4") +
                          TapeCase("cut", "cut.gltape") + TapeCase("absent", "b.gltape") +
                          "[[case]]\nname = 'typo'\ncommand = ['./nothing']\n" +
                          TapeCase("fine", "a.gltape"));
  const report::Check check = Result("--update");
  ASSERT_THAT(Verdicts(check), ElementsAre("CRASHED", "CRASHED", "TIMED_OUT", "BROKEN", "BROKEN",
                                           "BROKEN", "BROKEN", "CRASHED", "UPDATED"));
  EXPECT_EQ(check.cases(0).message(), "the command crashed (Segmentation fault)");
  EXPECT_THAT(check.cases(0).output(), AllOf(HasSubstr("99\n100"), Not(HasSubstr("50"))));
  EXPECT_EQ(check.cases(1).message(), "the command failed with exit status 7");
  EXPECT_THAT(check.cases(2).message(), HasSubstr("timed out after 0.5 s"));
  EXPECT_THAT(check.cases(3).message(), HasSubstr("drew nothing"));
  EXPECT_EQ(check.cases(4).message(), "a.gltape has 3 frames, but the case needs 4");
  EXPECT_THAT(check.cases(5).message(), HasSubstr("cut.gltape is cut short"));
  EXPECT_THAT(check.cases(6).message(), HasSubstr("b.gltape: No such file"));
  EXPECT_THAT(check.cases(7).output(), HasSubstr("cannot run ./nothing"));
  EXPECT_EQ(Shell("ls baselines").out, "fine.gltape\n");
}

TEST_F(Verdict, ACallThatGltapeLacksGivesStatus3UnlessAllowed) {
  TapeBuilder tape;
  tape.OpenWindow();
  tape.Add(kOtherCall, Data("glUseProgram"));
  tape.Swap();
  Write("suite.toml", TapeCase("strict", tape.Finish()) +
                          TapeCase("lax", tape.path(), "allow_incomplete = true"));
  const Outcome outcome = Check("--update");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, HasSubstr("gltape lacks glUseProgram"));
  EXPECT_THAT(Verdicts(Result()), ElementsAre("NO_BASELINE", "PASSED"));
}

TEST_F(Verdict, CasesAreChosenByNameOrPattern) {
  AcceptThenChange(TapeCase("menu-1", "a.gltape") + TapeCase("game[1]", "a.gltape") +
                       TapeCase("menu-2", "a.gltape"),
                   {});
  EXPECT_THAT(Check("--case 'menu-*'").out, AllOf(HasSubstr("2 cases"), Not(HasSubstr("game"))));
  EXPECT_THAT(Check("--case 'game[1]' --case menu-2").out, Not(HasSubstr("menu-1")));
  const Outcome typo = Check("--case menu2");
  EXPECT_EQ(typo.status, 2);
  EXPECT_THAT(typo.err, HasSubstr("no case 'menu2'; the nearest is 'menu-2'"));
}

using Baseline = Project;

TEST_F(Baseline, IsWrittenOnlyByUpdateAndEndsAtTheLastFrameNeeded) {
  WriteTape("a.gltape", {.frames = 50});
  Write("suite.toml", TapeCase("a", "a.gltape", "frames = '1,4'\nfail_on = ['calls', 'state']"));
  const Outcome first = Check();
  EXPECT_EQ(first.status, 1);
  EXPECT_THAT(first.out, AllOf(HasSubstr("baselines/a.gltape"), HasSubstr("--update")));
  EXPECT_FALSE(Exists("baselines"));
  EXPECT_EQ(Check("--update").status, 0);
  EXPECT_EQ(OpenTape(Path("baselines/a.gltape"))->summary().frames, 5);
  EXPECT_EQ(Check().status, 0);
}

TEST_F(Baseline, IsTrimmedToItsFramesAndStillNamesTheCause) {
  WriteTape("a.gltape", {.frames = 50});
  Write("suite.toml", TapeCase("a", "a.gltape", "frames = '48-'\nfail_on = ['calls']"));
  EXPECT_EQ(Check("--update").status, 0);
  EXPECT_LT(OpenTape(Path("baselines/a.gltape"))->summary().calls, 50 + 3 * 10);
  EXPECT_EQ(Check().status, 0);
  WriteTape("a.gltape", {.red = 0.6f, .frames = 50});
  EXPECT_THAT(Check().out,
              HasSubstr("frame 48: 128 pixels changed, because call 486 glMaterialfv"));
  for (const std::string frames : {"frames = '40-'", ""}) {
    Write("suite.toml", TapeCase("a", "a.gltape", frames));
    EXPECT_THAT(Result().cases(0).message(),
                HasSubstr("no baseline: baseline is trimmed to 48-49"));
  }
}

TEST_F(Baseline, UpdateReplacesWhatDiffersOrIsDamagedAndLeavesWhatPasses) {
  AcceptThenChange(TapeCase("differs", "a.gltape") + TapeCase("damaged", "a.gltape") +
                       TapeCase("passes", "a.gltape", "levels = 60"),
                   {.red = 0.6f});
  Write("baselines/damaged.gltape", Read("a.gltape").substr(0, 30) + "damage");
  const std::string passing = Read("baselines/passes.gltape");
  EXPECT_THAT(Verdicts(Result()), ElementsAre("DIFFERENT", "NO_BASELINE", "PASSED"));
  EXPECT_THAT(Verdicts(Result("--update")), ElementsAre("UPDATED", "UPDATED", "PASSED"));
  EXPECT_EQ(Read("baselines/passes.gltape"), passing);
  EXPECT_EQ(Check().status, 0);
}

TEST_F(Baseline, NoneChangesIfOneCannotBeWritten) {
  AcceptThenChange(TapeCase("a", "a.gltape"), {.red = 0.6f});
  Write("suite.toml", Read("suite.toml") + TapeCase("b", "a.gltape", "baseline = 'a.gltape/b'"));
  const std::string before = Read("baselines/a.gltape");
  EXPECT_EQ(Check("--update").status, 2);
  EXPECT_EQ(Read("baselines/a.gltape"), before);
  EXPECT_EQ(Shell("ls baselines").out, "a.gltape\n");
}

class Processes : public Project {
 protected:
  // A grandchild in a process group of its own, which ignores SIGTERM and writes its id to `pid`.
  static constexpr char kStubborn[] =
      R"(timeout 100 env -u LD_PRELOAD sh -c 'trap "" TERM; echo $$ >draft; mv draft pid; exec sleep 100' & wait)";

  // A zombie counts as gone, since a container may have nothing that reaps it.
  bool GrandchildIsGone() const {
    return Shell(
               "test -s pid && timeout 20 sh -c \"while grep -qs '^State:.[^Z]' "
               "/proc/$(cat pid)/status; do sleep 0.05; done\"")
               .status == 0;
  }
};

TEST_F(Processes, ATimeOutEndsAllThatTheCaseStarted) {
  Write("suite.toml", ShellCase("hang", kStubborn, "timeout = 2"));
  EXPECT_THAT(Verdicts(Result()), ElementsAre("TIMED_OUT"));
  EXPECT_TRUE(GrandchildIsGone());
}

TEST_F(Processes, CtrlCLeavesNoChildAndNoFile) {
  WriteTape("a.gltape");
  Write("suite.toml", TapeCase("a", "a.gltape") + ShellCase("hang", kStubborn));
  const Outcome outcome = Shell(
      "{ until test -e pid; do sleep 0.05; done; kill -INT $$; } & exec env --default-signal=INT "
      "$GLTAPE check suite.toml --update --jobs 1 --html report.html");
  EXPECT_EQ(outcome.status, 128 + SIGINT);
  EXPECT_TRUE(GrandchildIsGone());
  EXPECT_EQ(Shell("ls").out, "a.gltape\npid\nsuite.toml\n");
  EXPECT_TRUE(ScratchIsEmpty());
}

TEST_F(Processes, CasesRunAtOnce) {
  Write("suite.toml", ShellCase("writer", "echo met >pipe") + ShellCase("reader", "cat pipe"));
  Shell("mkfifo pipe");
  EXPECT_THAT(Result("--jobs 2").cases(1).output(), HasSubstr("met"));
}

TEST_F(Processes, AFloodOfOutputKeepsOnlyItsEnd) {
  Write("suite.toml",
        ShellCase("flood", "head -c 50000000 /dev/zero | tr '\\0' x; echo end; exit 1"));
  const std::string output = Result().cases(0).output();
  EXPECT_THAT(output, HasSubstr("xend"));
  EXPECT_LE(output.size(), 4096);
}

class Shards : public Project {
 protected:
  void SetUp() override {
    std::string suite =
        ShellCase("crash", "echo '<oops>'; exit 3") + TapeCase("absent", "b.gltape");
    for (int i = 1; i <= 7; ++i) {
      suite += TapeCase(std::to_string(i), "a.gltape", "frames = " + std::to_string(i % 3 + 1));
    }
    AcceptThenChange(suite, {.red = 0.6f, .red_from = 1});
  }

  static std::string Reports(const std::string& name) {
    return " --result " + name + ".json --junit " + name + ".xml --markdown " + name +
           ".md --html " + name + ".html";
  }

  void ExpectRefusal(const std::string& files, const std::string& message) const {
    const Outcome outcome = Shell("$GLTAPE merge " + files + " --junit merged.xml");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_FALSE(Exists("merged.xml"));
  }
};

TEST_F(Shards, FourUnderGnuParallelMergeIntoTheReportsOfOneRun) {
  const Outcome whole = Check(Reports("whole"));
  ASSERT_THAT(whole.out, HasSubstr("9 cases: 2 passed, 7 failed"));
  ASSERT_THAT(Read("whole.html"), HasSubstr("data:image/png"));
  // Each in a checkout of its own, which is gone by the time of the merge.
  Shell(
      "HOME=$PWD parallel 'mkdir m{} && cp -r suite.toml a.gltape baselines m{} && "
      "$GLTAPE check $PWD/m{}/suite.toml --shard {}/4 --json >{}.json; rm -r m{}' ::: 1 2 3 4");
  const Outcome merged = Shell("$GLTAPE merge 3.json 1.json 4.json 2.json" + Reports("merged"));
  EXPECT_EQ(merged.status, 1) << merged.err;
  EXPECT_EQ(merged.out, whole.out);
  for (const std::string format : {".json", ".xml", ".md", ".html"}) {
    EXPECT_EQ(Read("merged" + format), Read("whole" + format)) << format;
  }
}

TEST_F(Shards, MergeRefusesMissingDuplicateAndForeignOnes) {
  Check("--shard 1/2 --result 1.json");
  Check("--shard 2/2 --result 2.json");
  Check("--shard 2/3 --result third.json");
  Check("--shard 2/2 --case '[0-9]' --result chosen.json");
  Write("suite.toml", Read("suite.toml") + "levels = 1\n");
  Check("--shard 2/2 --result edited.json");
  Shell("head -c 200 2.json >cut.json; sed 's/\"index\": 3/\"index\": 4/' 2.json >odd.json");
  Write("empty.json", "");
  ExpectRefusal("1.json", "missing shard: 2/2");
  ExpectRefusal("1.json 2.json 1.json", "duplicate shard: 1.json and 1.json are both 1/2");
  ExpectRefusal("1.json third.json", "one is a shard of 2 and the other of 3");
  ExpectRefusal("1.json chosen.json", "not from the same run");
  ExpectRefusal("1.json edited.json", "not from the same run");
  ExpectRefusal("1.json cut.json", "cut.json is not a whole result");
  ExpectRefusal("1.json odd.json", "odd.json is damaged");
  ExpectRefusal("1.json empty.json", "empty.json is empty");
}

TEST_F(Shards, OneMayBeEmptyButNotOutOfRange) {
  EXPECT_EQ(Check("--shard 10/10").status, 0);
  for (const std::string shard : {"0/4", "5/4", "1/0", "2", "1/2/3", "a/b"}) {
    EXPECT_THAT(Check("--shard " + shard).err, HasSubstr("--shard takes K/N")) << shard;
  }
}

}  // namespace
}  // namespace gltape::testing
