// `gltape check` on real programs: every picture counts, and so does the driver's own.
#include <cstdlib>

#include "tests/check/project.h"

namespace gltape::testing {
namespace {

using ::testing::Contains;
using ::testing::Each;
using ::testing::IsEmpty;
using Case = report::Check::Case;

class Outputs : public Project {
 protected:
  static std::string RandomCase(int seed, const std::string& keys = "") {
    return ShellCase("seed-" + std::to_string(seed),
                     BuiltFile("tests/bin/random_outputs") + " " + std::to_string(seed), keys);
  }
  void WriteShaded(const std::string& keys) const {
    Write("suite.toml", ShellCase("shaded", BuiltFile("tests/bin/shaded"), keys));
  }

  // With these variables, which the commands inherit.
  report::Check ResultWith(const std::string& variables, const std::string& flags = "") const {
    const Outcome outcome = Shell(variables + " \"$GLTAPE\" check suite.toml --json " + flags);
    report::Check check;
    EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(outcome.out, &check).ok())
        << outcome.err;
    return check;
  }
  Case OnlyCase(const std::string& variables, const std::string& flags = "") const {
    const report::Check check = ResultWith(variables, flags);
    return check.cases().empty() ? Case() : check.cases(0);
  }

 private:
  Xvfb display_;
};

// The seeds go through every way, drawable and number of threads. GLTAPE_SEEDS asks for more.
TEST_F(Outputs, EveryChangedPictureFailsAndEveryRerunPasses) {
  const char* const asked = std::getenv("GLTAPE_SEEDS");
  const int seeds = asked != nullptr ? std::atoi(asked) : 15;
  std::string suite;
  for (int seed = 0; seed < seeds; ++seed) suite += RandomCase(seed);
  Write("suite.toml", suite);
  ASSERT_THAT(Verdicts(ResultWith("TURNS=1", "--update")), Each("UPDATED"));

  const report::Check rerun = ResultWith("TURNS=2");
  ASSERT_EQ(rerun.cases_size(), seeds);
  for (const Case& result : rerun.cases()) {
    EXPECT_EQ(result.verdict(), Case::PASSED) << result.name() << ": " << result.message();
  }
  const report::Check changed = ResultWith("TURNS=3 CHANGE=1");
  ASSERT_EQ(changed.cases_size(), seeds);
  for (const Case& result : changed.cases()) {
    SCOPED_TRACE(result.name() + ": " + result.output());
    ASSERT_EQ(result.verdict(), Case::DIFFERENT) << result.message();
    ASSERT_THAT(result.diff().frames(), Not(IsEmpty())) << result.message();
    EXPECT_EQ(result.diff().frames(0).changed_pixels(), 1);
    EXPECT_THAT(result.message(), HasSubstr("1 pixel changed, because call"));
    EXPECT_THAT(result.diff().causes(0).change().after().name(), ::testing::StartsWith("glClear"));
  }
}

TEST_F(Outputs, TheWitnessCatchesWhatTheReplayLacks) {
  WriteShaded("allow_incomplete = true");
  for (const std::string way : {"", "READ=1"}) {
    ASSERT_EQ(OnlyCase(way, "--update").verdict(), Case::UPDATED);
    const Case rerun = OnlyCase(way);
    EXPECT_EQ(rerun.verdict(), Case::PASSED);
    EXPECT_THAT(rerun.warnings(),
                Contains(HasSubstr("the replay is not like the driver's picture")));

    const Case changed = OnlyCase(way + " DOT=1");
    ASSERT_EQ(changed.verdict(), Case::DIFFERENT) << way;
    EXPECT_THAT(changed.message(), HasSubstr("in a way that gltape does not reproduce"));
    EXPECT_TRUE(changed.diff().frames(0).witness());
    EXPECT_EQ(changed.diff().frames(0).changed_pixels(), 1);
    EXPECT_NE(changed.pictures(0).before(), changed.pictures(0).after());
  }
}

TEST_F(Outputs, TolerancesHoldForWitnessesToo) {
  for (const std::string keys : {"pixels = 1", "ignore = [[0, 63, 1, 1]]"}) {
    WriteShaded("allow_incomplete = true\n" + keys);
    OnlyCase("", "--update");
    EXPECT_EQ(OnlyCase("DOT=1").verdict(), Case::PASSED) << keys;
    EXPECT_EQ(OnlyCase("RED=1").verdict(), Case::DIFFERENT) << keys;
  }
}

TEST_F(Outputs, APassSaysThatASecondProcessWasNotCompared) {
  const std::string program = BuiltFile("tests/bin/random_outputs");
  Write("suite.toml", ShellCase("two", program + " 0 && " + program + " 3"));
  EXPECT_THAT(OnlyCase("", "--update").warnings(), Contains(HasSubstr("several processes")));
}

TEST_F(Outputs, ABaselineKeepsOnlyDigestsOfWhatItReproduces) {
  Write("suite.toml", RandomCase(0));
  ASSERT_EQ(OnlyCase("", "--update").verdict(), Case::UPDATED);
  const std::string dump = Shell("\"$GLTAPE\" dump baselines/seed-0.gltape").out;
  EXPECT_THAT(dump, AllOf(HasSubstr("noteDigest("), Not(HasSubstr("noteSnapshot("))));
}

// gltape 0.1.0 wrote these, for the suite below. Seed 12 has partial swaps, which it did not see.
TEST_F(Outputs, BaselinesOfFormat1StillPassAndCanBeMadeStronger) {
  Write("suite.toml",
        RandomCase(0, "frames = \"last\"") + RandomCase(12) + RandomCase(33, "frames = 2"));
  Shell("cp -r " GLTAPE_SOURCE_FOLDER "/tests/outputs/format-1 baselines");
  const report::Check old = ResultWith("");
  ASSERT_THAT(Verdicts(old), ElementsAre("PASSED", "PASSED", "PASSED"));
  for (const Case& result : old.cases()) {
    EXPECT_THAT(result.warnings(), Contains(HasSubstr("--update would make it stronger")));
  }
  EXPECT_THAT(Verdicts(ResultWith("", "--update")), Each("UPDATED"));
  const report::Check stronger = Result();
  for (const Case& result : stronger.cases()) {
    EXPECT_EQ(result.verdict(), Case::PASSED);
    EXPECT_THAT(result.warnings(), Not(Contains(HasSubstr("--update"))));
  }
}

// gltape 0.2.0 wrote these, for the same suite.
TEST_F(Outputs, BaselinesOfFormat2StillPassAndStillFail) {
  Write("suite.toml",
        RandomCase(0, "frames = \"last\"") + RandomCase(12) + RandomCase(33, "frames = 2"));
  Shell("cp -r " GLTAPE_SOURCE_FOLDER "/tests/outputs/format-2 baselines");
  EXPECT_THAT(Verdicts(ResultWith("")), ElementsAre("PASSED", "PASSED", "PASSED"));
  EXPECT_EQ(ResultWith("CHANGE=1").cases(1).verdict(), Case::DIFFERENT);
}

}  // namespace
}  // namespace gltape::testing
