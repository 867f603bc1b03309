#include "replay/inspect/diff/diff.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "replay/inspect/diff/alignment.h"
#include "tests/diff/scene.h"

namespace gltape::testing {
namespace {

using inspect::DiffOptions;
using report::Diff;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

// Writes both tapes.
using Program = std::function<void(Scene& scene, bool is_after)>;

struct Tapes {
  explicit Tapes(const Program& program) {
    program(before, false);
    program(after, true);
    before.Finish();
    after.Finish();
  }

  Scene before, after;
};

inspect::DiffResult ResultOf(const Program& program, const DiffOptions& options) {
  const Tapes tapes(program);
  return inspect::DiffTapes(tapes.before.path(), tapes.after.path(), options).value();
}

Diff DiffOf(const Program& program, const DiffOptions& options = {}) {
  return ResultOf(program, options).report;
}

std::vector<std::string> Causes(const Diff& diff) {
  std::vector<std::string> summaries;
  for (const Diff::Cause& cause : diff.causes()) summaries.push_back(cause.summary());
  return summaries;
}

// From frame 2 on, column 1 is less red.
void Dimmed(Scene& scene, bool is_after) {
  scene.LightUp();
  scene.Frames(5, [&](int frame) {
    scene.Diffuse(is_after && frame >= 2 ? 0.6f : 0.8f);
    scene.Column(1);
  });
}

TEST(Diff, NamesTheCallAndTellsItOnceForAllItsFrames) {
  const Diff diff = DiffOf(Dimmed);
  ASSERT_THAT(Causes(diff),
              ElementsAre("frame 2: 64 pixels changed, because call 17 glMaterialfv(GL_FRONT, "
                          "GL_DIFFUSE, ...) now passes 0.6 where it passed 0.8"));
  const Diff::Cause& cause = diff.causes(0);
  EXPECT_TRUE(diff.failed());
  EXPECT_TRUE(cause.proven());
  EXPECT_EQ(cause.frames(), "2-4");
  EXPECT_EQ(cause.change().count(), 3);
  EXPECT_THAT(cause.pixel().before(), ElementsAre(204, 51, 51, 255));
  EXPECT_THAT(cause.pixel().after(), ElementsAre(153, 51, 51, 255));
  EXPECT_EQ(cause.after_draw().number(), 18);
  ASSERT_EQ(cause.state_size(), 1);
  EXPECT_EQ(cause.state(0).name(), "GL_FRONT material GL_DIFFUSE");
  const report::Box& box = diff.frames(0).box();
  EXPECT_THAT((std::array{box.x(), box.y(), box.width(), box.height()}), ElementsAre(4, 0, 4, 16));
}

TEST(Diff, FindsNothingInEqualTapes) {
  const Diff diff = DiffOf([](Scene& scene, bool) { Dimmed(scene, true); });
  EXPECT_FALSE(diff.failed());
  EXPECT_EQ(diff.summary(), "No difference in 5 frames.");
}

TEST(Diff, ReachesIntoADisplayListOfAMuchEarlierFrame) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    const GLuint list = is_after ? 9 : 1;
    scene.Add(kGlNewList, list, GL_COMPILE);
    scene.Color(is_after ? 0.6f : 0.8f);
    scene.Quad(0);
    scene.Add(kGlEndList);
    scene.Frames(30, [&](int frame) {
      if (frame == 20) scene.Add(kGlCallList, list);
    });
  });
  ASSERT_THAT(Causes(diff),
              ElementsAre("frame 20: 128 pixels changed, because call 3 glColor3f(...) in display "
                          "list 9 of frame 0 now passes 0.6 where it passed 0.8"));
  EXPECT_EQ(diff.causes(0).before_draw().text(), "glCallList(1)");
  EXPECT_EQ(diff.change_count(), 1);
}

TEST(Diff, PlaysEveryFrameWhereEachBuildsOnTheLast) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    scene.Frames(10, [&](int frame) {
      scene.Add(kGlTranslatef, 0.125f, 0.0f, 0.0f);
      if (is_after && frame == 3) scene.Add(kGlLineWidth, 2.0f);
      if (is_after && frame == 8) scene.Color(1);
      scene.Column(0);
    });
  });
  EXPECT_THAT(Causes(diff), ElementsAre(HasSubstr("glColor3f(1, 0.2, 0.2) is new")));
  EXPECT_EQ(diff.failed_frames(), "8-9");
}

TEST(Diff, NamesACallThatIsMissing) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    scene.Frames(1, [&](int) {
      scene.Column(0);
      if (!is_after) scene.Column(2);
      scene.Column(3);
    });
  });
  ASSERT_THAT(Causes(diff),
              ElementsAre(HasSubstr("call 5 glRectf(0, -1, 0.5, 1) is no longer made")));
  EXPECT_EQ(diff.causes(0).change().kind(), Diff::Change::REMOVED);
  EXPECT_TRUE(diff.causes(0).has_before_draw());
  EXPECT_FALSE(diff.causes(0).has_after_draw());
}

TEST(Diff, TellsTheCauseFromChangesThatCancelOrAreOverwritten) {
  for (int place = 0; place < 4; ++place) {
    const Diff diff = DiffOf([place](Scene& scene, bool is_after) {
      scene.LightUp();
      scene.Frames(2, [&](int) {
        for (int column = 0; column < 4; ++column) {
          if (is_after) scene.Diffuse(0.1f * static_cast<float>(column));
          if (is_after && column == 1) {
            scene.Add(kGlPushMatrix);
            scene.Add(kGlScalef, 0.5f, 0.5f, 1.0f);
            scene.Add(kGlPopMatrix);
          }
          if (!is_after && column == 2) {
            scene.Add(kGlEnable, GL_FOG);
            scene.Add(kGlDisable, GL_FOG);
          }
          scene.Diffuse(is_after && column == place ? 0.6f : 0.8f);
          scene.Column(column);
        }
      });
    });
    ASSERT_EQ(diff.causes_size(), 1) << place;
    EXPECT_THAT(diff.causes(0).change().after().text(), HasSubstr("{0.6,")) << place;
    for (const Diff::Change& change : diff.other_changes()) EXPECT_TRUE(change.harmless());
  }
}

TEST(Diff, FindsTwoCausesInOneFrameAndAThirdThatComesLater) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    scene.Frames(12, [&](int frame) {
      scene.Color(is_after ? 0.1f : 0.9f);
      scene.Column(0);
      scene.Add(kGlColor4f, 1.0f, is_after ? 0.5f : 0.6f, 1.0f, 1.0f);
      scene.Column(1);
      scene.Color(1);
      if (is_after && frame == 7) scene.Column(3);
    });
  });
  ASSERT_THAT(Causes(diff), ElementsAre(HasSubstr("glColor3f"), HasSubstr("glColor4f"),
                                        StartsWith("frame 7: 64 pixels changed")));
  EXPECT_EQ(diff.causes(0).changed_pixels(), 64);
  EXPECT_EQ(diff.causes(1).frames(), "0-11");
  EXPECT_EQ(diff.causes(2).frames(), "7");
}

TEST(Diff, TellsOnceAnAngleThatIsWrongByAnotherNumberInEachFrame) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    scene.Frames(6, [&](int frame) {
      scene.Add(kGlLoadIdentity);
      scene.Add(kGlRotatef, static_cast<float>(frame * (is_after ? 25 : 10)), 0.0f, 0.0f, 1.0f);
      scene.Column(1);
    });
  });
  ASSERT_THAT(Causes(diff),
              ElementsAre(HasSubstr("glRotatef(...) now passes 25 where it passed 10")));
  EXPECT_EQ(diff.causes(0).frames(), "1-5");
  EXPECT_EQ(diff.causes(0).state(0).name(), "GL_MODELVIEW_MATRIX");
}

// Inserting a call moves the ends of all the runs after it.
TEST(Diff, CountsOneInsertedCallAsOneDifferenceInAFrameOfAnyLength) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    scene.Frames(1, [&](int) {
      for (int i = 0; i < 2000; ++i) {
        if (is_after && i == 3) scene.Add(kGlLineWidth, 2.0f);
        scene.Quad(static_cast<float>(i) / 2000);
      }
      for (int i = 0; i < 140'000; ++i) scene.Add(kGlPassThrough, static_cast<float>(i));
    });
  });
  EXPECT_EQ(diff.change_count(), 1);
  EXPECT_FALSE(diff.failed());
}

TEST(Diff, PairsACallBetweenRunsWithTheRightOneOfItsEquals) {
  for (int place = 1; place < 12; place += 2) {
    const Diff diff = DiffOf([place](Scene& scene, bool is_after) {
      scene.Frames(1, [&](int) {
        for (int i = 0; i < 12; ++i) {
          if (i % 4 == 0 || (is_after && i == place)) scene.Add(kGlLineWidth, 2.0f);
          scene.Quad(static_cast<float>(i) / 12);
        }
      });
    });
    EXPECT_EQ(diff.change_count(), 1) << place;
  }
}

TEST(Diff, FindsOneVertexAmongMany) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    scene.Frames(2, [&](int) {
      for (int i = 0; i < 300; ++i) {
        scene.Add(kGlBegin, GL_POINTS);
        scene.Add(kGlVertex2f, is_after && i == 200 ? -0.6f : 0.6f, 0.1f);
        scene.Add(kGlEnd);
      }
    });
  });
  EXPECT_THAT(Causes(diff), ElementsAre(StartsWith("frame 0: 1 pixel changed, because call 605 ")));
}

void Textured(Scene& scene, GLuint red, GLuint green, GLuint shown) {
  scene.Texture(red, {"\xff\0\0\xff", 4});
  scene.Texture(green, {"\0\xff\0\xff", 4});
  scene.Add(kGlEnable, GL_TEXTURE_2D);
  scene.Frames(2, [&](int frame) {
    scene.Add(kGlBindTexture, GL_TEXTURE_2D, frame == 0 ? red : shown);
    scene.Column(0);
  });
}

TEST(Diff, IgnoresTheNumbersOfObjectsAndTheAnswersOfTheDriver) {
  DiffOptions options;
  options.fail_on_calls = options.fail_on_state = true;
  const Diff diff = DiffOf(
      [](Scene& scene, bool is_after) {
        scene.Add(kGlGenTextures, 2, is_after ? Values<GLuint>{2, 1} : Values<GLuint>{1, 2});
        scene.Add(kGlGetIntegerv, GL_MAX_TEXTURE_SIZE, Ints{is_after ? 2048 : 4096});
        scene.Add(is_after ? kGlActiveTextureARB : kGlActiveTexture, GL_TEXTURE0);
        is_after ? Textured(scene, 2, 1, 1) : Textured(scene, 1, 2, 2);
      },
      options);
  EXPECT_THAT(diff.failures(), IsEmpty());
}

TEST(Diff, SeesTheWrongTextureBoundThoughAllAreRenumbered) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    if (is_after) scene.Texture(1, "none");
    is_after ? Textured(scene, 2, 3, 2) : Textured(scene, 1, 2, 2);
  });
  EXPECT_THAT(Causes(diff),
              ElementsAre(HasSubstr("glBindTexture(GL_TEXTURE_2D, 2) now names another")));
  EXPECT_EQ(diff.change_count(), 3);
}

TEST(Diff, FollowsAListBaseToItsLists) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    const GLuint base = is_after ? 500 : 1;
    scene.Add(kGlNewList, base + 'a', GL_COMPILE);
    scene.Column(0);
    scene.Add(kGlEndList);
    scene.Frames(1, [&](int) {
      scene.Add(kGlListBase, base);
      scene.Add(kGlCallLists, 1, GL_UNSIGNED_BYTE, Data("a"));
    });
  });
  EXPECT_EQ(diff.change_count(), 0);
}

// Each vertex is x, y and a word of padding.
void DrawFromArray(Scene& scene, uint64_t address, float right, float padding) {
  const Floats vertices = {-1, -1, padding, right, -1, padding, right, 1, padding, -1, 1};
  const Region region{address, std::as_bytes(std::span(vertices))};
  scene.Add(kGlEnableClientState, GL_VERTEX_ARRAY);
  scene.Frames(1, [&](int) {
    scene.Add(kGlVertexPointer, 2, GL_FLOAT, 12, address);
    scene.Add(kGlDrawArrays, GL_QUADS, 0, 4, std::span(&region, 1));
  });
}

TEST(Diff, IgnoresWhereArraysLieAndWhatIsBetweenTheirElements) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    DrawFromArray(scene, is_after ? 0x7000 : 0x5000, 0, is_after ? 1 : 2);
  });
  EXPECT_EQ(diff.change_count(), 0);
}

TEST(Diff, BlamesADrawWhoseArraysHoldOtherVertices) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    DrawFromArray(scene, is_after ? 0x7000 : 0x5000, is_after ? 0.5f : 0, 0);
  });
  EXPECT_THAT(Causes(diff), ElementsAre("frame 0: 64 pixels changed, because call 6 "
                                        "glDrawArrays(GL_QUADS, 0, 4) now has other data"));
}

TEST(Diff, ShowsNoAddressOfTheProgramButKeepsOffsets) {
  const Diff diff = DiffOf([](Scene& scene, bool is_after) {
    scene.Frames(1, [&](int) {
      if (is_after) scene.Add(kGlVertexPointer, 2, GL_FLOAT, 0, uint64_t{0x7f1234567000});
      if (is_after) scene.Add(kGlNormalPointer, GL_FLOAT, 0, uint64_t{0x10});
    });
  });
  ASSERT_EQ(diff.other_changes_size(), 2);
  EXPECT_EQ(diff.other_changes(0).after().text(), "glVertexPointer(2, GL_FLOAT, 0, <pointer>)");
  EXPECT_THAT(diff.other_changes(0).summary(), HasSubstr("0, <pointer>) is new"));
  EXPECT_EQ(diff.other_changes(1).after().text(), "glNormalPointer(GL_FLOAT, 0, 0x10)");
}

TEST(Diff, FailsOnCallsOrStateOnlyIfAsked) {
  const auto fails = [](GLenum hint, bool on_calls, bool on_state) {
    DiffOptions options;
    options.fail_on_calls = on_calls;
    options.fail_on_state = on_state;
    const auto program = [hint](Scene& scene, bool is_after) {
      if (is_after) scene.Add(kGlHint, GL_FOG_HINT, hint);
      scene.Frames(2, [&](int) { scene.Column(0); });
    };
    return DiffOf(program, options).failed();
  };
  EXPECT_FALSE(fails(GL_NICEST, false, false));
  EXPECT_TRUE(fails(GL_NICEST, false, true));
  EXPECT_FALSE(fails(GL_DONT_CARE, false, true));
  EXPECT_TRUE(fails(GL_DONT_CARE, true, false));
}

// 64 of 256 pixels change by 51 levels.
TEST(Diff, AppliesEachToleranceUpToItsEdge) {
  const auto fails = [](int levels, uint64_t pixels, double share,
                        std::vector<inspect::Area> areas) {
    DiffOptions options;
    options.tolerance = {levels, pixels, share, std::move(areas)};
    return DiffOf(Dimmed, options).failed();
  };
  EXPECT_TRUE(fails(50, 63, 0.24, {}));
  EXPECT_FALSE(fails(51, 0, 0, {}));
  EXPECT_FALSE(fails(0, 64, 0, {}));
  EXPECT_FALSE(fails(0, 0, 0.25, {}));
  EXPECT_FALSE(fails(0, 0, 0, {{4, 0, 4, 10}, {0, 8, 100, 100}}));
  EXPECT_TRUE(fails(0, 0, 0, {{4, 0, 4, 15}}));
}

TEST(Diff, DoesNotBlameAChangeInAnIgnoredRegion) {
  DiffOptions options;
  options.tolerance.ignored = {{0, 0, 4, 16}};
  const Diff diff = DiffOf(
      [](Scene& scene, bool is_after) {
        scene.Frames(1, [&](int) {
          scene.Color(is_after ? 0.0f : 1.0f);
          scene.Column(0);
          scene.Color(0.5f);
          scene.Column(is_after ? 2 : 1);
        });
      },
      options);
  EXPECT_THAT(Causes(diff), ElementsAre(HasSubstr("glRectf")));
}

TEST(Diff, ComparesOnlyTheChosenFramesAndKeepsTheirImages) {
  DiffOptions options;
  options.frames = Range::Parse("1,last");
  options.kept_images = 3;
  const inspect::DiffResult result = ResultOf(Dimmed, options);
  EXPECT_EQ(result.report.compared_frames(), 2);
  EXPECT_THAT(Causes(result.report),
              ElementsAre(StartsWith("frame 4: 64 pixels changed, because call 27 ")));
  ASSERT_EQ(result.images.size(), 1);
  EXPECT_EQ(result.images[0].after.Row(0)[4], 0xff333399);
  EXPECT_EQ(std::ranges::count(result.images[0].changed.words, 1), 64);
}

TEST(Diff, FailsOnAnotherSizeOrNumberOfFrames) {
  EXPECT_THAT(DiffOf([](Scene& scene, bool is_after) {
                scene.Frames(is_after ? 2 : 3, [](int) {});
              }).failures(),
              ElementsAre("there are 2 frames instead of 3"));
  EXPECT_THAT(DiffOf([](Scene& scene, bool is_after) {
                scene.AddDrawable(1, 16, is_after ? 20 : 16);
                scene.Frames(1, [](int) {});
              }).summary(),
              "frame 0 is 16x20 and was 16x16");
}

TEST(Alignment, LeavesEqualElementsBetweenTheFewestGaps) {
  std::mt19937 random(5);
  for (int round = 0; round < 300; ++round) {
    const bool is_huge = round % 100 == 0;
    std::vector<uint64_t> a(is_huge ? 5000 : random() % 40);
    for (uint64_t& key : a) key = random() % (is_huge ? 100'000 : 4);
    std::vector<uint64_t> b = a;
    const size_t edits = is_huge ? 1000 : random() % 6;
    for (size_t i = 0; i < edits; ++i) {
      const auto place = b.begin() + random() % (b.size() + 1);
      place != b.end() && random() % 2 == 0 ? b.erase(place) : b.insert(place, random() % 4);
    }
    std::vector<uint64_t> rebuilt;
    size_t x = 0, distance = 0;
    for (const inspect::Gap& gap : inspect::FindGaps(a, b)) {
      rebuilt.insert(rebuilt.end(), a.begin() + x, a.begin() + gap.a0);
      rebuilt.insert(rebuilt.end(), b.begin() + gap.b0, b.begin() + gap.b1);
      x = gap.a1;
      distance += gap.a1 - gap.a0 + gap.b1 - gap.b0;
    }
    rebuilt.insert(rebuilt.end(), a.begin() + x, a.end());
    ASSERT_EQ(rebuilt, b);
    ASSERT_LE(distance, edits);
  }
}

TEST(DiffCommand, PrintsTheCauseFirstAndGivesTheStatus) {
  const Tapes tapes(Dimmed);
  const std::string a = tapes.before.path(), b = tapes.after.path();
  const Outcome failed = Gltape({"diff", a, b});
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.out, StartsWith("frame 2: 64 pixels changed, because call 17 glMaterialfv("));
  EXPECT_THAT(Gltape({"diff", a, b, "--json"}).out, HasSubstr(R"("failedFrames": "2-4")"));
  EXPECT_EQ(Gltape({"diff", a, a}).status, 0);
  EXPECT_EQ(Gltape({"diff", a, b, "--pixels", "25%"}).status, 0);
  EXPECT_EQ(Gltape({"diff", "--ignore", "4,0,2,16", "--ignore", "6,0,2,16", a, b}).status, 0);
  EXPECT_EQ(Gltape({"diff", a, b, "--levels", "51", "--fail-on", "calls"}).status, 1);
}

TEST(DiffCommand, RefusesBadInputAndDoesNotPassACutTape) {
  const Tapes tapes(Dimmed);
  const std::string a = tapes.before.path();
  for (const auto& [flag, value] : {std::pair("--frames", "5"),
                                    {"--frames", "x"},
                                    {"--pixels", "101%"},
                                    {"--ignore", "1,2,3"},
                                    {"--fail-on", "call"}}) {
    const Outcome outcome = Gltape({"diff", a, a, flag, value});
    EXPECT_EQ(outcome.status, 2) << flag;
    EXPECT_THAT(outcome.err, HasSubstr(value));
  }
  Scene cut;
  cut.LightUp();
  cut.Frames(1, [&](int) {
    cut.Diffuse(0.8f);
    cut.Column(1);
  });
  cut.writer().Flush();
  const std::string copy = cut.Beside("cut.gltape", ReadWholeFile(cut.path()));
  const Outcome outcome = Gltape({"diff", a, copy});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("cut short"));
}

}  // namespace
}  // namespace gltape::testing
