// A user's folder with a suite in it, and tapes whose pixels can be worked out by hand.
#pragma once

#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "proto/check.pb.h"
#include "tests/common/tape_builder.h"
#include "tests/support/programs.h"

namespace gltape::testing {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using Words = std::vector<std::string>;

// Frames of 16 x 16 pixels: blue on the left, and on the right a quad of 8 x 16 in the colour
// (red, 0, 0), which is the emission of its material.
struct Scene {
  float red = 0.8f;
  int frames = 3;
  int red_from = 0;  // Earlier frames have the default.
  bool has_idle_call = false;
};

class Project : public ::testing::Test {
 protected:
  std::string Path(const std::string& name) const { return folder_ / name; }
  bool Exists(const std::string& name) const { return std::filesystem::exists(Path(name)); }
  std::string Read(const std::string& name) const { return ReadWholeFile(Path(name)); }
  void Write(const std::string& name, const std::string& bytes) const {
    std::ofstream(Path(name), std::ios::binary) << bytes;
  }

  void WriteTape(const std::string& name, const Scene& scene = {}) const {
    TapeBuilder tape;
    tape.OpenWindow();
    tape.Add(kGlEnable, GL_LIGHTING);
    tape.Add(kGlLightModelfv, GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1});
    for (int frame = 0; frame < scene.frames; ++frame) {
      tape.Clear(0, 0, 1);
      if (scene.has_idle_call) tape.Add(kGlLineWidth, 3.0f);
      const float red = frame < scene.red_from ? Scene().red : scene.red;
      tape.Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, Floats{red, 0, 0, 1});
      tape.Quad(0);
      tape.Swap();
    }
    Write(name, ReadWholeFile(tape.Finish()));
  }

  static std::string TapeCase(const std::string& name, const std::string& tape,
                              const std::string& keys = "") {
    return "[[case]]\nname = \"" + name + "\"\ntape = \"" + tape + "\"\n" + keys + "\n";
  }
  static std::string ShellCase(const std::string& name, const std::string& line,
                               const std::string& keys = "") {
    return "[[case]]\nname = \"" + name + "\"\ncommand = '''" + line + "'''\n" + keys + "\n";
  }

  // In the folder, where $GLTAPE is the program.
  Outcome Shell(const std::string& line) const {
    return RunProgram({"bash", "-c", "cd \"$0\" || exit; " + line, folder_.path()},
                      {"GLTAPE=" + BuiltFile("bin/gltape"), "TMPDIR=" + scratch_.path()});
  }
  Outcome Check(const std::string& flags = "") const {
    return Shell("\"$GLTAPE\" check suite.toml " + flags);
  }

  report::Check Result(const std::string& flags = "") const {
    const Outcome outcome = Check("--json " + flags);
    report::Check check;
    EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(outcome.out, &check).ok())
        << outcome.err;
    return check;
  }
  static Words Verdicts(const report::Check& check) {
    Words verdicts;
    for (const auto& result : check.cases()) {
      verdicts.push_back(report::Check::Case::Verdict_Name(result.verdict()));
    }
    return verdicts;
  }

  // Makes the suite's baselines from a.gltape as the default scene, then changes that tape.
  void AcceptThenChange(const std::string& suite, const Scene& changed) const {
    Write("suite.toml", suite);
    WriteTape("a.gltape");
    Check("--update");
    WriteTape("a.gltape", changed);
  }

  bool ScratchIsEmpty() const { return std::filesystem::is_empty(scratch_.path()); }

 private:
  ScratchFolder folder_, scratch_;
};

}  // namespace gltape::testing
