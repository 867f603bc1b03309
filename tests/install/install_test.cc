// gltape as its users get it: installed, moved to another prefix, and run on real programs.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdio>

#include "tests/support/programs.h"

namespace gltape::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

class Installation : public ::testing::Test {
 protected:
  Installation() {
    Succeed({"cmake", "--install", BuiltFile(""), "--prefix", folder / "first"});
    std::rename((folder / "first").c_str(), (folder / "moved").c_str());
  }

  static std::string Succeed(const std::vector<std::string>& command,
                             const std::vector<std::string>& environment = {}) {
    const Outcome outcome = RunProgram(command, environment);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  // Records ten frames of glxgears, with `prefix` before the command.
  void RecordGears(std::vector<std::string> prefix = {}) {
    const Xvfb server;
    prefix.insert(prefix.end(), {gltape, "record", "-o", tape, "--frames", "10", "--snapshots", "9",
                                 "--", "glxgears"});
    Succeed(prefix);
  }

  ScratchFolder folder;
  std::string gltape = folder / "moved/bin/gltape";
  std::string tape = folder / "gears.gltape";
};

TEST_F(Installation, LinksNoGlOrXLibraryAndNothingFromTheBuild) {
  const std::string libraries = Succeed({"ldd", gltape});
  EXPECT_THAT(libraries, HasSubstr("libc.so"));
  EXPECT_THAT(libraries, Not(ContainsRegex("lib(GL|EGL|OpenGL|OSMesa|X|xcb)")));
  for (const char* file : {"bin/gltape", "lib/libgltape.so", "lib/gltape/libGLX_gltape.so.0"}) {
    EXPECT_THAT(Succeed({"readelf", "--dynamic", folder / "moved/" + file}),
                Not(HasSubstr(BuiltFile(""))));
  }
}

TEST_F(Installation, GlxgearsReplaysToItsGearsWithNoDisplay) {
  RecordGears();
  Succeed({gltape, "replay", tape, "--frames", "9", "--out", folder.path()}, {"DISPLAY"});
  // Each gear, red, green and blue, covers thousands of the 300 x 300 pixels.
  constexpr char kCountGears[] =
      "import sys, PIL.Image; pixels = PIL.Image.open(sys.argv[1]).convert('RGB').getdata();"
      "print([sum(p[c] > 2 * (sum(p) - p[c]) + 40 for p in pixels) > 2000 for c in range(3)])";
  EXPECT_EQ(Succeed({"/usr/bin/python3", "-c", kCountGears, folder / "frame-000009.png"}),
            "[True, True, True]\n");
  Succeed({gltape, "verify", tape}, {"DISPLAY"});
}

TEST_F(Installation, StockToolsReadATapeWithTheInstalledSchema) {
  RecordGears();
  EXPECT_THAT(
      Succeed({"sh", "-c", "zstd -dc \"$0\" | protoc --decode=gltape.Tape -I \"$1\" tape.proto",
               tape, folder / "moved/share/gltape"}),
      ContainsRegex("gl_?[Mm]aterialfv"));
}

TEST_F(Installation, RecordsOnTheReferenceRenderer) {
  RecordGears({gltape, "run", "--"});
  Succeed({gltape, "verify", tape}, {"DISPLAY"});
}

TEST_F(Installation, RunGivesAProgramTheReferenceRenderer) {
  const Xvfb server;
  EXPECT_THAT(Succeed({gltape, "run", "--", "glxinfo", "-B"}),
              HasSubstr("OpenGL renderer string: gltape"));
}

TEST_F(Installation, RunPassesOnArgumentsAndStatus) {
  const Outcome outcome =
      RunProgram({gltape, "run", "--", "sh", "-c", "echo \"$1\"; exit 42", "sh", "--help [a,b]"});
  EXPECT_EQ(outcome.out, "--help [a,b]\n");
  EXPECT_EQ(outcome.status, 42);
  EXPECT_EQ(RunProgram({gltape, "run", "sh", "-c", "kill -KILL $$"}).status, 128 + 9);
}

TEST_F(Installation, RunNamesAMissingProgramOrDriver) {
  Outcome outcome = RunProgram({gltape, "run", "--", "no-such-program"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("no-such-program"));
  std::remove((folder / "moved/lib/gltape/libGLX_gltape.so.0").c_str());
  outcome = RunProgram({gltape, "run", "--", "true"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("libGLX_gltape.so.0"));
}

TEST(Configuration, WithoutTestingItNeedsNoTestPackageAndBuildsNoTest) {
  const ScratchFolder build;
  const Outcome outcome = RunProgram(
      {"cmake", "-S", GLTAPE_SOURCE_FOLDER, "-B", build.path(), "-GNinja", "-DBUILD_TESTING=OFF",
       "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_benchmark=ON"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::string targets = RunProgram({"ninja", "-C", build.path(), "-t", "targets", "all"}).out;
  EXPECT_THAT(targets, HasSubstr("\nbin/gltape:"));
  EXPECT_THAT(targets, Not(HasSubstr("\ntests/")));
}

}  // namespace
}  // namespace gltape::testing
