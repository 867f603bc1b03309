// No file is lost, and a tape may come from anywhere.
#include <algorithm>
#include <random>

#include "tests/check/project.h"

namespace gltape::testing {
namespace {

using Files = Project;

TEST_F(Files, UpdateReplacesNothingButATape) {
  WriteTape("a.gltape");
  Write("notes", "Dear diary");
  Write("pointer", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n");
  Shell("gzip <a.gltape >packed; mkdir folder; touch empty; head -c 99 a.gltape >cut");
  std::string suite;
  for (const std::string name : {"notes", "pointer", "packed", "folder", "empty", "cut"}) {
    suite += TapeCase(name, "a.gltape", "baseline = '" + name + "'");
  }
  Write("suite.toml", suite);
  const std::string before = Shell("cksum notes pointer packed").out;
  const report::Check check = Result("--update");
  EXPECT_THAT(Verdicts(check), ElementsAre("NO_BASELINE", "NO_BASELINE", "NO_BASELINE",
                                           "NO_BASELINE", "UPDATED", "UPDATED"));
  EXPECT_EQ(Shell("cksum notes pointer packed").out, before);
  EXPECT_THAT(check.cases(1).message(), HasSubstr("git lfs pull"));
  EXPECT_THAT(check.cases(1).next_step(), Not(HasSubstr("--update")));
}

TEST_F(Files, UpdatedIsNotSaidOfABaselineThatWasNotWritten) {
  WriteTape("a.gltape");
  Write("suite.toml", TapeCase("a", "a.gltape", "baseline = 'a.gltape/b'"));
  const Outcome outcome = Check("--update");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, "");
}

TEST_F(Files, TheSuggestedCommandAcceptsOneCase) {
  const Words names = {"a*", "ab", "it's [1]?", "-x $HOME", R"(back\\slash)"};
  std::string suite;
  for (const std::string& name : names) suite += TapeCase(name, "a.gltape");
  AcceptThenChange(suite, {.red = 0.6f});
  Words expected(names.size(), "DIFFERENT");
  report::Check check = Result("--path 'my build'");
  EXPECT_THAT(check.cases(0).next_step(), HasSubstr("--path 'my build'"));
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string step = check.cases(i).next_step();
    Shell("PATH=${GLTAPE%/*}:$PATH; " + step.substr(step.find("gltape check")));
    expected[i] = "PASSED";
    EXPECT_EQ(Verdicts(check = Result()), expected) << step;
  }
}

TEST_F(Files, AMangledTapeGetsItsCure) {
  TapeBuilder tape;
  std::string noise(4000, ' ');
  std::ranges::generate(noise, std::mt19937(1));
  tape.Add(kOtherCall, Data(noise));
  Write("a.gltape", ReadWholeFile(tape.Finish()));
  for (const auto& [filter, cure] :
       {std::pair("echo version https://git-lfs.github.com/spec/v1", "LFS"),
        {"gzip", "gunzip"},
        {R"(sed 's/\r$//')", "line end"},
        {R"(sed 's/$/\r/')", "line end"},
        {R"(perl -pe 's/\r?\n/\r\n/')", "line end"},
        {R"(tr '\n' '\r')", "line end"}}) {
    const Outcome outcome = Shell(std::string(filter) + " <a.gltape >b; $GLTAPE info b");
    EXPECT_EQ(outcome.status, 2) << filter;
    EXPECT_THAT(outcome.err, HasSubstr(cure)) << filter;
  }
}

TEST_F(Files, ATapeMayComeDownAPipe) {
  WriteTape("a.gltape");
  WriteTape("b.gltape", {.red = 0.6f});
  const std::string hashes = Shell("$GLTAPE replay a.gltape --hashes").out;
  for (const char* line :
       {"cat a.gltape | $GLTAPE replay - --hashes", "$GLTAPE replay - --hashes <a.gltape",
        "$GLTAPE replay <(cat a.gltape) --hashes",
        "mkfifo f; (sleep 0.2; cat a.gltape >f) & $GLTAPE replay f --hashes",
        "cat a.gltape | $GLTAPE trim - --frames 0- -o c >&2 && $GLTAPE replay c --hashes"}) {
    EXPECT_EQ(Shell(line).out, hashes) << line;
  }
  EXPECT_EQ(Shell("cat a.gltape | $GLTAPE diff - <(cat a.gltape)").status, 0);
  EXPECT_EQ(Shell("cat a.gltape | $GLTAPE diff <(cat b.gltape) -").status, 1);
  EXPECT_THAT(Shell("yes | $GLTAPE info -").err, HasSubstr("- is not a tape"));
}

TEST_F(Files, ACasesTapeMayComeDownAPipe) {
  WriteTape("a.gltape");
  WriteTape("b.gltape", {.red = 0.6f});
  Write("suite.toml", TapeCase("a", "-") + TapeCase("b", "-") + TapeCase("c", "f"));
  const auto check = [this](const std::string& tape, const std::string& flags) {
    return Shell("mkfifo f; cat " + tape + " >f & cat " + tape + " | $GLTAPE check suite.toml " +
                 flags)
        .out;
  };
  EXPECT_THAT(check("a.gltape", "--update"), HasSubstr("3 updated"));
  EXPECT_THAT(check("a.gltape", ""), HasSubstr("3 passed"));
  EXPECT_THAT(check("b.gltape", ""), AllOf(HasSubstr("3 failed"), HasSubstr("128 pixels")));
}

}  // namespace
}  // namespace gltape::testing
