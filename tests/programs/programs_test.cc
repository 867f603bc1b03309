// Materials and maps, from a program on Mesa through a tape to the reference.
#include "tests/support/programs.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <optional>

#include "common/tape_reader.h"
#include "common/tape_writer.h"

namespace gltape::testing {
namespace {

using ::testing::HasSubstr;

class ProgramTest : public ::testing::Test {
 protected:
  // `command` ends with "--", the program and its arguments.
  void Record(std::vector<std::string> command) {
    command.insert(command.begin(), {BuiltFile("bin/gltape"), "record", "-o", tape});
    const Outcome recorded = RunProgram(command, {"LIBGL_ALWAYS_SOFTWARE=1"});
    ASSERT_EQ(recorded.status, 0) << recorded.err;
  }
  static Outcome Verify(const std::string& path) {
    return RunProgram({BuiltFile("bin/gltape"), "verify", path});
  }

  Xvfb display;
  ScratchFolder folder;
  const std::string tape = folder / "program.gltape";
};

class SurfaceTest : public ProgramTest, public ::testing::WithParamInterface<std::string> {};

TEST_P(SurfaceTest, TwoSidedLightingMatchesLlvmpipe) {
  Record({"--snapshots", "0-2", "--", BuiltFile("tests/bin/surfaces"), GetParam()});
  const Outcome verified = Verify(tape);
  EXPECT_EQ(verified.status, 0) << verified.out << verified.err;
  EXPECT_THAT(verified.out, HasSubstr("3 snapshots"));
}

INSTANTIATE_TEST_SUITE_P(, SurfaceTest, ::testing::Values("nurbs", "teapot"),
                         [](const auto& test) { return test.param; });

// Copies a tape, but for the first value of one late answer to `query`. Returns that call's number.
std::optional<uint64_t> PlantWrongAnswer(const std::string& from, const std::string& to,
                                         CallId query) {
  const std::unique_ptr<TapeReader> reader = TapeReader::Open(from).value();
  const int fd = open(to.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0600);
  TapeWriter writer(fd, "planted");
  std::optional<uint64_t> planted;
  bool inside_begin = false;
  while (const Call* const next = reader->Next()) {
    Call call = *next;
    if (call.id == CallId::kGlBegin) inside_begin = true;
    if (call.id == CallId::kGlEnd) inside_begin = false;
    const std::span<const float> answer = call.arguments[2].AsArray<float>();
    std::vector<float> wrong;
    if (!planted && call.id == query && !inside_begin && !answer.empty() &&
        reader->call_number() > reader->summary().calls / 2) {
      wrong.assign(answer.begin(), answer.end());
      wrong[0] += 0.001f;
      call.arguments[2].memory = std::as_bytes(std::span(wrong));
      planted = reader->call_number();
    }
    EXPECT_FALSE(writer.Append(call));
  }
  EXPECT_FALSE(writer.Finish());
  close(fd);
  return planted;
}

TEST_F(ProgramTest, RandomMaterialAndMapCallsDifferFromMesaOnlyWherePlanted) {
  Record({"--", BuiltFile("tests/bin/random_materials"), "1", "100000"});
  const Outcome verified = Verify(tape);
  ASSERT_EQ(verified.status, 0) << verified.out << verified.err;

  for (const CallId query : {CallId::kGlGetMaterialfv, CallId::kGlGetMapfv}) {
    const std::string copy = folder / std::to_string(static_cast<int>(query));
    const std::optional<uint64_t> planted = PlantWrongAnswer(tape, copy, query);
    ASSERT_TRUE(planted);
    const Outcome found = Verify(copy);
    EXPECT_EQ(found.status, 1);
    EXPECT_THAT(found.out, HasSubstr("call " + std::to_string(*planted) + ": glGetMa"));
    EXPECT_THAT(found.out, HasSubstr("1 difference in"));
  }
}

}  // namespace
}  // namespace gltape::testing
