// The commands that read a tape, as a user runs them.
#include <gmock/gmock.h>
#include <google/protobuf/struct.pb.h>
#include <google/protobuf/util/json_util.h>
#include <png.h>

#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::MatchesRegex;
using ::testing::Not;
using Words = std::vector<std::string>;

constexpr char kHash[] = " [0-9a-f]{16}\n";

Outcome Gltape(Words words, const Words& environment = {"DISPLAY"}) {
  words.insert(words.begin(), BuiltFile("bin/gltape"));
  return RunProgram(words, environment);
}

// The fields of a JSON object.
google::protobuf::Map<std::string, google::protobuf::Value> Json(const Outcome& outcome) {
  google::protobuf::Struct object;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(outcome.out, &object).ok())
      << outcome.out;
  return object.fields();
}

void ExpectRefusal(const Outcome& outcome, const std::string& cause) {
  EXPECT_EQ(outcome.status, 2) << cause;
  EXPECT_THAT(outcome.err, MatchesRegex("gltape: [^\n]*\n"));
  EXPECT_THAT(outcome.err, HasSubstr(cause));
  EXPECT_EQ(outcome.out, "");
}

class CliTest : public ::testing::Test, public TapeBuilder {
 protected:
  // Three frames of 2 by 2 pixels, each a chunk: red, with the top right pixel blue.
  CliTest() : TapeBuilder("demo \x1b[31m\xff") {
    OpenWindow(2, 2);
    for (int frame = 0; frame < 3; ++frame) {
      Add(kGlMaterialf, GL_FRONT, GL_SHININESS, 10.0f * frame);
      Clear(1, 0, 0);
      Add(kGlColor3f, 0.0f, 0.0f, 1.0f);
      Add(kGlRecti, 0, 0, 1, 1);
      Swap();
      writer().Flush();
      chunk_ends.push_back(ReadWholeFile(path()).size());
    }
  }

  std::vector<size_t> chunk_ends;
};

TEST_F(CliTest, ReplayWritesTheChosenFramesTopRowFirst) {
  const std::string out = folder() / "new/frames";
  EXPECT_EQ(Gltape({"replay", Finish(), "--frames", "0,last", "--out", out}).status, 0);
  EXPECT_EQ(RunProgram({"ls", out}).out, "frame-000000.png\nframe-000002.png\n");
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  ASSERT_TRUE(png_image_begin_read_from_file(&image, (out + "/frame-000002.png").c_str()));
  ASSERT_EQ(PNG_IMAGE_SIZE(image), 12);
  std::vector<uint8_t> rgb(12);
  ASSERT_TRUE(png_image_finish_read(&image, nullptr, rgb.data(), 0, nullptr));
  EXPECT_THAT(rgb, ElementsAre(255, 0, 0, 0, 0, 255, 255, 0, 0, 255, 0, 0));
}

TEST_F(CliTest, HashesAreALineAFrameWhateverDrawsThem) {
  const Outcome plain = Gltape({"replay", Finish(), "--hashes"});
  EXPECT_THAT(plain.out, MatchesRegex(std::string("0") + kHash + "1" + kHash + "2" + kHash));
  EXPECT_EQ(plain.err, "");
  EXPECT_EQ(Gltape({"replay", path(), "--hashes", "--threads", "7", "--no-shortcuts"},
                   {"GLTAPE_SIMD=scalar"})
                .out,
            plain.out);
}

TEST_F(CliTest, DumpChoosesCallsByFrameNumberAndText) {
  EXPECT_EQ(
      Gltape({"dump", Finish(), "--frames", "last", "--calls", "13-15"}).out,
      "// frame 2\n14 glMaterialf(GL_FRONT, GL_SHININESS, 20)\n15 glClearColor(1, 0, 0, 1)\n");
  EXPECT_EQ(Gltape({"dump", path(), "--frames", "0,2", "--grep", "^glClear$|SHININESS, 2"}).out,
            "4 glClear(GL_COLOR_BUFFER_BIT)\n14 glMaterialf(GL_FRONT, GL_SHININESS, 20)\n"
            "16 glClear(GL_COLOR_BUFFER_BIT)\n");
}

TEST_F(CliTest, StateShowsAMomentAsTextAndJson) {
  EXPECT_THAT(Gltape({"state", Finish(), "--frame", "1"}).out,
              HasSubstr("\nGL_FRONT material: GL_SHININESS = 10\n"));
  auto json = Json(Gltape({"state", path(), "--call", "last", "--json"}));
  EXPECT_EQ(json["frame"].number_value(), 2);
  EXPECT_EQ(json["call"].number_value(), 19);
}

TEST_F(CliTest, InfoCountsCallsAndKeepsTheTapesTextHarmless) {
  const std::string text = Gltape({"info", Finish()}).out;
  EXPECT_THAT(text, HasSubstr(R"(demo \x1b[31m\xff)"));
  EXPECT_THAT(text, ContainsRegex("frames +3\ncalls +20\n"));
  EXPECT_THAT(text, HasSubstr(" 3  glRecti\n"));
  EXPECT_THAT(text, HasSubstr(" 6  each of frames 1-2\n"));
  EXPECT_EQ(Json(Gltape({"info", path(), "--brief", "--json"}))["calls"].number_value(), 20);
}

TEST_F(CliTest, InfoAccountsForEveryCallAndByte) {
  Add(kGlDrawPixels, 50, 50, GL_RGBA, GL_UNSIGNED_BYTE, Data(10'000, 'x'));
  const std::string text = Gltape({"info", Finish()}).out;
  EXPECT_THAT(text,
              ContainsRegex("from 6 in frame 1 to 8 in frame 0\n +38.1% +8  frame 0\n"
                            " +57.1% +6  each of frames 1-2\n +4.8% +1  after the last frame\n"));
  EXPECT_THAT(text, ContainsRegex("bytes by name\n +9[0-9.]+% +100[0-9]{2}  glDrawPixels\n"));

  auto json = Json(Gltape({"info", path(), "--json"}));
  const auto sum = [&](const char* list, const char* field) {
    double total = 0;
    for (const auto& row : json[list].list_value().values()) {
      total += row.struct_value().fields().at(field).number_value();
    }
    return total;
  };
  EXPECT_EQ(sum("byName", "calls"), 21);
  EXPECT_EQ(sum("byFrame", "count"), 3);
  constexpr int kHeaderSize = 64;  // At most.
  EXPECT_NEAR(sum("byName", "bytes"), json["uncompressedBytes"].number_value(), kHeaderSize);
}

TEST_F(CliTest, ListsAreOneJsonDocument) {
  EXPECT_EQ(Json(Gltape({"dump", Finish(), "--json"}))["calls"].list_value().values_size(), 21);
  EXPECT_EQ(Json(Gltape({"replay", path(), "--json"}))["frames"].list_value().values_size(), 3);
  EXPECT_TRUE(
      Json(Gltape({"dump", path(), "--grep", "nothing", "--json"}))["calls"].has_list_value());
}

TEST_F(CliTest, VerifyGivesStatus1AndBothAnswers) {
  Add(kGlGetMaterialfv, GL_FRONT, GL_SHININESS, Floats{21});
  const Outcome outcome = Gltape({"verify", Finish()});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("call 20: glGetMaterialfv(GL_FRONT, GL_SHININESS, {21})\n"
                                     "  but the replay gives {20}\n"));
  EXPECT_EQ(Json(Gltape({"verify", path(), "--json"}))["differenceCount"].number_value(), 1);
}

TEST_F(CliTest, VerifyWritesEachSnapshotBesideItsFrame) {
  Clear(1, 1, 1);
  Add(kNoteSnapshot, 2, 2, Data(16, '\xff'));
  Swap();
  EXPECT_EQ(Gltape({"verify", Finish(), "--out", folder() / "out"}).status, 0);
  EXPECT_EQ(RunProgram({"ls", folder() / "out"}, {"LC_ALL=C"}).out,
            "frame-000003-driver.png\nframe-000003.png\n");
}

TEST_F(CliTest, ACallThatTheBackEndLacksGivesStatus3AndItsName) {
  Add(kOtherCall, Data("glUseProgram"));
  Swap();
  const Outcome outcome = Gltape({"replay", Finish(), "--hashes"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("glUseProgram (1 time)"));
}

TEST_F(CliTest, ACutTapeGivesItsWholeFramesAndStatus3) {
  const std::string cut = Beside("cut", ReadWholeFile(Finish()).substr(0, chunk_ends[1] + 60));
  const Outcome outcome = Gltape({"replay", cut, "--hashes"});
  EXPECT_EQ(outcome.out, Gltape({"replay", path(), "--hashes", "--frames", "0-1"}).out);
  EXPECT_THAT(outcome.err, HasSubstr("cut short, after 2 whole frames"));
  for (const char* command : {"info", "dump", "replay", "verify"}) {
    EXPECT_EQ(Gltape({command, cut}).status, 3) << command;
  }
}

TEST_F(CliTest, ADamagedTapeGivesTheFramesBeforeThePlaceAndNamesIt) {
  std::string bytes = ReadWholeFile(Finish());
  bytes[chunk_ends[1] - 10] ^= 1;
  const Outcome outcome = Gltape({"replay", Beside("damaged", bytes), "--hashes"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.out, MatchesRegex(std::string("0") + kHash));
  EXPECT_THAT(outcome.err, ContainsRegex("damaged in the chunk at byte .* frame 1, call 8"));
}

TEST_F(CliTest, WhatIsNoTapeGetsOneLineAndStatus2) {
  for (const char* command : {"info", "dump", "replay", "state", "verify"}) {
    ExpectRefusal(Gltape({command, folder() / "absent\n"}), "No such file");
    ExpectRefusal(Gltape({command, Beside("empty", "")}), "is empty");
    ExpectRefusal(Gltape({command, Beside("text", "Some words")}), "is not a tape");
    ExpectRefusal(Gltape({command, folder().path()}), "is a directory");
    ExpectRefusal(Gltape({command}), "FILE is required");
  }
}

TEST_F(CliTest, BadUsageGetsOneLineAndStatus2) {
  const std::string tape = Finish();
  ExpectRefusal(Gltape({}), "no command");
  ExpectRefusal(Gltape({"replai"}), "replai");
  ExpectRefusal(Gltape({"replay", tape, "--fast"}), "--fast");
  ExpectRefusal(Gltape({"replay", tape, "--frames", "2-1"}), "takes a range");
  ExpectRefusal(Gltape({"replay", tape, "--frames", "1,3"}), "has 3 frames (0-2)");
  ExpectRefusal(Gltape({"replay", tape, "--threads", "0"}), "from 1 to 256");
  ExpectRefusal(Gltape({"replay", tape, "--backend", "voodoo"}), "voodoo");
  ExpectRefusal(Gltape({"replay", tape, "--out", tape}), "Not a directory");
  ExpectRefusal(Gltape({"replay", tape}, {"GLTAPE_SIMD=mmx"}), "GLTAPE_SIMD");
  ExpectRefusal(Gltape({"dump", tape, "--grep", "("}), "no regular expression");
  ExpectRefusal(Gltape({"state", tape}), "either --frame N or --call N");
  ExpectRefusal(Gltape({"state", tape, "--call", "20"}), "has 20 calls");
  ExpectRefusal(Gltape({"state", tape, "--frame", "0-1"}), "takes a number");
}

TEST(VersionTest, NamesWhatHashesDependOn) {
  EXPECT_THAT(Gltape({"--version"}).out, ContainsRegex("renderer revision [0-9]+, tape format 2"));
}

TEST(BinaryTest, NeedsNoGlOrXLibrary) {
  const Outcome ldd = RunProgram({"ldd", BuiltFile("bin/gltape")});
  EXPECT_THAT(ldd.out, HasSubstr("libc.so"));
  EXPECT_THAT(ldd.out, Not(ContainsRegex("lib(E?GL|OpenGL|X|xcb)")));
}

// glxgears on Mesa 22.3, with a snapshot of frame 2. Every later gltape must read it.
TEST(StoredTapeTest, Format1StillReplaysToTheDriversPixels) {
  const std::string tape = GLTAPE_TEST_FOLDER "/format-1.gltape";
  auto json = Json(Gltape({"verify", tape, "--json"}));
  EXPECT_EQ(json["snapshots"].number_value(), 1);
  EXPECT_EQ(json["differenceCount"].number_value(), 0);
  EXPECT_THAT(Gltape({"dump", tape}).out,
              HasSubstr("glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, {0.8, 0.1, 0, 1})"));
}

// The same trimmed to frame 2, as a baseline is.
TEST(StoredTapeTest, ATrimmedFormat1StillHasJustItsFrame) {
  const Outcome trimmed =
      Gltape({"replay", GLTAPE_TEST_FOLDER "/format-1-trimmed.gltape", "--hashes"});
  EXPECT_EQ(trimmed.status, 0);
  EXPECT_THAT(trimmed.out, ::testing::StartsWith("2 "));
  const std::string whole = GLTAPE_TEST_FOLDER "/format-1.gltape";
  EXPECT_EQ(trimmed.out, Gltape({"replay", whole, "--hashes", "--frames", "2"}).out);
}

}  // namespace
}  // namespace gltape::testing
