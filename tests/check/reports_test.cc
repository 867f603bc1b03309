// Each report, read by the kind of program that will read it, and the example project.
#include "tests/check/project.h"
#include "tests/support/browser.h"

namespace gltape::testing {
namespace {

// It would end a tag, a comment, a script, a CDATA section, a table's cell and a code block.
constexpr char kMarkup[] =
    R"(</title></script><img src=x onerror='a'>]]>--> &amp; \| ``` **b** @c)";

class Reports : public Project {
 protected:
  // The markup is in a case's name, a program's output and the name of a call in a tape.
  Outcome CheckHostileSuite(const std::string& flags) const {
    TapeBuilder tape;
    tape.OpenWindow();
    tape.Add(kOtherCall, Data(kMarkup) + "\x1b\xff");
    tape.Swap();
    Write("a.gltape", ReadWholeFile(tape.Finish()));
    Write("output", std::string(kMarkup) + "\"\x1b[2J\xff" + '\0' + "\xef\xbf\xbf\n```\n# heading");
    Write("suite.toml", "[[case]]\nname = '''" + std::string(kMarkup) +
                            "'''\ncommand = 'cat output; exit 1'\n" +
                            TapeCase(R"(\"\u001b\n)", "a.gltape"));
    return Check("--update " + flags);
  }

  std::string Browse(const std::string& page, const std::string& flags = "") const {
    return testing::Browse(Path(page), "tests/check/in_browser.js", flags);
  }

  // Writes all the reports of a result, and returns what the terminal shows.
  std::string Merge(const report::Check& check) const {
    std::string json;
    EXPECT_TRUE(google::protobuf::util::MessageToJsonString(check, &json).ok());
    Write("r.json", json);
    const Outcome outcome =
        Shell("$GLTAPE merge r.json --html r.html --markdown r.md --junit r.xml");
    EXPECT_NE(outcome.status, 2) << outcome.err;
    return outcome.out;
  }

  std::string XPath(const std::string& path) const {
    const Outcome outcome = Shell("xmllint --xpath 'string(" + path + ")' r.xml");
    EXPECT_EQ(outcome.err, "");
    return outcome.out.substr(0, outcome.out.size() - 1);
  }
};

TEST_F(Reports, JUnitTellsFailuresFromErrors) {
  AcceptThenChange(TapeCase("same", "a.gltape", "frames = 1") + TapeCase("differs", "a.gltape") +
                       ShellCase("crash", "exit 1"),
                   {.red = 0.6f, .red_from = 1});
  Check("--junit r.xml");
  EXPECT_EQ(XPath("concat(//testsuite/@tests, //testsuite/@failures, //testsuite/@errors)"), "311");
  EXPECT_EQ(XPath("//testcase[not(*)]/@name"), "same");
  EXPECT_EQ(XPath("//testcase[error]/@name"), "crash");
  EXPECT_THAT(XPath("//failure/@message"), HasSubstr("glMaterialfv"));
}

TEST_F(Reports, MarkupStaysTextInJUnitJsonAndTheTerminal) {
  const Outcome outcome = CheckHostileSuite("--junit r.xml --result r.json");
  const std::string output = std::string(kMarkup) + R"("\xff\x00)";
  EXPECT_EQ(XPath("//testcase[1]/@name"), kMarkup);
  EXPECT_THAT(XPath("//testcase[1]/error"), HasSubstr(output));
  EXPECT_EQ(XPath("//testcase[2]/@name"), R"("\x1b\x0a)");
  EXPECT_THAT(XPath("//testcase[2]/error/@message"), HasSubstr(kMarkup));
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr(output), Not(HasSubstr("\x1b")), Not(HasSubstr("\xff"))));
  EXPECT_EQ(
      Shell("python3 -c \"import json; print(json.load(open('r.json'))['cases'][0]['name'])\"").out,
      std::string(kMarkup) + "\n");
}

TEST_F(Reports, MarkupStaysTextInMarkdown) {
  CheckHostileSuite("--markdown r.md");
  ASSERT_EQ(Shell("{ echo '<r>'; cmark-gfm --unsafe -e table r.md; echo '</r>'; } >r.xml").status,
            0);
  EXPECT_EQ(XPath("count(//img | //strong | //h1 | //a)"), "0");
  EXPECT_EQ(XPath("count(//td/code)"), "4");
  EXPECT_EQ(XPath("//h4/code"), kMarkup);
  EXPECT_THAT(XPath("//tbody/tr[2]/td[3]/code"), HasSubstr("| ``` **b** @c"));
  EXPECT_THAT(XPath("//pre"), AllOf(HasSubstr(kMarkup), HasSubstr("# heading")));
}

TEST_F(Reports, MarkupStaysTextInChromium) {
  CheckHostileSuite("--html r.html");
  EXPECT_THAT(Browse("r.html"), AllOf(HasSubstr(std::string("heading: crashed ") + kMarkup + "\n"),
                                      HasSubstr(std::string("output: ") + kMarkup + R"("\xff\x00)"),
                                      HasSubstr(std::string("gltape lacks ") + kMarkup),
                                      HasSubstr("images: 0\n"), HasSubstr("scripts: 2\n")));
}

// The scene's 0.8 and 0.6 are 204 and 153 of 255. Its quad starts at x = 8.
TEST_F(Reports, TheViewerZoomsSlidesAndReadsPixelsInChromium) {
  AcceptThenChange(TapeCase("a", "a.gltape"), {.red = 0.6f});
  Check("--html r.html");
  const std::string seen = Browse("r.html");
  for (const char* line :
       {"removed: glMaterialfv(GL_FRONT, GL_EMISSION, {0.8,",
        "added: glMaterialfv(GL_FRONT, GL_EMISSION, {0.6,",
        "fitted: Pixel 7,3 before 0, 0, 255 after 0, 0, 255\n",
        "zoomed: Pixel 8,7 before 204, 0, 0 after 153, 0, 0 · changed\n",
        "magnified: 6400% 1024px pixelated\n", "dragged by: 30,-20\n",
        "slider: inset(0px 0px 0px 25%), stacked\n", "shown pixel: 1600% changed\n",
        "marked: 0.8\n", "boxes: 8,0,8,16 | \n", "first key: Pixel 8,0 ",
        "pinned: Pixel 9,5 before 204, 0, 0 after 153, 0, 0 · changed\n",
        "moved: Pixel 7,6 before 0, 0, 255 after 0, 0, 255\n", "let go: Pixel 1,1 ",
        "wheel: 1.3 1.5\n", "requests: 0\n", "errors: 0\n", "page: light\n"}) {
    EXPECT_THAT(seen, HasSubstr(line));
  }
}

TEST_F(Reports, LonePixelsGetTheirOwnBoxesAndIgnoredRegionsAreDrawnInChromium) {
  for (const bool has_dots : {false, true}) {
    TapeBuilder tape;
    tape.OpenWindow(400, 300);
    tape.Add(kGlEnable, GL_SCISSOR_TEST);
    for (const int at : {20, 21, 250}) {
      tape.Add(kGlScissor, at, at, 1, 1);
      tape.Clear(has_dots, 0, 0);
    }
    tape.Swap();
    Write("a.gltape", ReadWholeFile(tape.Finish()));
    Write("suite.toml", TapeCase("a", "a.gltape"));
    if (!has_dots) Check("--update");
  }
  report::Check check = Result();
  report::Box& ignored = *check.mutable_cases(0)->add_ignored();
  ignored.set_x(350);
  ignored.set_width(900);
  ignored.set_height(40);
  Merge(check);
  EXPECT_THAT(Browse("r.html"), HasSubstr("boxes: 250,49,1,1 20,278,2,2 | 350,0,50,40\n"));
}

TEST_F(Reports, EachHasTheWarningsTheCommandAndTheNextStep) {
  AcceptThenChange(TapeCase("fine", "a.gltape") + ShellCase("crash", "exit 1"), {});
  report::Check check = Result();
  ASSERT_THAT(Verdicts(check), ElementsAre("PASSED", "CRASHED"));
  check.mutable_cases(0)->add_warnings("a <weak> baseline");
  check.mutable_cases(1)->set_command("./plot <in");
  check.mutable_cases(1)->set_next_step("Try <this>.");
  const std::string terminal = Merge(check);
  for (const std::string& text : {terminal, Read("r.md"), XPath("/"), Browse("r.html")}) {
    EXPECT_THAT(text, AllOf(HasSubstr("a <weak> baseline"), HasSubstr("./plot <in"),
                            HasSubstr("Try <this>.")));
  }
}

TEST_F(Reports, OutputLosesItsTerminalEscapesButNoText) {
  Write("output", "\x1b[1;31mred\x1b(B\x1b[m \x1b]0;title\aa \x1b]8;;x\x1b\\link \x1b]open\n");
  Write("suite.toml", ShellCase("a", "cat output; exit 1"));
  EXPECT_THAT(Result("--update").cases(0).output(), HasSubstr("red a link \\x1b]open\n"));
}

TEST_F(Reports, DotsDoNotSplitAJUnitClass) {
  Write("v1.2.toml", ShellCase("part.stl", "exit 1"));
  Shell("$GLTAPE check v1.2.toml --junit r.xml");
  EXPECT_EQ(XPath("concat(//testcase/@classname, \" \", //testcase/@name)"), "v1_2 part.stl");
}

TEST_F(Reports, ChangesAreLabelledTrulyAndNeverReadTheSameInChromium) {
  AcceptThenChange(TapeCase("a", "a.gltape"), {.red = 0.6f});
  report::Check check = Result();
  report::Diff& diff = *check.mutable_cases(0)->mutable_diff();
  diff.add_other_changes()->set_summary("one");
  diff.add_other_changes()->set_summary("two");
  diff.mutable_other_changes(1)->set_harmless(true);
  diff.add_other_changes()->set_summary("three");
  diff.mutable_other_changes(2)->set_within_tolerance(true);
  report::Diff::Cause& cause = *diff.mutable_causes(0);
  *cause.mutable_change()->mutable_before() = cause.change().after();
  cause.mutable_state(0)->set_before(cause.state(0).after());
  Merge(check);
  EXPECT_THAT(Browse("r.html"),
              AllOf(HasSubstr("other: not examined one\n"), HasSubstr("other: does not show two\n"),
                    HasSubstr("other: within the tolerances three\n"),
                    HasSubstr("call: glMaterialfv("), Not(HasSubstr("removed:")),
                    HasSubstr("GL_EMISSION: differs in a part that is not shown\n")));
}

TEST_F(Reports, PicturesGoWithTheOutputOfTheirFrameInChromium) {
  AcceptThenChange(TapeCase("a", "a.gltape", "frames = 1"), {.red = 0.6f});
  report::Check check = Result();
  report::Check::Case& result = *check.mutable_cases(0);
  report::Check::Pictures& pictures = *result.add_pictures() = result.pictures(0);
  pictures.set_output(2);
  pictures.set_label("frame 0, <a read-back>");
  report::Diff::Frame& frame = *result.mutable_diff()->add_frames() = result.diff().frames(0);
  frame.set_output(2);
  frame.set_changed_pixels(5);
  Merge(check);
  const std::string seen = Browse("r.html");
  EXPECT_THAT(seen, AllOf(HasSubstr("picture: Frame 0 128 of 256 pixels"),
                          HasSubstr("picture: Frame 0, <a read-back> 5 of 256 pixels")));
  EXPECT_EQ(seen.find("button: Show pixel"), seen.rfind("button: Show pixel"));
}

TEST_F(Reports, NoWordBreaksOnAPhoneInChromium) {
  AcceptThenChange(TapeCase("anisotropically_filtered", "a.gltape") + ShellCase("crash", "exit 1"),
                   {.red = 0.6f});
  Check("--html r.html");
  // Chromium's windows are no narrower than 500 pixels, so the body gets a phone's width.
  Write("r.html", Read("r.html") + "<style>body { max-width: 360px; }</style>");
  EXPECT_THAT(Browse("r.html", "--window-size=500,800"), HasSubstr("layout: fits, breaks []\n"));
}

TEST_F(Reports, DiffWritesThemTooAndThePageFollowsADarkTheme) {
  WriteTape("a.gltape");
  WriteTape("b.gltape", {.red = 0.6f});
  EXPECT_EQ(Shell("$GLTAPE diff a.gltape b.gltape --html new/r.html --junit r.xml --markdown r.md")
                .status,
            1);
  EXPECT_THAT(XPath("//failure"), HasSubstr("glMaterialfv"));
  EXPECT_THAT(Read("r.md"), HasSubstr("glMaterialfv"));
  EXPECT_THAT(
      Browse("new/r.html", "--blink-settings=preferredColorScheme=0"),
      AllOf(HasSubstr("heading: different a.gltape → b.gltape\n"), HasSubstr("page: dark\n")));
}

TEST_F(Reports, StaySmallWhenManyFramesAndCasesDiffer) {
  WriteTape("a.gltape", {.frames = 200});
  Write("suite.toml", TapeCase("a", "a.gltape"));
  Check("--update");
  WriteTape("a.gltape", {.red = 0.6f, .frames = 200});
  report::Check check = Result();
  report::Check::Case heavy = check.cases(0);
  ASSERT_EQ(heavy.pictures_size(), 3);
  heavy.mutable_pictures(0)->mutable_after()->resize(1 << 20);
  check.set_case_count(400);
  for (uint32_t index = 1; index < check.case_count(); ++index) {
    if (index == 20) heavy.clear_pictures();
    heavy.set_index(index);
    *check.add_cases() = heavy;
  }
  Merge(check);
  EXPECT_LT(Read("r.html").size(), 17 << 20);
  EXPECT_LT(Read("r.md").size(), 65536);
  EXPECT_THAT(Read("r.md"), HasSubstr("Left out for length"));
}

TEST_F(Reports, APlaceThatCannotBeWrittenIsRefusedBeforeAnyCaseRuns) {
  Write("suite.toml", ShellCase("a", "touch ran"));
  for (const char* flags : {"--html .", "--junit suite.toml", "--html suite.toml/r.html",
                            "--html r --markdown ./r", "--result ''"}) {
    EXPECT_EQ(Check(flags).status, 2) << flags;
  }
  EXPECT_FALSE(Exists("ran"));
}

using Example = Project;

TEST_F(Example, CatchesAChangedMaterialThroughTheInstalledCMakePackage) {
  const Xvfb display;
  const auto expect = [this](const std::string& line, int status) {
    const Outcome outcome = Shell("PATH=$(dirname '" GLTAPE_CMAKE "'):$PATH; " + line);
    EXPECT_EQ(outcome.status, status) << line << "\n" << outcome.out << outcome.err;
    return outcome.out;
  };
  constexpr int kTestsFailed = 8;
  const std::string test = "cmake --build build && ctest --test-dir build --output-on-failure";
  expect("cmake --install '" + BuiltFile("") + "' --prefix first && mv first moved", 0);
  expect("cp -r '" GLTAPE_SOURCE_FOLDER "/docs/example' 'my project'", 0);
  expect("cmake -S 'my project' -B build -G Ninja -DCMAKE_PREFIX_PATH=$PWD/moved", 0);
  expect("cmake --build build --target gltape_update", 0);
  EXPECT_EQ(Shell("ls my*/baselines").out, "solid.gltape\nturning.gltape\nwire.gltape\n");
  expect(test, 0);
  expect("sed -i s/0.8f/0.6f/ my*/teapot.c", 0);
  EXPECT_THAT(expect(test, kTestsFailed), AllOf(HasSubstr("glMaterialfv(GL_FRONT, GL_DIFFUSE"),
                                                HasSubstr("2 tests failed out of 2")));
  EXPECT_THAT(Read("build/gltape/turning.html"), HasSubstr("glMaterialfv"));
}

}  // namespace
}  // namespace gltape::testing
