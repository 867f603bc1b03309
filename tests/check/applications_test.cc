// Programs that draw, under `record` and `check`: their displays, their ends and their tapes.
#include "tests/check/project.h"

namespace gltape::testing {
namespace {

using ::testing::Contains;
using ::testing::ContainsRegex;
using ::testing::StartsWith;

// `viewer` is programs/viewer.c.
class Application : public Project {
 protected:
  void SetUp() override {
    std::filesystem::create_symlink(BuiltFile("tests/bin/check_viewer"), Path("viewer"));
  }

  Outcome Record(const std::string& words) const {
    return Shell("timeout 100 $GLTAPE record -o t.gltape " + words);
  }
  TapeSummary Tape(const std::string& name = "t.gltape") const {
    return OpenTape(Path(name))->summary();
  }
};

TEST_F(Application, ThatDrawsWhenExposedPassesWithNoDisplayAndFailsOnAnotherColour) {
  const std::string idle = "until = 'idle'\nframes = 'last'";
  Write("suite.toml", ShellCase("plain", "./viewer draw", idle) +
                          ShellCase("launched", "./viewer draw & sleep 1000", idle) +
                          ShellCase("daemon", "(sleep 0.5; setsid ./viewer draw &) &", idle));
  const std::string check = "env -u DISPLAY $GLTAPE check suite.toml --jobs 3 ";
  EXPECT_THAT(Shell(check + "--update").out, HasSubstr("3 cases: 3 updated"));
  EXPECT_THAT(Verdicts(Result("--jobs 3 --env RED=0.6")),
              ElementsAre("DIFFERENT", "DIFFERENT", "DIFFERENT"));
}

TEST_F(Application, IsNotIdleWhileItOrAnotherOfItsProcessesThinks) {
  const Xvfb display;
  EXPECT_EQ(Record("--until idle ./viewer draw think again").status, 0);
  EXPECT_EQ(Tape().frames, 2);
  EXPECT_FALSE(Tape().is_cut);
  Record(
      "--force --until idle sh -c '(./viewer think exit; touch thought) & ./viewer draw; ls "
      ">seen'");
  EXPECT_THAT(Read("seen"), HasSubstr("thought"));
}

TEST_F(Application, EndsWhenIdleUnderABarePreload) {
  const Xvfb display;
  EXPECT_EQ(Shell("timeout 100 env GLTAPE_UNTIL=idle GLTAPE_OUTPUT=t.gltape LD_PRELOAD=" +
                  BuiltFile("lib/libgltape.so") + " ./viewer draw")
                .status,
            0);
  EXPECT_EQ(Tape().frames, 1);
}

TEST_F(Application, ThatTimesOutIsToldItsFramesAndTheKey) {
  Write("suite.toml", ShellCase("a", "./viewer draw again", "timeout = 5"));
  EXPECT_THAT(Result().cases(0).message(),
              AllOf(HasSubstr("with 2 frames drawn"), HasSubstr("until = \"idle\"")));
}

TEST_F(Application, IsRecordedAtTheLevelThatItsCaseNames) {
  Write("suite.toml", ShellCase("word", "./viewer draw exit", "gl = '1.5'") +
                          ShellCase("number", "./viewer draw exit", "gl = 1.5") +
                          ShellCase("none", "./viewer draw exit"));
  Check("--out kept");
  EXPECT_TRUE(Tape("kept/word.failed.gltape").level.refuses_newer_contexts);
  EXPECT_TRUE(Tape("kept/number.failed.gltape").level.refuses_newer_contexts);
  EXPECT_FALSE(Tape("kept/none.failed.gltape").level.refuses_newer_contexts);
}

TEST_F(Application, ThatDoesNotRepeatIsToldFromWhichCall) {
  const auto varying = [](const std::string& mark) {
    return "test -e " + mark + " && export RED=0.6; touch " + mark + "; ./viewer draw exit";
  };
  Write("suite.toml", ShellCase("seen", varying("a")) +
                          ShellCase("tolerated", varying("b"), "levels = 30") +
                          ShellCase("steady", "./viewer draw exit"));
  const report::Check check = Result("--update");
  ASSERT_THAT(Verdicts(check), ElementsAre("BROKEN", "UPDATED", "UPDATED"));
  const auto names_call = ContainsRegex(R"(does not repeat.*from call [0-9]+.*glClearColor\(0.5)");
  EXPECT_THAT(check.cases(0).message(), names_call);
  EXPECT_THAT(check.cases(1).warnings(), Contains(names_call));
  EXPECT_THAT(check.cases(2).warnings(), Not(Contains(HasSubstr("repeat"))));
  EXPECT_FALSE(Exists("baselines/seen.gltape"));
}

TEST_F(Application, CanUseItsFixedProcessId) {
  EXPECT_EQ(Record("--deterministic ./viewer ids exit").out,
            "4242424 first 1 1, signal 0, cores 0, proc 1\n");
}

// 500 free readings, and then 50,000 of 20 microseconds each, is what format 1 was recorded with.
TEST_F(Application, ThatWatchesTheClockNeedsFewLooksUnlessItsBaselineIsOld) {
  const std::string watch = "$GLTAPE record --deterministic ./viewer watch exit";
  EXPECT_LT(std::stoi(Shell(watch).out), 4000);
  EXPECT_EQ(Shell("GLTAPE_AS_FORMAT_1=1 " + watch).out, "50498\n");
}

TEST_F(Application, ThatIsSetGroupIdGetsAMessage) {
  const Xvfb display;
  Shell(R"(cp -L viewer game; for group in $(id -G) 60; do
             test $group != $(id -g) && chgrp $group game && chmod g+s game && break; done)");
  if (Shell("LD_SHOW_AUXV=1 ./game exit").out.find("AT_SECURE") != std::string::npos) {
    GTEST_SKIP() << "a set-group-ID program cannot be made here";
  }
  for (const std::string command : {"./game draw", "sh -c './game draw; true'"}) {
    const Outcome outcome = Record("--frames 1 " + command);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("game is set-group-ID"));
  }
}

TEST_F(Application, ThatIsStaticGetsAMessageUnlessItOnlyLaunches) {
  const std::string sleeper = BuiltFile("tests/bin/check_sleeper");
  if (!std::filesystem::exists(sleeper)) GTEST_SKIP() << "this build has no static program";
  const Xvfb display;
  EXPECT_THAT(Record(sleeper).err, HasSubstr("is statically linked"));
  EXPECT_EQ(Record("--frames 1 " + sleeper + " ./viewer draw").status, 0);
  EXPECT_EQ(Tape().frames, 1);
}

TEST_F(Application, KeepsItsOldTapeUntilTheNewOneIsWhole) {
  const Xvfb display;
  WriteTape("t.gltape");
  const std::string old_tape = Read("t.gltape");
  const Outcome full = Shell(
      "ulimit -f 500; $GLTAPE record -o t.gltape --force ./viewer draw "
      "noise again exit");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, AllOf(HasSubstr("cannot write"), HasSubstr("old tape is kept")));
  EXPECT_EQ(Read("t.gltape"), old_tape);
  EXPECT_EQ(Record("--force ./viewer draw exit").status, 0);
  EXPECT_EQ(Tape().frames, 1);
  EXPECT_EQ(Shell("ls").out, "t.gltape\nviewer\n");
}

TEST_F(Application, WhoseTapeCannotBeWrittenDoesNotGiveStatus0) {
  const Xvfb display;
  EXPECT_EQ(Shell("$GLTAPE record -o /dev/full ./viewer draw exit").status, 2);
  EXPECT_EQ(
      Shell("mkdir gone; $GLTAPE record -o gone/t sh -c 'rmdir gone; ./viewer draw exit'").status,
      2);
  Write("kill-writer", R"(./viewer draw & until test -s t.gltape; do sleep 0.05; done
    for process in /proc/[0-9]*; do
      [[ $process/fd/3 -ef t.gltape && $(<$process/comm) == gltape-writer ]] && kill -9 ${process#/proc/}
    done 2>/dev/null
    kill $!)");
  const Outcome outcome = Record("bash kill-writer");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("has died"));
}

class CaseDisplay : public Project {
 protected:
  static constexpr char kDescribe[] =
      "echo $DISPLAY ${WAYLAND_DISPLAY-none}; xdpyinfo | grep -E 'dimensions|of root' | xargs; "
      "false";
};

TEST_F(CaseDisplay, IsItsOwnAndLikeTheUsers) {
  const Xvfb user({"-screen", "0", "800x600x16", "-dpi", "127"});
  const std::string own = std::getenv("DISPLAY");
  Write("suite.toml", ShellCase("a", kDescribe) +
                          ShellCase("b", kDescribe, "environment.DISPLAY = '" + own + "'"));
  const report::Check check = Result("--env WAYLAND_DISPLAY=wayland-9");
  EXPECT_THAT(check.cases(0).output(),
              AllOf(Not(StartsWith(own + " ")), HasSubstr(" none\n"),
                    HasSubstr("800x600 pixels (160x120 millimeters) depth of root window: 16")));
  EXPECT_THAT(check.cases(1).output(), StartsWith(own + " "));
  EXPECT_THAT(Result("--keep-display").cases(0).output(), StartsWith(own + " "));
}

TEST_F(CaseDisplay, IsXvfbRunsWhereTheUserHasNone) {
  Write("suite.toml", ShellCase("a", kDescribe));
  EXPECT_THAT(Result("--env DISPLAY=").cases(0).output(),
              HasSubstr("1280x1024 pixels (325x260 millimeters) depth of root window: 24"));
}

TEST_F(CaseDisplay, IsAskedForWhereThereIsNoXvfb) {
  Write("suite.toml", ShellCase("a", "exit 1"));
  EXPECT_THAT(Result("--env DISPLAY= --env WAYLAND_DISPLAY= --env PATH=/none").cases(0).next_step(),
              HasSubstr("install Xvfb"));
}

TEST_F(Application, LeavesNothingBehindWhenCheckIsKilled) {
  Write("suite.toml",
        ShellCase("a", R"((setsid sh -c 'trap "" TERM; echo $DISPLAY >display; exec sleep 1000' &)
                          ./viewer draw)"));
  // Every process of the run has the variable, but for the writer.
  const Outcome outcome = Shell(R"(
    MARK=$PWD $GLTAPE check suite.toml --update --html report.html &
    until test -s display -a -s $TMPDIR/*/*/1/recording; do sleep 0.05; done
    kill -KILL $!
    timeout 60 sh -c 'while grep -qsxz "MARK=$PWD" /proc/[0-9]*/environ; do sleep 0.05; done' &&
      test ! -e /tmp/.X11-unix/X$(tr -d : <display) && ls)");
  EXPECT_EQ(outcome.out, "display\nsuite.toml\nviewer\n");
  EXPECT_TRUE(ScratchIsEmpty());
}

}  // namespace
}  // namespace gltape::testing
