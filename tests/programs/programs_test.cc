// Materials and maps, from a program on Mesa through a tape to the reference.
#include "tests/support/programs.h"

#include <GL/gl.h>
#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <set>

#include "common/tape/tape_reader.h"
#include "common/tape/tape_writer.h"
#include "replay/inspect/verify/verify.h"

namespace gltape::testing {
namespace {

using inspect::Departure;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Key;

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

TEST_F(ProgramTest, TheReferenceFollowsTheSpecificationWhereLlvmpipeDoesNot) {
  const Outcome outcome =
      RunProgram({BuiltFile("bin/gltape"), "run", "--", BuiltFile("tests/bin/departures")});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("TrackedBackMaterial: 10\n"));
}

inspect::Verification Verified(const std::string& path) {
  return inspect::Verify(*TapeReader::Open(path).value()).value();
}

struct Fault {
  const char* name;
  Departure deviation;
};

class FaultTest : public ProgramTest, public ::testing::WithParamInterface<Fault> {};

TEST_P(FaultTest, IsNamedAsAKnownDeviation) {
  Record({"--snapshots", "0", "--", BuiltFile("tests/bin/mesa_faults"), GetParam().name});
  const inspect::Verification result = Verified(tape);
  EXPECT_EQ(result.difference_count, 0);
  EXPECT_THAT(result.deviations, ElementsAre(Key(GetParam().deviation)));
}

INSTANTIATE_TEST_SUITE_P(
    , FaultTest,
    ::testing::Values(Fault{"ColorBeforeColorMaterial", Departure::kColorBeforeColorMaterial},
                      Fault{"MaterialBeforeTracking", Departure::kMaterialBeforeTracking},
                      Fault{"ListedMaterialOverColor", Departure::kListedMaterialOverColor},
                      Fault{"ValueBeforeList", Departure::kValueBeforeList},
                      Fault{"ValueAfterLastVertex", Departure::kValueAfterLastVertex},
                      Fault{"MisreadList", Departure::kMisreadList},
                      Fault{"RepeatedMaterial", Departure::kRepeatedMaterial},
                      Fault{"DeferredPrimitive", Departure::kDeferredPrimitive},
                      Fault{"PoppedColor", Departure::kPoppedColor},
                      Fault{"DrawnWithPoppedColor", Departure::kPoppedColor},
                      Fault{"DrawnWithMaterialBeforeTracking", Departure::kMaterialBeforeTracking},
                      Fault{"UnswappedFront", Departure::kUnswappedFront},
                      Fault{"MapTarget", Departure::kListedMap},
                      Fault{"MapStride", Departure::kListedMap}),
    [](const auto& test) { return test.param.name; });

TEST_F(ProgramTest, ATapeWithoutSnapshotsNamesItsDriver) {
  Record({"--", BuiltFile("tests/bin/mesa_faults"), "PoppedColor"});
  EXPECT_EQ(Verified(tape).driver, inspect::RecordingDriver::kMesaInSoftware);
  EXPECT_THAT(RunProgram({BuiltFile("bin/gltape"), "dump", tape, "--grep", "noteDriver"}).out,
              HasSubstr("llvmpipe"));
}

// While a list compiles and executes, the tape may hold the untouched output of a failed query.
bool HasAnswer(const Call& call) {
  if (call.id == CallId::kGlGetError) return true;
  const auto face = call.arguments[0].As<GLenum>();
  const bool names_one_value = (face == GL_FRONT || face == GL_BACK) &&
                               call.arguments[1].As<GLenum>() != GL_AMBIENT_AND_DIFFUSE;
  return !call.arguments[2].memory.empty() && (call.id == CallId::kGlGetMapfv || names_one_value);
}

// Copies a tape, with one in 50 answers to `query` wrong. Returns the numbers of those calls.
std::set<uint64_t> PlantWrongAnswers(const std::string& from, const std::string& to, CallId query) {
  const std::unique_ptr<TapeReader> reader = TapeReader::Open(from).value();
  const int fd = open(to.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0600);
  TapeWriter writer(fd, {"planted"});
  std::set<uint64_t> planted;
  bool inside_begin = false;
  int answers = 0;
  while (const Call* const next = reader->Next()) {
    Call call = *next;
    if (call.id == CallId::kGlBegin) inside_begin = true;
    if (call.id == CallId::kGlEnd) inside_begin = false;
    const std::span<const float> answer = call.arguments[2].AsArray<float>();
    std::vector<float> wrong;
    if (call.id == query && !inside_begin && HasAnswer(call) && ++answers % 50 == 0) {
      planted.insert(reader->call_number());
      if (query == CallId::kGlGetError) {
        call.result.bits = call.result.bits == GL_NO_ERROR ? GL_INVALID_ENUM : GL_NO_ERROR;
      } else {
        wrong.assign(answer.begin(), answer.end());
        wrong[0] += 0.001f;
        call.arguments[2].memory = std::as_bytes(std::span(wrong));
      }
    }
    EXPECT_FALSE(writer.Append(call));
  }
  EXPECT_FALSE(writer.Finish());
  close(fd);
  return planted;
}

class RandomCallsTest : public ProgramTest, public ::testing::WithParamInterface<int> {
 protected:
  void ExpectPlantedAnswersFound(CallId query, size_t least_percent) {
    const std::string name(Describe(query).name), copy = folder / name;
    const std::set<uint64_t> planted = PlantWrongAnswers(tape, copy, query);
    size_t found = 0;
    for (const inspect::Finding& finding : Verified(copy).differences) {
      found += planted.count(finding.call);
    }
    RecordProperty(name, std::to_string(found) + " of " + std::to_string(planted.size()));
    EXPECT_GE(planted.size(), 40) << name;
    EXPECT_GE(found, planted.size() * least_percent / 100) << name << ", of " << planted.size();
  }
};

TEST_P(RandomCallsTest, DifferFromMesaOnlyWherePlanted) {
  Record({"--", BuiltFile("tests/bin/random_materials"), std::to_string(GetParam()), "100000"});
  const Outcome verified = Verify(tape);
  ASSERT_EQ(verified.status, 0) << verified.out << verified.err;

  inspect::Verification result = Verified(tape);
  result.deviations.erase(Departure::kScalarMaterial);  // It counts calls, not answers.
  uint64_t excused = 0;
  for (const auto& [deviation, known] : result.deviations) excused += known.count;
  EXPECT_GT(result.answers, 40000);
  EXPECT_LT(excused, result.answers / 20);

  // Many of the lists here garble materials on Mesa, and then any one answer may be Mesa's.
  ExpectPlantedAnswersFound(CallId::kGlGetMaterialfv, 80);
  ExpectPlantedAnswersFound(CallId::kGlGetMapfv, 95);
  ExpectPlantedAnswersFound(CallId::kGlGetError, 95);
  EXPECT_EQ(Verify(folder / "glGetMaterialfv").status, 1);
}

INSTANTIATE_TEST_SUITE_P(, RandomCallsTest, ::testing::Values(1, 2, 3));

}  // namespace
}  // namespace gltape::testing
