// gltape view: what it logs, its budgets, its files, and its page in Chromium.
#include "replay/inspect/view/view.h"

#include <gmock/gmock.h>
#include <zlib.h>

#include <filesystem>

#include "replay/inspect/view/changed_state.h"
#include "replay/player/reference.h"
#include "tests/common/tape_builder.h"
#include "tests/support/browser.h"

namespace gltape::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

std::vector<std::string> StoredTapes() {
  std::vector<std::string> paths;
  for (const auto& file : std::filesystem::directory_iterator(GLTAPE_TAPES)) {
    if (file.path().extension() == ".gltape") paths.push_back(file.path());
  }
  return paths;
}

std::string Inflate(const inspect::FrameDetail& detail, const char* name) {
  const std::string& packed = detail.streams.at(name);
  for (uLongf size = 1 << 16;; size *= 4) {
    std::string bytes(size, '\0');
    if (uncompress(reinterpret_cast<Bytef*>(bytes.data()), &size,
                   reinterpret_cast<const Bytef*>(packed.data()), packed.size()) != Z_BUF_ERROR) {
      return bytes.substr(0, size);
    }
  }
}

// Applies the patches up to a row, as picture_log.h describes them. Returns the last one's target.
std::vector<uint32_t> PictureAt(const inspect::FrameDetail& detail, uint64_t last_row) {
  std::vector<raster::Image> targets;
  std::istringstream lines(Inflate(detail, "targets"));
  std::string name;
  for (int width = 0, height = 0; std::getline(lines >> width >> height, name);) {
    targets.emplace_back(width, height);
  }
  const std::string patches = Inflate(detail, "patches"), red = Inflate(detail, "red"),
                    green = Inflate(detail, "green"), blue = Inflate(detail, "blue"),
                    alpha = Inflate(detail, "alpha");
  wire::Parser parser(AsBytes(patches));
  uint64_t row = 0, cause = 0, target = 0, length = 0, leap = 0, place = 0, pixel = 0;
  std::array<uint8_t, 4> color{};
  while (parser.Varint(row) && row <= last_row && parser.Varint(cause) && parser.Varint(target)) {
    raster::Image& image = targets.at(target);
    while (parser.Varint(length) && length != 0 && parser.Varint(leap)) {
      for (place += leap >> 1 ^ -(leap & 1); length-- > 0; ++place, ++pixel) {
        color[0] += red[pixel] + green[pixel];
        color[1] += green[pixel];
        color[2] += blue[pixel] + green[pixel];
        color[3] += alpha[pixel];
        image.Row(image.height - 1 - place / image.width)[place % image.width] =
            std::bit_cast<uint32_t>(color);
      }
    }
  }
  return targets.at(target).words;
}

void ExpectTheReplaysPictures(const std::string& path, const inspect::View& view) {
  const std::unique_ptr<TapeReader> reader = OpenTape(path);
  player::Reference reference;
  player::Player player(*reader, reference);
  for (const inspect::FrameView& frame : view.strip) {
    if (!frame.is_whole || !frame.detail) continue;
    ASSERT_TRUE(player.PlayThroughFrame(frame.number));
    const auto picture = player.TakePicture(true);
    reference.Wait(*picture);
    const auto own = std::ranges::find(frame.detail->outputs, 0,
                                       [](const auto& output) { return output.info.number; });
    ASSERT_NE(own, frame.detail->outputs.end()) << path << " " << frame.number;
    EXPECT_TRUE(PictureAt(*frame.detail, own->row) == picture->image.words)
        << path << " " << frame.number;
  }
}

TEST(ViewLog, StoppingAtEveryDrawEndsInTheReplaysPixels) {
  ASSERT_GT(StoredTapes().size(), 20);
  for (const std::string& path : StoredTapes()) {
    ExpectTheReplaysPictures(path, inspect::ViewTape(*OpenTape(path), {}).value());
  }
}

// A digest of some parts of the state.
size_t Digest(gl::Context& gl, gl::StateParts parts) {
  size_t digest = 0;
  const auto add = [&](const gl::StateEntry& entry) {
    digest = digest * 31 + std::hash<std::string_view>()(AsText(std::as_bytes(entry.values)));
  };
  gl::VisitState(gl, add, parts);
  return digest;
}

TEST(ViewLog, NoCallChangesStateThatTheLogPassesOver) {
  constexpr int kTriesPerTape = 8;
  for (const std::string& path : StoredTapes()) {
    const std::unique_ptr<TapeReader> reader = OpenTape(path);
    player::Reference reference;
    reference.SetLazy(true);
    player::Player player(*reader, reference);
    std::vector<int> tries(kCallIdLimit);
    while (const Call* call = reader->Next()) {
      const gl::StateParts others = inspect::kViewedState & ~inspect::StateChangedBy(call->id);
      const bool is_tried = others != 0 && reference.current() != nullptr &&
                            ++tries[static_cast<size_t>(call->id)] <= kTriesPerTape;
      const size_t before = is_tried ? Digest(*reference.current(), others) : 0;
      player.Play(*call);
      if (!is_tried) continue;
      EXPECT_EQ(Digest(*reference.current(), others), before) << Describe(call->id).name;
    }
  }
}

class View : public ::testing::Test, public TapeBuilder {
 protected:
  // It would end a script, a title and an attribute.
  static constexpr char kMarkup[] = R"(</script></title>"'><img src=x onerror=a> &amp; $0)";

  View() : TapeBuilder(kMarkup) { OpenWindow(32, 32); }

  // Each has 4 calls for each draw, and a swap.
  void AddFrames(int frames, int draws) {
    for (int frame = 0; frame < frames; ++frame) {
      for (int draw = 0; draw < draws; ++draw) {
        Clear(frame / 255.0f, draw / 255.0f, 0);
        Add(kGlLineWidth, 1.0f);
        Add(kGlPointSize, 1.0f);
      }
      Swap();
    }
  }

  void ReadPixel(GLenum format, GLenum type) {
    Add(kGlReadPixels, 0, 0, 1, 1, format, type, Data("1234"));
  }

  inspect::View Within(const inspect::ViewBudget& budget) {
    return inspect::ViewTape(*OpenTape(Finish()), {{}, {}, budget}).value();
  }

  Outcome Shell(const std::string& line) const {
    return RunProgram(
        {"bash", "-c", "cd \"$0\" && PATH=$1:$PATH && " + line, folder().path(), BuiltFile("bin")});
  }
};

TEST_F(View, ALongTapeIsSampledFromEndToEnd) {
  AddFrames(100, 1);
  inspect::ViewBudget budget;
  budget.strip_frames = 20;
  budget.details.calls = 25;
  const inspect::View view = Within(budget);
  std::vector<uint64_t> detailed;
  for (const inspect::FrameView& frame : view.strip) {
    EXPECT_EQ(frame.thumbnail.words.at(0), 0xff000000 + frame.number);
    if (frame.detail) detailed.push_back(frame.number);
  }
  EXPECT_EQ(view.strip.size(), 21);
  EXPECT_THAT(detailed, AllOf(::testing::SizeIs(7), ::testing::IsSupersetOf({0, 99})));
}

TEST_F(View, DrawsPastTheBudgetLoseOnlyTheirOwnPictures) {
  AddFrames(1, 100);
  inspect::ViewBudget budget;
  budget.picture_pixels = 10 * 32 * 32;
  const inspect::View view = Within(budget);
  EXPECT_EQ(view.strip[0].detail->draws, 100);
  EXPECT_THAT(view.strip[0].detail->draws_without_picture,
              AllOf(::testing::Gt(89), ::testing::Lt(98)));
  ExpectTheReplaysPictures(path(), view);
}

TEST_F(View, AFrameOfTooManyCallsStopsAndTheNextIsWhole) {
  AddFrames(1, 10);
  AddFrames(1, 2);
  inspect::ViewBudget budget;
  budget.calls = 10;
  const inspect::View view = Within(budget);
  EXPECT_EQ(view.strip[0].detail->stops_at, 10);
  EXPECT_EQ(view.strip[0].thumbnail.words.at(0), 0xff000900);
  EXPECT_EQ(view.strip[1].detail->first_call, 43);
  EXPECT_EQ(view.strip[1].detail->calls, 9);
}

TEST_F(View, FramesAndCallsCanBeChosen) {
  AddFrames(4, 1);
  Finish();
  EXPECT_THAT(Shell("gltape view test.gltape --frames 1,last --json | tr -d ' \n'").out,
              AllOf(HasSubstr(R"("page":"test.html")"), HasSubstr(R"("frames":[1,3])")));
  EXPECT_EQ(
      Shell("gltape view test.gltape --calls 10-13 -o /dev/stdout | grep -o 'data-listed=\"[^ ]*'")
          .out,
      "data-listed=\"10,2\"\ndata-listed=\"12,2\"\n");
  for (const char* flags :
       {"--frames 4", "--calls 1,5", "--frames 0 --calls 20", "-o no/a.html", "-o .", "-o ''"}) {
    EXPECT_EQ(Shell(std::string("gltape view test.gltape ") + flags).status, 2) << flags;
  }
}

TEST_F(View, OnlyItsOwnPagesAreReplacedUnasked) {
  AddFrames(1, 1);
  const std::string tape = ReadWholeFile(Finish()), page = Beside("test.html", "mine");
  EXPECT_THAT(Shell("gltape view test.gltape").err, HasSubstr("give --force"));
  EXPECT_EQ(ReadWholeFile(page), "mine");
  EXPECT_EQ(Shell("gltape view test.gltape --force && gltape view test.gltape").status, 0);
  EXPECT_EQ(Shell("gltape view test.gltape --force -o ./test.gltape").status, 2);
  EXPECT_EQ(ReadWholeFile(path()), tape);
}

TEST_F(View, ATapeFromAPipeGivesItsPageAPlainName) {
  AddFrames(1, 1);
  Finish();
  EXPECT_THAT(Shell("cat test.gltape | gltape view -").err, HasSubstr("wrote tape.html: 1 frame"));
}

TEST_F(View, ACutTapeGivesAPageThatSaysSo) {
  AddFrames(2, 1);
  writer().Flush();
  Beside("cut.gltape", ReadWholeFile(path()));
  EXPECT_EQ(Shell("gltape view cut.gltape").status, 3);
  EXPECT_THAT(ReadWholeFile(folder() / "cut.html"), HasSubstr("cut short, after 2 whole frames"));
}

TEST_F(View, TheFramesBeforeDamageCanBeShown) {
  AddFrames(1, 1);
  writer().Flush();
  const size_t first_end = ReadWholeFile(path()).size();
  AddFrames(1, 1);
  std::string bytes = ReadWholeFile(Finish());
  bytes[first_end + 60] ^= 1;
  Beside("damaged.gltape", bytes);
  EXPECT_THAT(Shell("gltape view damaged.gltape").err, HasSubstr("is damaged"));
  EXPECT_FALSE(std::filesystem::exists(folder() / "damaged.html"));
  EXPECT_EQ(Shell("gltape view damaged.gltape --frames 0").status, 0);
}

TEST_F(View, AProgramThatNeverSwapsHasItsOutputsInFrame0) {
  Clear(1, 0, 0);
  ReadPixel(GL_RGBA, GL_UNSIGNED_BYTE);
  Clear(0, 1, 0);
  const inspect::View view = Within({});
  ASSERT_EQ(view.strip.size(), 1);
  const inspect::FrameDetail& detail = *view.strip[0].detail;
  ASSERT_EQ(detail.outputs.size(), 2);
  EXPECT_EQ(Label(detail.outputs[0].info), "frame 0, output 1 (glReadPixels at call 4)");
  EXPECT_THAT(PictureAt(detail, detail.outputs[0].row), ::testing::ElementsAre(0xff0000ff));
  EXPECT_EQ(PictureAt(detail, detail.outputs[1].row), std::vector<uint32_t>(32 * 32, 0xff00ff00));
  EXPECT_EQ(view.strip[0].thumbnail.words.at(0), 0xff00ff00);
  EXPECT_THAT(Shell("gltape view test.gltape --json | tr -d ' \n'").out,
              HasSubstr(R"("frames":[0])"));
}

TEST_F(View, OutputsPastTheBudgetAreCountedAndTheFramesOwnStays) {
  for (int i = 0; i < 103; ++i) ReadPixel(GL_RGBA, GL_UNSIGNED_BYTE);
  AddFrames(1, 1);
  ExpectTheReplaysPictures(path(), Within({}));
  EXPECT_THAT(Shell("gltape view test.gltape").err, HasSubstr("frame 0 leaves out 3 outputs"));
}

TEST_F(View, ThePageShowsOutputsAndDebugGroupsInChromium) {
  const auto push = [this](const std::string& words) {
    Add(kGlPushDebugGroup, GL_DEBUG_SOURCE_APPLICATION, 1, -1, words);
  };
  push("scene");  // Call 2.
  push(kMarkup);
  Clear(0, 0, 1);
  Add(kGlPopDebugGroup);
  Add(kGlStringMarkerGREMEDY, 0, Data("a\tmark"));
  Add(kGlPopDebugGroup);
  Add(kGlClearDepth, 0.25);
  Add(kGlClear, GL_DEPTH_BUFFER_BIT);
  ReadPixel(GL_DEPTH_COMPONENT, GL_FLOAT);  // Call 11.
  Add(kGlDrawBuffer, GL_FRONT);
  Clear(1, 0, 0);
  Add(kGlXCopySubBufferMESA, 1, 16, 0, 16, 32);  // Call 15 shows the right half.
  Add(kGlDrawBuffer, GL_BACK);
  push("never popped");
  Clear(0, 1, 0);
  Finish();
  ASSERT_EQ(Shell("gltape view test.gltape").status, 0);
  const std::string seen = Browse(folder() / "test.html", "tests/view/outputs_in_browser.js");
  const std::string markup = kMarkup;
  for (const std::string& line : std::vector<std::string>{
           "words: scene | " + markup + R"( | a\x09mark)" + "\n",
           "groups: scene › " + markup + "\n", "folded: scene\n", "open group: never popped\n",
           "opens at: swap 32×32, call 15 | 15 | 255,0,0 0,0,255\n",
           "next: unshown drawing 32×32 | | 0,255,0 0,255,0\n",
           "next: depth read-back 1×1, call 11 | 11 | 64,64,64 64,64,64\n",
           "next: front buffer 32×32, call 15 | | 255,0,0 255,0,0\n", "by address: unshown drawing",
           "errors: 0\n"}) {
    EXPECT_THAT(seen, HasSubstr(line));
  }
}

TEST_F(View, ThePageShowsEachDrawItsStateAndAFrameOf100000CallsInChromium) {
  // Calls 2 to 21. On blue, a red quad fills the right half, and a green mesh the lower left
  // quarter.
  Clear(0, 0, 1);
  Add(kGlEnable, GL_LIGHTING);
  Add(kGlLightModelfv, GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1});
  Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, Floats{0.8f, 0, 0, 1});
  Quad(0);
  Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, Floats{0, 0.6f, 0, 1});
  Add(kGlMap2f, GL_MAP2_VERTEX_3, 0.0f, 1.0f, 6, 2, 0.0f, 1.0f, 3, 2,
      Floats{-1, -1, 0, -1, 0, 0, 0, -1, 0, 0, 0, 0});
  Add(kGlEnable, GL_MAP2_VERTEX_3);
  Add(kGlMapGrid2f, 1, 0.0f, 1.0f, 1, 0.0f, 1.0f);
  Add(kGlEvalMesh2, GL_FILL, 0, 1, 0, 1);
  Add(kGlEnable, 0x1234);
  Add(kOtherCall, Data(kMarkup) + "\t\n\xff");
  Add(kGlGetString, GL_VENDOR, wire::Result{wire::Memory{kMarkup, sizeof kMarkup - 1}});
  Swap();

  // Calls 22 to 100,023. Point i is the pixel i % 32, i / 32 % 32 from the bottom left.
  Add(kGlDisable, GL_LIGHTING);
  for (int i = 0; i < 10'000; ++i) {
    Add(kGlLineWidth, i + 1.0f);
    Add(kGlColor3ub, i % 256, i / 256, 7);
    Add(kGlBegin, GL_POINTS);
    for (int again = 0; again < 6; ++again) {
      Add(kGlVertex2f, (i % 32 + 0.5f) / 16 - 1, (i / 32 % 32 + 0.5f) / 16 - 1);
    }
    Add(kGlEnd);
  }
  Swap();

  // The program ends within a frame, at call 100,029.
  Add(kGlEnable, GL_TEXTURE_2D);
  Add(kGlBindTexture, GL_TEXTURE_2D, 5);
  Add(kGlTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  Add(kGlTexImage2D, GL_TEXTURE_2D, 0, GL_RGB, 2, 1, 0, GL_RGB, GL_UNSIGNED_BYTE,
      Data("\1\2\3\4\5\6"));
  Add(kGlColor3ub, 255, 255, 255);
  Add(kGlRecti, 0, 0, 1, 1);

  const std::string tape = Beside("<img src=x>.gltape", ReadWholeFile(Finish()));
  EXPECT_EQ(RunProgram({BuiltFile("bin/gltape"), "view", tape, "-o", folder() / "a.html"}).status,
            3);
  const std::string seen = Browse(folder() / "a.html", "tests/view/in_browser.js");
  const std::string markup = kMarkup;
  for (const std::string& line :
       {"header: <img src=x>.gltape | 2 frames · 100,030 calls · " + markup + "\n",
        "gltape lacks: " + markup + R"(\x09\x0a\xff (1 time))",
        "second fault: not replayed: " + markup}) {
    EXPECT_THAT(seen, HasSubstr(line));
  }
  // 0.8 and 0.6 are 204 and 153 of 255. Point 7770 starts at call 23 + 77,700, and is 90, 30, 7.
  std::istringstream expected(R"(
clear: glClear(GL_COLOR_BUFFER_BIT) | 0,0,255 0,0,255 0,0,255 | Draw 1 of 3 · 1,024 pixels changed
quad: glBegin(GL_QUADS) … glEnd() | 0,0,255 204,0,0 0,0,255 | Draw 2 of 3 · 512 pixels changed
quad changes: 4 GL_LIGHTING GL_FALSE GL_TRUE 5 GL_LIGHT_MODEL_AMBIENT
sphere: 204,0,0
swatch: rgb(204, 0, 0)
mesh: glEvalMesh2(GL_FILL, 0, 1, 0, 1) | 0,0,255 204,0,0 0,153,0 | Draw 3 of 3 · 256 pixels changed
GL_FRONT material 13 GL_EMISSION {0.8, 0, 0, 1} {0, 0.6, 0, 1} GL_MAP2_VERTEX_3 14 GL_ORDER
net: MAP2_VERTEX_3, 2×2
control points: M0,32h0M0,16h0M16,32h0M16,16h0
net of a call: MAP2_VERTEX_3, 2×2, of this call M-1,1h0M-1,0h0M0,1h0M0,0h0
back: glClear(GL_COLOR_BUFFER_BIT) | 0,0,255 0,0,255 0,0,255
clicked: 7 | Pixel 16,3 204, 0, 0, 255 was 0, 0, 255, 255
neighbour: 3 glClear(GL_COLOR_BUFFER_BIT) 0, 0, 255, 255
unfolded: glVertex3f(0, -1, 0)
first fault: GL_INVALID_ENUM: glEnable(0x1234)
answer: glGetString(GL_VENDOR) = "</script></title>\"'><img src=x onerror=a> &amp; $0"
filtered: GL_BACK material GL_EMISSION {0, 0, 0, 1}
large: 100,002 calls, 10,000 draws | Draw 10,000 of 10,000 · 1 pixel changed
many: 60,000 results
few: 10 results in 100,002 calls, 10,000 draws | 77723 | glLineWidth(7771)
77723 GL_LINE_WIDTH 7770 7771 | 90,30,7
scrolled: 50015 | glBegin(GL_POINTS) … 6 calls
elements: few
texture: Unit 0: 2 x 1 4,5,6)");
  for (std::string line; std::getline(expected >> std::ws, line);)
    EXPECT_THAT(seen, HasSubstr(line));
  // The strip has three pictures, and the last frame has two outputs.
  EXPECT_THAT(seen, HasSubstr("images: 5\nscripts: 2\nrequests: 0\nerrors: 0\n"));
}

}  // namespace
}  // namespace gltape::testing
