// Which pictures a diff compares, and with which.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "replay/inspect/common/output_log.h"
#include "replay/inspect/diff/diff.h"
#include "replay/inspect/explain/explain.h"
#include "replay/inspect/trim/trim.h"
#include "tests/diff/scene.h"

namespace gltape::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Script = std::function<void(Scene& scene, bool is_after)>;

inspect::DiffOptions OnlyFrames(const char* frames) {
  inspect::DiffOptions options;
  options.frames = Range::Parse(frames);
  return options;
}

report::Diff Compared(const Script& script, const inspect::DiffOptions& options = {}) {
  Scene before, after;
  script(before, false);
  script(after, true);
  return inspect::DiffTapes(before.Finish(), after.Finish(), options).value().report;
}

std::vector<std::string> LabelsOf(const std::string& tape) {
  std::vector<std::string> labels;
  const inspect::OutputLog log = inspect::ListOutputs(*OpenTape(tape)).value();
  labels.reserve(log.entries.size());
  for (const auto& output : log.entries) labels.push_back(KindName(output) + ": " + Label(output));
  return labels;
}

// The driver's answer is zeros.
void ReadBack(Scene& scene, GLenum format = GL_RGBA, GLenum type = GL_UNSIGNED_BYTE) {
  scene.Add(kGlReadPixels, 0, 0, 16, 16, format, type, Data(size_t{16} * 16 * 4, '\0'));
}

// `odd` of its pixels are white.
void Snapshot(Scene& scene, char red, int odd = 0) {
  Data pixels;
  for (int i = 0; i < 16 * 16; ++i) pixels += i < odd ? Data(4, '\xff') : Data{red, 0, 0, '\xff'};
  scene.Add(kNoteSnapshot, 16, 16, pixels);
}

void ShowOn(Scene& scene, GLuint window, float red) {
  scene.Add(kGlXMakeCurrent, 1, window, window);
  scene.Clear(red, 0, 0);
  scene.Swap(window);
}

TEST(Output, IsEachPictureThatLeavesOpenGL) {
  Scene scene;
  scene.Clear(1, 0, 0);
  ReadBack(scene, GL_DEPTH_COMPONENT, GL_FLOAT);
  scene.Add(kGlFlush);  // Nothing is on the front buffer.
  scene.Swap();
  scene.Add(kGlDrawBuffer, GL_FRONT);
  scene.Column(0);
  scene.Add(kGlFlush);
  scene.Add(kGlFlush);
  scene.Add(kGlDrawBuffer, GL_BACK);
  scene.Add(kGlXCopySubBufferMESA, 1, 0, 0, 4, 4);
  scene.Column(1);
  EXPECT_THAT(
      LabelsOf(scene.Finish()),
      ElementsAre("depth read-back: frame 0, output 1 (glReadPixels at call 4)", "swap: frame 0",
                  "front buffer: frame 1, output 1 (the front buffer at call 9)", "swap: frame 1",
                  "unshown drawing: frame 1, output 2 (what drawable 1 never showed)"));
}

TEST(Output, OfAPartialSwapKeepsTheRestOfTheWindow) {
  const auto script = [](float outside) {
    return [outside](Scene& scene, bool is_after) {
      scene.Frames(1, [](int) {});
      scene.Color(is_after ? 1 : 0.5f);
      scene.Column(outside);
      scene.Add(kGlXCopySubBufferMESA, 1, 0, 0, 4, 8);
    };
  };
  EXPECT_EQ(Compared(script(0)).frames(0).changed_pixels(), 4 * 8);
  EXPECT_FALSE(Compared(script(1)).failed());
}

TEST(Output, AfterTheLastFrameIsComparedTrimmedAndExplained) {
  const Script script = [](Scene& scene, bool is_after) {
    scene.Frames(3, [](int) {});
    scene.Color(is_after ? 1 : 0.2f);
    scene.Column(1);
    scene.Add(kGlReadPixels, 4, 0, 4, 4, GL_RGB, GL_UNSIGNED_BYTE, Data(48, '\0'));
    scene.Clear(0, 0, 0);
  };
  Scene before, after;
  script(before, false);
  script(after, true);
  const std::string trimmed = before.folder() / "trimmed";
  ASSERT_TRUE(inspect::TrimTape(*OpenTape(before.Finish()), {*Range::Parse("2")}, trimmed).ok());
  const report::Diff diff = inspect::DiffTapes(trimmed, after.Finish()).value().report;
  EXPECT_EQ(diff.summary(),
            "frame 2, output 1 (glReadPixels at call 13): 16 pixels changed, because call 11 "
            "glColor3f(...) now passes 1 where it passed 0.2");
  EXPECT_EQ(diff.causes(0).after_draw().number(), 12);

  const report::Explanation why =
      inspect::ExplainPixel(*OpenTape(after.path()), {2, 0, 0, 1}).value();
  EXPECT_EQ(why.value(), "255 51 51");
  EXPECT_EQ(why.events().rbegin()->draw().number(), 12);
}

TEST(Output, ThatIsReadBackHasItsAlphaAndAllBitsOfItsDepth) {
  const report::Diff alpha = Compared([](Scene& scene, bool is_after) {
    scene.Add(kGlClearColor, 0.0f, 0.0f, 0.0f, is_after ? 1.0f : 0.0f);
    scene.Add(kGlClear, GL_COLOR_BUFFER_BIT);
    ReadBack(scene);
  });
  EXPECT_EQ(alpha.causes(0).pixel().after_text(), "0 0 0 with alpha 255");
  const report::Diff depth = Compared([](Scene& scene, bool is_after) {
    scene.Add(kGlClearDepth, is_after ? 0.500001 : 0.5);
    scene.Add(kGlClear, GL_DEPTH_BUFFER_BIT);
    ReadBack(scene, GL_DEPTH_COMPONENT, GL_FLOAT);
  });
  EXPECT_THAT(depth.causes(0).pixel().after_text(), HasSubstr("depth 0.50000"));
  EXPECT_EQ(depth.frames(0).levels(), 1);
}

TEST(Output, FailsIfItIsGoneOrPackedOtherwise) {
  const auto with = [](const std::function<void(Scene&)>& changed) {
    return Compared([&](Scene& scene, bool is_after) {
             scene.Frames(
                 2, [&](int frame) { is_after&& frame == 1 ? changed(scene) : ReadBack(scene); });
           })
        .summary();
  };
  EXPECT_EQ(with([](Scene&) {}), "frame 1, output 1 (glReadPixels at call 8) is no longer there");
  EXPECT_THAT(with([](Scene& scene) { ReadBack(scene, GL_BGRA); }),
              AllOf(HasSubstr("is read as GL_BGRA"), HasSubstr("was read as GL_RGBA")));
}

TEST(Output, InATypeThatTheReferenceLacksIsNamed) {
  Scene scene;
  scene.Frames(1, [&](int) { ReadBack(scene, GL_RG, GL_HALF_FLOAT); });
  const Outcome outcome = Gltape({"replay", scene.Finish()});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("glReadPixels(GL_RG)"));
}

TEST(Windows, AreEachComparedWithTheirOwnKindInAnyOrder) {
  const auto script = [](float first, float second) {
    return [=](Scene& scene, bool is_after) {
      scene.AddDrawable(2, 16, 16);
      for (int turn = 0; turn < 2; ++turn) {
        if (is_after) ShowOn(scene, 2, second);
        ShowOn(scene, 1, is_after ? first : 0.2f);
        if (!is_after) ShowOn(scene, 2, 0.8f);
      }
    };
  };
  EXPECT_EQ(Compared(script(0.2f, 0.8f)).summary(), "No pixel changed in 4 frames.");
  EXPECT_FALSE(Compared(script(0.2f, 0.8f), OnlyFrames("last")).failed());
  EXPECT_EQ(Compared(script(0.8f, 0.2f)).failed_frames(), "0-3");
  const report::Diff one = Compared(script(0.2f, 1));
  EXPECT_EQ(one.failed_frames(), "0,2");
  EXPECT_TRUE(one.causes(0).proven());
  EXPECT_EQ(Compared(script(0.2f, 1), OnlyFrames("last")).failed_frames(), "2");
}

TEST(Windows, MustEachHaveAsManyFrames) {
  const report::Diff diff = Compared([](Scene& scene, bool is_after) {
    scene.AddDrawable(2, 16, 16);
    for (const GLuint window : {1, 2, is_after ? 2 : 1}) ShowOn(scene, window, 0);
  });
  EXPECT_THAT(diff.failures(), Contains("drawable 1 has 1 frame instead of 2"));
}

TEST(Windows, MayBeOneFrameApartWhereTheRecorderStopsTheProgram) {
  const report::Diff diff = Compared([](Scene& scene, bool is_after) {
    scene.AddDrawable(2, 16, 16);
    for (GLuint turn = is_after ? 1 : 0, left = 3; left-- > 0; ++turn)
      ShowOn(scene, 1 + turn % 2, 0);
    scene.Add(kNoteStop);
  });
  EXPECT_FALSE(diff.failed());
  EXPECT_THAT(diff.warnings(), Contains(HasSubstr("drawable 1 has 1 frame instead of 2, so only")));
}

TEST(LastFrame, GoesWithTheLastWhateverTheCounts) {
  const auto script = [](float red) {
    return [red](Scene& scene, bool is_after) {
      const int count = is_after ? 5 : 3;
      scene.Frames(count, [&](int frame) {
        scene.Color(frame + 1 < count ? 0.1f * frame : is_after ? red : 1);
        scene.Column(0);
      });
    };
  };
  EXPECT_FALSE(Compared(script(1), OnlyFrames("last")).failed());
  EXPECT_THAT(Compared(script(1)).failures(), Contains("there are 5 frames instead of 3"));
  EXPECT_EQ(Compared(script(0.6f), OnlyFrames("last")).summary(),
            "frame 4: 64 pixels changed, because call 24 glColor3f(...) now passes 0.6 where it "
            "passed 1");
}

class Witnesses : public ::testing::Test {
 protected:
  static std::string Record(Scene& scene, const char* driver, char red, int odd = 0) {
    scene.Add(kNoteDriver, Data(driver));
    scene.Clear(0.2f, 0, 0);
    Snapshot(scene, red, odd);
    scene.Swap();
    return scene.Finish();
  }

  // The replay's red is 51.
  static report::Diff Against(const std::string& baseline, const char* driver, char red,
                              int odd = 0) {
    Scene scene;
    return inspect::DiffTapes(baseline, Record(scene, driver, red, odd)).value().report;
  }

  std::string Baseline(char red) {
    std::string path = scene_.folder() / "baseline";
    inspect::TrimTape(*OpenTape(Record(scene_, "A", red)),
                      {*Range::Parse("0"), inspect::Tolerance()}, path)
        .value();
    return path;
  }

 private:
  Scene scene_;
};

TEST_F(Witnesses, OfOneDriverAgreeExactlyAndOfTwoByThePixelRule) {
  const std::string baseline = Baseline(52);
  EXPECT_THAT(Gltape({"dump", baseline}).out, HasSubstr("noteDigest"));
  EXPECT_FALSE(Against(baseline, "A", 52).failed());
  EXPECT_TRUE(Against(baseline, "A", 53).failed());
  EXPECT_FALSE(Against(baseline, "B", 53, 1).failed());
  EXPECT_TRUE(Against(baseline, "B", 53, 40).frames(0).witness());
}

TEST_F(Witnesses, ThatAreUnlikeTheReplayStayWholeAndGiveAWarning) {
  const std::string baseline = Baseline(120);
  const report::Diff same = Against(baseline, "B", 121);
  EXPECT_FALSE(same.failed());
  EXPECT_THAT(same.warnings(), ElementsAre(HasSubstr("not like the driver's picture in 1 frame")));
  EXPECT_TRUE(Against(baseline, "B", 51).failed());
}

TEST(Cause, OfExchangedTexturesIsTheirImagesAndOfRenumberedOnesNone) {
  const auto script = [](bool renumbers) {
    return [renumbers](Scene& scene, bool is_after) {
      const Data red("\xff\0\0\xff", 4), green("\0\xff\0\xff", 4);
      scene.Add(kGlEnable, GL_TEXTURE_2D);
      scene.Texture(1, is_after ? green : red);
      scene.Texture(2, is_after ? red : green);
      scene.Frames(6, [&](int frame) {
        for (int column = 0; column < 2 && frame > 1; ++column) {
          scene.Add(kGlBindTexture, GL_TEXTURE_2D, is_after && renumbers ? 2 - column : 1 + column);
          scene.Column(column);
        }
      });
    };
  };
  const report::Diff exchanged = Compared(script(false));
  ASSERT_THAT(exchanged.causes(), ::testing::Not(IsEmpty()));
  for (const auto& cause : exchanged.causes())
    EXPECT_EQ(cause.change().after().name(), "glTexImage2D");
  EXPECT_FALSE(Compared(script(true)).failed());
}

TEST(Cause, IsTheStateThatMovedAndNotTheDrawThatItPassed) {
  for (const bool moves_up : {true, false}) {
    const report::Diff diff = Compared([moves_up](Scene& scene, bool is_after) {
      scene.Frames(3, [&](int) {
        scene.Color(0.2f);
        if (is_after == moves_up) scene.Color(1);
        scene.Column(0);
        if (is_after != moves_up) scene.Color(1);
        scene.Column(1);
      });
    });
    ASSERT_EQ(diff.causes_size(), 1);
    EXPECT_THAT(
        diff.summary(),
        HasSubstr(moves_up ? "because call 5 glColor3f(1, 0.2, 0.2) moved up, from call 6"
                           : "because call 6 glColor3f(1, 0.2, 0.2) moved down, from call 5"));
    EXPECT_EQ(diff.causes(0).change().count(), 3);
    EXPECT_THAT(diff.other_changes(), IsEmpty());
  }
}

TEST(Cause, InAMappedBufferIsTheCallThatWroteTheChangedBytes) {
  const auto cause = [](bool in_mapping) {
    return Compared([in_mapping](Scene& scene, bool is_after) {
             Floats points = {-1, -1, 1, -1, is_after && !in_mapping ? 1.0f : 0.0f, 1, 0, 0};
             const auto bytes = [&] { return std::as_bytes(std::span(points)); };
             scene.Add(kGlBindBuffer, GL_ARRAY_BUFFER, 1);
             scene.Add(kGlBufferData, GL_ARRAY_BUFFER, int64_t{32}, Data(AsText(bytes())),
                       GL_DYNAMIC_DRAW);
             scene.Add(kGlVertexPointer, 2, GL_FLOAT, 0, uint64_t{0});
             scene.Add(kGlEnableClientState, GL_VERTEX_ARRAY);
             scene.Frames(2, [&](int frame) {
               points[7] = static_cast<float>(frame);
               if (in_mapping && is_after) points[4] = 1;
               const Region written{0, bytes()};
               scene.Add(kGlMapBuffer, GL_ARRAY_BUFFER, GL_WRITE_ONLY);
               scene.Add(kGlUnmapBuffer, GL_ARRAY_BUFFER, wire::Regions(&written, 1));
               scene.Add(kGlDrawArrays, GL_TRIANGLES, 0, 3);
             });
           })
        .causes(0);
  };
  EXPECT_EQ(cause(false).change().after().name(), "glBufferData");
  EXPECT_EQ(cause(true).change().after().name(), "glUnmapBuffer");
  EXPECT_TRUE(cause(false).proven());
}

TEST(Change, ThatOnlyTheToleranceHidesIsNotCalledHarmless) {
  inspect::DiffOptions by_levels, by_region;
  by_levels.tolerance.levels = 3;
  by_region.tolerance.ignored = {{0, 0, 4, 16}};
  for (const inspect::DiffOptions& options : {by_levels, by_region}) {
    for (const bool also_fails : {false, true}) {
      const report::Diff diff = Compared(
          [also_fails](Scene& scene, bool is_after) {
            scene.Frames(1, [&](int) {
              scene.Color(is_after ? 0.51f : 0.5f);
              scene.Column(0);
              scene.Add(kGlColor4f, is_after && also_fails ? 1.0f : 0.0f, 0.0f, 0.0f, 1.0f);
              scene.Column(1);
            });
          },
          options);
      EXPECT_EQ(diff.failed(), also_fails);
      ASSERT_EQ(diff.other_changes_size(), 1);
      EXPECT_FALSE(diff.other_changes(0).harmless());
      EXPECT_TRUE(diff.other_changes(0).within_tolerance());
    }
  }
}

TEST(Change, NeverReadsTheSameBeforeAndAfter) {
  std::array<Scene, 2> scenes;
  for (const int side : {0, 1}) {
    Floats matrix(16, 0.123456f);
    matrix[12] = matrix[13] = side != 0 ? 0.4f : 0.1f;
    matrix[0] = matrix[5] = matrix[15] = 0.987654f;
    scenes[side].Add(kGlLoadMatrixf, matrix);
    scenes[side].Frames(1, [&](int) { scenes[side].Column(1); });
  }
  const std::string text = Gltape({"diff", scenes[0].Finish(), scenes[1].Finish()}).out;
  EXPECT_THAT(
      text, ::testing::ContainsRegex("passes [^\n]*0\\.4, 0\\.4[^\n]* passed [^\n]*0\\.1, 0\\.1"));
  EXPECT_THAT(text, ::testing::ContainsRegex(
                        "before [^\n]*0\\.1, 0\\.1[^\n]*\n  after [^\n]*0\\.4, 0\\.4"));
}

}  // namespace
}  // namespace gltape::testing
