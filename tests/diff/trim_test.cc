#include "replay/inspect/trim/trim.h"

#include <gmock/gmock.h>

#include <filesystem>

#include "common/calls/call_printer.h"
#include "replay/inspect/diff/diff.h"
#include "replay/inspect/diff/state_diff.h"
#include "replay/inspect/trim/plan.h"
#include "tests/diff/random_program.h"

namespace gltape::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Lines = std::vector<std::string>;

std::string Trimmed(const std::string& tape, const char* frames) {
  std::string path = tape + ".trimmed";
  inspect::TrimTape(*OpenTape(tape), {*Range::Parse(frames)}, path).value();
  return path;
}

// Without the calls after the last frame, which count as one frame more.
Range WholeFramesOf(const std::string& trimmed) {
  const TapeSummary tape = OpenTape(trimmed)->summary();
  return tape.trimming->whole.Within(tape.frames);
}

std::string WholeFrames(Scene& scene, const char* frames) {
  return WholeFramesOf(Trimmed(scene.Finish(), frames)).Text();
}

// The OpenGL calls that stay before the frame, with their frames.
Lines CallsBefore(Scene& scene, uint64_t frame) {
  const auto reader = OpenTape(Trimmed(scene.Finish(), std::to_string(frame).c_str()));
  Lines calls;
  while (reader->Next() != nullptr && reader->frame() < frame) {
    if (!Describe(reader->call().id).Has(CallInfo::kGl)) continue;
    calls.push_back(std::to_string(reader->frame()) + " " + FormatCall(reader->call()));
  }
  return calls;
}

TEST(Trim, KeepsTheLastCallThatSetEachPieceOfState) {
  Scene scene;
  scene.Add(kGlEnable, GL_BLEND);
  scene.Frames(9, [&](int frame) {
    if (frame == 2) scene.Add(kGlLineWidth, 2.0f);
    if (frame == 3 || frame == 4) scene.Add(kGlLoadIdentity);
    if (frame >= 3 && frame <= 5) scene.Add(kGlTranslatef, 0.25f, 0.0f, 0.0f);
    scene.Add(kGlPushMatrix);
    scene.Add(kGlPushAttrib, GL_LINE_BIT);
    scene.Add(kGlLineWidth, 5.0f);
    scene.Add(kGlScalef, 0.5f, 0.5f, 1.0f);
    scene.Add(kGlBegin, GL_POINTS);
    for (int i = 0; i < 10; ++i) scene.Color(static_cast<float>(i));
    scene.Add(kGlVertex2f, 0.0f, 0.0f);
    scene.Add(kGlEnd);
    scene.Add(kGlPopAttrib);
    scene.Add(kGlPopMatrix);
  });
  EXPECT_THAT(CallsBefore(scene, 8),
              ElementsAre("0 glEnable(GL_BLEND)", "2 glLineWidth(2)", "4 glLoadIdentity()",
                          "4 glTranslatef(0.25, 0, 0)", "5 glTranslatef(0.25, 0, 0)",
                          "7 glClearColor(0, 0, 0, 1)", "7 glColor3f(9, 0.2, 0.2)"));
}

TEST(Trim, KeepsOnlyTheObjectsThatAreUsedAndOnlyTheirLastContents) {
  Scene scene;
  scene.Add(kGlEnable, GL_TEXTURE_2D);
  scene.Texture(1, "idle");
  scene.Texture(2, "used");
  for (const GLuint list : {1, 2, 3}) {
    scene.Add(kGlNewList, list, GL_COMPILE);
    list == 3 ? scene.Add(kGlCallList, 1) : scene.Column(static_cast<int>(list));
    scene.Add(kGlEndList);
  }
  for (int frame = 0; frame < 5; ++frame) {
    scene.Add(kGlClear, GL_COLOR_BUFFER_BIT);
    scene.Add(kGlCallList, frame < 4 ? 2 : 3);
    scene.Add(kGlTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
              Data(4, static_cast<char>('a' + frame)));
    scene.Swap();
  }
  EXPECT_THAT(CallsBefore(scene, 4),
              ElementsAre("0 glEnable(GL_TEXTURE_2D)", "0 glBindTexture(GL_TEXTURE_2D, 2)",
                          HasSubstr("0 glTexImage2D"), "0 glNewList(1, GL_COMPILE)",
                          HasSubstr("0 glRectf"), "0 glEndList()", "0 glNewList(3, GL_COMPILE)",
                          "0 glCallList(1)", "0 glEndList()", HasSubstr("3 glTexSubImage2D")));
}

TEST(Trim, KeepsTheDrawingSinceTheLastClearUnlessItIsCovered) {
  for (const bool covers : {false, true}) {
    Scene scene;
    for (int frame = 0; frame < 9; ++frame) {
      if (frame % 5 == 0) scene.Clear(0, 0, 1);
      covers ? scene.Quad() : scene.Column(frame % 5);
      scene.Swap();
    }
    EXPECT_EQ(WholeFrames(scene, "7"), covers ? "7" : "5-7");
  }
}

TEST(Trim, KeepsTheFrameThatATextureWasCopiedFrom) {
  Scene scene;
  scene.Frames(9, [&](int frame) {
    if (frame == 8) scene.Add(kGlEnable, GL_TEXTURE_2D);
    scene.Color(static_cast<float>(frame) / 8);
    scene.Column(0);
    if (frame <= 3) scene.Add(kGlCopyTexImage2D, GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 1, 1, 0);
  });
  EXPECT_EQ(WholeFrames(scene, "8"), "3,8");
}

TEST(Trim, KeepsTheFramesThatWereAccumulated) {
  Scene scene;
  scene.Add(kNoteDrawable, 2, 16, 16, 8, 8, 8, 8, 0, 24, 8, 16, 0, 1);
  scene.Add(kGlXMakeCurrent, 1, 2, 2);
  for (int frame = 0; frame < 9; ++frame) {
    scene.Clear(0, 0, 0);
    scene.Column(frame % 4);
    if (frame < 6) scene.Add(kGlAccum, frame % 4 == 0 ? GL_LOAD : GL_ACCUM, 0.5f);
    if (frame == 8) scene.Add(kGlAccum, GL_RETURN, 1.0f);
    scene.Swap(2);
  }
  EXPECT_EQ(WholeFrames(scene, "8"), "4-5,8");
}

TEST(Trim, KeepsWhatAFrameReadsBack) {
  for (const CallId read : {kGlGetTexImage, kGlGetCompressedTexImage, kGlReadPixels}) {
    Scene scene;
    scene.Frames(6, [&](int frame) {
      if (frame == 2) {
        scene.Add(kGlBindTexture, GL_TEXTURE_2D, 1);
        scene.Add(kGlCopyTexImage2D, GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 0, 0, 4, 4, 0);
      }
      if (frame == 3) scene.Add(kGlClear, GL_STENCIL_BUFFER_BIT);
      if (frame != 5) return;
      if (read == kGlGetTexImage) scene.Add(read, GL_TEXTURE_2D, 0, GL_RED, GL_BYTE, Data(16, 0));
      if (read == kGlGetCompressedTexImage) scene.Add(read, GL_TEXTURE_2D, 0, Data(8, 0));
      if (read == kGlReadPixels) scene.Add(read, 0, 0, 1, 1, GL_STENCIL_INDEX, GL_BYTE, Data(1, 0));
    });
    const auto plan = inspect::MakePlan(*OpenTape(scene.Finish()), {*Range::Parse("5")});
    EXPECT_EQ(plan->whole.Text(), read == kGlReadPixels ? "3,5" : "2,5") << Describe(read).name;
  }
}

TEST(Trim, KeepsTheFramesThatShowBesideAPartialSwap) {
  for (const int width : {4, 16}) {
    Scene scene;
    for (int frame = 0; frame < 9; ++frame) {
      scene.Clear(static_cast<float>(frame) / 8, 0, 0);
      frame < 3 ? scene.Swap() : scene.Add(kGlXCopySubBufferMESA, 1, 0, frame % 2 * 8, width, 8);
    }
    scene.Clear(0, 1, 0);
    scene.Add(kGlXCopySubBufferMESA, 1, 0, 0, width, 16);
    EXPECT_EQ(WholeFrames(scene, "8"), "2,7-8");
    const auto plan = inspect::MakePlan(*OpenTape(scene.path()), {*Range::Parse("9")});
    EXPECT_EQ(plan->whole.Text(), width == 4 ? "2,9" : "9");
  }
}

// OpenGL refuses the second width, so the first one still holds.
TEST(Trim, KeepsMoreWhenItsResultDoesNotVerify) {
  for (const int widened : {0, 2}) {
    Scene scene;
    scene.Frames(7, [&](int frame) {
      scene.Add(kGlPointSize, frame == widened ? 5.0f : -1.0f);
      scene.Add(kGlBegin, GL_POINTS);
      scene.Add(kGlVertex2f, 0.1f, 0.1f);
      scene.Add(kGlEnd);
    });
    EXPECT_EQ(WholeFrames(scene, "6"), widened == 0 ? "0,5-6" : "0-6");
  }
}

TEST(Trim, ForgetsWhatALongTapeNoLongerNeeds) {
  Scene scene;
  scene.Add(kGlMatrixMode, GL_MODELVIEW);
  scene.Add(kGlScalef, 0.5f, 1.0f, 1.0f);
  const std::string calls =
      Encoded(kGlPushMatrix) + Encoded(kGlTranslatef, 1.0f, 0.0f, 0.0f) + Encoded(kGlPopMatrix);
  for (int frame = 0; frame < 3; ++frame) {
    for (int i = 0; i < 150'000; ++i) scene.writer().Append(AsBytes(calls));
    scene.Swap();
  }
  const inspect::Plan plan = *inspect::MakePlan(*OpenTape(scene.Finish()), {*Range::Parse("2")});
  EXPECT_EQ(plan.whole.Text(), "2");
  EXPECT_EQ(plan.calls.Text(), "2-3");
}

std::vector<inspect::Variable> ContextState(const std::string& tape, uint64_t frame) {
  std::vector<inspect::Variable> state =
      inspect::StateAt(*OpenTape(tape), {inspect::Moment::Unit::kFrame, frame})
          ->contexts[0]
          .variables;
  std::erase_if(state, [](const inspect::Variable& variable) {
    return inspect::BelongsToObject(variable) || variable.name == "error";
  });
  return state;
}

// That the pictures are equal is the trim's own test, which it could pass by keeping everything.
TEST(Trim, PlansRandomProgramsRightAndLeavesTheirStateAsItWas) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const RandomProgram program(seed, 12);
    const char* const frames = seed % 2 == 0 ? "11" : "4,10-11";
    const std::string trimmed = Trimmed(program.path(), frames);
    const Range whole = WholeFramesOf(trimmed);
    const auto cautious =
        inspect::MakePlan(*OpenTape(program.path()), {*Range::Parse(frames), true});
    EXPECT_EQ(whole.Intersection(cautious->whole).Text(), whole.Text());
    for (const auto& variable :
         inspect::CompareStates(ContextState(program.path(), 11), ContextState(trimmed, 11))) {
      ADD_FAILURE() << variable.name() << " is " << variable.after() << ", not "
                    << variable.before();
    }
    EXPECT_EQ(inspect::DiffTapes(trimmed, program.path())->report.summary(),
              seed % 2 == 0 ? "No difference in 1 frame." : "No difference in 3 frames.");
  }
}

struct Variation {
  float diffuse = 0.8f;
  bool is_unlit = false, is_drawn = true;
  GLuint texture = 1;
};

void Play(Scene& scene, const Variation& variation) {
  scene.LightUp();
  scene.Add(kGlEnable, GL_TEXTURE_2D);
  scene.Texture(1, "\xff\xff\xff\xff");
  scene.Texture(2, "\x40\x40\x40\xff");
  scene.Add(kGlNewList, 1, GL_COMPILE);
  scene.Diffuse(variation.diffuse);
  scene.Column(1);
  scene.Add(kGlEndList);
  scene.Frames(20, [&](int frame) {
    if (frame == 7 && variation.is_unlit) scene.Add(kGlDisable, GL_LIGHTING);
    scene.Add(kGlBindTexture, GL_TEXTURE_2D, variation.texture);
    if (variation.is_drawn) scene.Add(kGlCallList, 1);
  });
}

report::Diff AgainstTrimmed(const Variation& variation) {
  Scene before, after;
  Play(before, {});
  Play(after, variation);
  return inspect::DiffTapes(Trimmed(before.Finish(), "18-19"), after.Finish())->report;
}

TEST(TrimmedDiff, NamesTheGuiltyCallByItsNumberInTheWholeTape) {
  const report::Diff diff = AgainstTrimmed({.diffuse = 0.6f});
  EXPECT_EQ(diff.summary(),
            "frame 18: 64 pixels changed, because call 11 glMaterialfv(GL_FRONT, GL_DIFFUSE, ...) "
            "in display list 1 of frame 0 now passes 0.6 where it passed 0.8");
  EXPECT_EQ(diff.failed_frames(), "18-19");
  EXPECT_EQ(diff.causes(0).after_draw().number(), 14 + 18 * 5 + 3);
  EXPECT_EQ(diff.causes(0).before_draw().text(), "glCallList(1)");
}

TEST(TrimmedDiff, NamesACallThatIsNewInAFrameThatWasDropped) {
  EXPECT_THAT(AgainstTrimmed({.is_unlit = true}).summary(),
              HasSubstr("call 51 glDisable(GL_LIGHTING) of frame 7 is new"));
}

TEST(TrimmedDiff, BlamesTheUseOfAnObjectRatherThanItsMaking) {
  const report::Diff rebound = AgainstTrimmed({.texture = 2});
  EXPECT_THAT(rebound.summary(), HasSubstr("glBindTexture(GL_TEXTURE_2D, ...) now passes 2"));
  EXPECT_EQ(rebound.causes_size(), 1);
  EXPECT_THAT(rebound.other_changes(), IsEmpty());
  EXPECT_THAT(AgainstTrimmed({.is_drawn = false}).summary(),
              HasSubstr("glCallList(1) is no longer made"));
}

TEST(TrimCommand, KeepsTheNumbersOfFramesAndRefusesTheOthers) {
  Scene scene;
  Play(scene, {});
  const std::string tape = scene.Finish(), small = scene.folder() / "small.gltape";
  EXPECT_THAT(Gltape({"trim", tape, "--frames", "3,18-", "-o", small}).out,
              HasSubstr("small.gltape with frames 3,18-19: "));
  EXPECT_EQ(Gltape({"replay", small, "--hashes"}).out,
            Gltape({"replay", tape, "--hashes", "--frames", "3,18,19"}).out);
  EXPECT_THAT(Gltape({"info", small}).out, HasSubstr("trimmed    to 3,18-19\n"));
  for (const Lines& words : {Lines{"replay", small, "--frames", "4"},
                             {"state", small, "--frame", "4"},
                             {"diff", small, tape, "--frames", "3-4"}}) {
    EXPECT_THAT(Gltape(words).err, HasSubstr("is trimmed to 3,18-19")) << words[0];
  }
  EXPECT_THAT(Gltape({"trim", small, "--frames", "last", "-o", small, "--force", "--json"}).out,
              HasSubstr(R"("keptFrames": "19")"));
}

TEST(TrimCommand, RefusesBadInputAndLeavesNoFile) {
  Scene scene;
  Play(scene, {});
  const std::string tape = scene.Finish(), bytes = ReadWholeFile(tape), out = tape + ".out";
  for (const auto& [words, message] :
       {std::pair(Lines{"trim", tape, "-o", out}, "needs --frames"),
        {{"trim", tape, "--frames", "20", "-o", out}, "has 20 frames"},
        {{"trim", tape, "--frames", "1", "-o", tape}, "give --force"},
        {{"trim", tape, "--frames", "1", "-o", "/dev/null", "--force"}, "not a regular file"}}) {
    const Outcome outcome = Gltape(words);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(ReadWholeFile(tape), bytes);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scene.folder().path()), {}), 1);
}

TEST(TrimCommand, StillTellsOfACallThatGltapeLacks) {
  Scene scene;
  scene.Frames(3, [&](int frame) {
    if (frame == 0) scene.Add(kOtherCall, Data("glUseProgram"));
  });
  const std::string small = scene.folder() / "small.gltape";
  EXPECT_EQ(Gltape({"trim", scene.Finish(), "--frames", "2", "-o", small}).status, 3);
  EXPECT_THAT(Gltape({"replay", small}).err, HasSubstr("glUseProgram"));
}

}  // namespace
}  // namespace gltape::testing
