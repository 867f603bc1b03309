// Status 0 means reproduced: programs on Mesa, against what their replays admit to lacking.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>

#include "common/calls/call_printer.h"
#include "common/calls/enum_names.h"
#include "common/tape/tape_reader.h"
#include "replay/gl/later.h"
#include "replay/player/player.h"
#include "replay/player/reference.h"
#include "tests/support/programs.h"

namespace gltape::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class StatusTest : public ::testing::Test {
 protected:
  static Outcome Gltape(std::vector<std::string> arguments,
                        std::vector<std::string> variables = {}) {
    arguments.insert(arguments.begin(), BuiltFile("bin/gltape"));
    variables.emplace_back("LIBGL_ALWAYS_SOFTWARE=1");
    return RunProgram(arguments, variables);
  }

  // Returns the tape.
  std::string RecordCorner(const std::string& name, const std::string& text = "") {
    std::string tape = folder / (std::to_string(++tapes) + ".gltape");
    const Outcome recorded =
        Gltape({"record", "-o", tape, "--snapshots", "0", "--", corners, name, text});
    EXPECT_EQ(recorded.status, 0) << recorded.err;
    return tape;
  }

  Xvfb display;
  ScratchFolder folder;
  const std::string corners = BuiltFile("tests/bin/corners");
  int tapes = 0;
};

TEST_F(StatusTest, TheReferenceRefusesNoConstantUnnoticedThatLlvmpipeTakes) {
  const std::string constants = folder / "constants", tape = folder / "constants.gltape";
  std::ofstream file(constants);
  for (GLenum value = 0; value < 0x20000; ++value) {
    const bool is_named =
        EnumName(value).starts_with("GL_") || gl::FindLaterConstant(value) != nullptr;
    if (value < 16 || is_named) file << value << "\n";
  }
  file.close();
  ASSERT_EQ(
      Gltape({"record", "-o", tape, "--", BuiltFile("tests/bin/every_constant"), constants}).status,
      0);

  const std::unique_ptr<TapeReader> reader = TapeReader::Open(tape).value();
  player::Reference reference;
  player::Player player(*reader, reference);
  std::string refused, unnoticed;
  uint64_t later_before = 0, noticed = 0;
  while (const Call* const call = reader->Next()) {
    ASSERT_TRUE(player.Play(*call));
    const gl::Context* const gl = reference.current();
    if (gl == nullptr) continue;
    if (gl->error != GL_NO_ERROR && refused.empty()) refused = FormatCall(*call);
    if (call->id != CallId::kGlGetError) continue;
    if (call->result.bits == GL_NO_ERROR && !refused.empty()) {
      if (gl->later_count == later_before) unnoticed += refused + "\n";
      noticed += gl->later_count != later_before ? 1 : 0;
    }
    later_before = gl->later_count;
    refused.clear();
  }
  EXPECT_THAT(unnoticed, IsEmpty());
  EXPECT_GT(noticed, 300);
}

TEST_F(StatusTest, AnnotationsAreKeptAsTextAndLeaveATapeWhole) {
  const std::string tape = RecordCorner("Annotations", "pass \"one\"\x1b");
  EXPECT_THAT(
      Gltape({"dump", tape}).out,
      AllOf(HasSubstr(
                "glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 7, -1, \"pass \\\"one\\\"\\x1b\")"),
            HasSubstr("glObjectLabel(GL_TEXTURE, 1, 4, \"wood\")"),
            HasSubstr("glStringMarkerGREMEDY(0, \"halfway\")")));
  EXPECT_EQ(Gltape({"verify", tape}).status, 0);
  EXPECT_EQ(Gltape({"replay", tape, "--backend", "driver"}).status, 0);
  EXPECT_EQ(Gltape({"trim", tape, "--frames", "0", "-o", folder / "trimmed.gltape"}).status, 0);
}

TEST_F(StatusTest, AChangedAnnotationIsShownAndIsNoDifference) {
  const Outcome diff =
      Gltape({"diff", RecordCorner("Annotations", "hull"), RecordCorner("Annotations", "deck")});
  EXPECT_EQ(diff.status, 0);
  EXPECT_THAT(diff.out, AllOf(HasSubstr("hull"), HasSubstr("deck")));
}

TEST_F(StatusTest, AProgramOtherThanZeroIsMissing) {
  const Outcome replayed = Gltape({"replay", RecordCorner("UsedProgram")});
  EXPECT_EQ(replayed.status, 3);
  EXPECT_THAT(replayed.err, HasSubstr("glUseProgram"));
}

TEST_F(StatusTest, VerifyCallsATapeIncompleteWhereThatExplainsItsDifferences) {
  const Outcome verified = Gltape({"verify", RecordCorner("DepthClamp")});
  EXPECT_EQ(verified.status, 3);
  EXPECT_THAT(verified.out, HasSubstr("1 difference"));
  EXPECT_THAT(verified.err, HasSubstr("glEnable(GL_DEPTH_CLAMP)"));
}

TEST_F(StatusTest, ACallThatWasRefusedIsStillRefusedInATrimmedTape) {
  const std::string trimmed = folder / "trimmed.gltape";
  ASSERT_EQ(Gltape({"trim", RecordCorner("RefusedMap"), "--frames", "last", "-o", trimmed}).status,
            0);
  EXPECT_EQ(Gltape({"replay", trimmed}).status, 0);
}

TEST_F(StatusTest, AProgramIsShownNoLimitAboveTheReferences) {
  ASSERT_EQ(RunProgram({corners, "Limits"}, {"LD_PRELOAD=" LARGE_DRIVER}).out,
            "32 32768 1-2047 1 32768\n");
  const Outcome recorded = RunProgram(
      {corners, "Limits"}, {"LD_PRELOAD=" + BuiltFile("lib/libgltape.so") + ":" LARGE_DRIVER,
                            "GLTAPE_OUTPUT=" + folder / "limits.gltape"});
  EXPECT_EQ(recorded.out, "4 16384 1-255 0 0\n");
}

class CornerTest : public StatusTest, public ::testing::WithParamInterface<std::string> {};

TEST_P(CornerTest, ReplaysAsLlvmpipeDrewIt) {
  const Outcome verified = Gltape({"verify", RecordCorner(GetParam())});
  EXPECT_EQ(verified.status, 0) << verified.out << verified.err;
  EXPECT_THAT(verified.out, HasSubstr("1 snapshot"));
}

INSTANTIATE_TEST_SUITE_P(, CornerTest,
                         ::testing::Values("SwitchedArray", "ArraySwitchedByAList", "FreedArray",
                                           "ColorAfterExecutedList", "ColorAfterCalledList",
                                           "ColorWithinAList"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace gltape::testing
