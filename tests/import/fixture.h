// Builds a trace, imports it, and shows the tape.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>

#include "common/calls/call_printer.h"
#include "replay/import/import.h"
#include "tests/common/tape_builder.h"
#include "tests/import/trace_builder.h"

namespace gltape::testing {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Lines = std::vector<std::string>;

// Without the names that the parameters of notes and window-system calls are printed with.
inline std::string Brief(const Call& call) {
  std::string text = FormatCall(call);
  for (const Parameter& parameter : Describe(call.id).parameters) {
    const std::string label = std::string(parameter.name) + " = ";
    if (const size_t at = text.find(label); at != text.npos) text.erase(at, label.size());
  }
  return text;
}

class ImportFixture : public ::testing::Test {
 protected:
  static constexpr int kWindow = 0x200001, kContext = 0xc0;

  // With GLTAPE_FUZZ_SEEDS set, each test also leaves its last trace in that folder.
  std::string Save(const std::string& file) {
    if (const char* const seeds = std::getenv("GLTAPE_FUZZ_SEEDS")) {
      const std::string name = ::testing::UnitTest::GetInstance()->current_test_info()->name();
      std::ofstream(seeds + ("/" + name + ".trace")) << file;
      std::ofstream(seeds + ("/" + name + ".calls")) << trace.bytes;
    }
    std::ofstream(folder / "in.trace") << file;
    return folder / "in.trace";
  }

  absl::StatusOr<apitrace::Imported> ImportFile(const std::string& file) {
    const Descriptor out(open(tape().c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
    return apitrace::Import(*InputFile::Open(Save(file)), out.get(), tape(), options);
  }

  // Empty if it imports.
  std::string RefusalOf(const std::string& file) {
    return std::string(ImportFile(file).status().message());
  }
  std::string Refusal() { return RefusalOf(AsSnappy(trace.bytes)); }

  // The calls and notes of the last import whose names have `part` in them.
  Lines OnTape(const std::string& part) const {
    Lines lines;
    const std::unique_ptr<TapeReader> reader = OpenTape(tape());
    while (const Call* const call = reader->Next()) {
      if (Describe(call->id).name.find(part) != part.npos) lines.push_back(Brief(*call));
    }
    EXPECT_TRUE(reader->status().ok()) << reader->status();
    return lines;
  }
  Lines Imported(const std::string& part = "") {
    EXPECT_EQ(Refusal(), "");
    return OnTape(part);
  }

  void Viewport(int width, int height) { trace.Call("glViewport", {0, 0, width, height}); }
  void FakeViewport(int width, int height) {
    trace.Fake("glViewport", {0, 0, width, height});
    trace.Fake("glScissor", {0, 0, width, height});
  }
  void CreateContext(int context, const Traced& visual = nullptr) {
    trace.Call("glXCreateContext", {Pointer(1), visual, nullptr, 1}, Pointer(context));
  }
  void MakeCurrent(int window, int context) {
    trace.Call("glXMakeCurrent", {Pointer(1), window, Pointer(context)}, 1);
  }
  void OpenWindow(int width = 16, int height = 16) {
    CreateContext(kContext);
    MakeCurrent(kWindow, kContext);
    FakeViewport(width, height);
  }
  void Clear(float red, float green, float blue) {
    trace.Call("glClearColor", {red, green, blue, 1.0f});
    trace.Call("glClear", {Bitmask(GL_COLOR_BUFFER_BIT)});
  }
  void Swap() { trace.Call("glXSwapBuffers", {Pointer(1), kWindow}); }

  static Outcome Gltape(Lines words) {
    words.insert(words.begin(), BuiltFile("bin/gltape"));
    return RunProgram(words);
  }
  // The imported tape must replay whole, to the frames of `recorded`.
  void ExpectFramesOf(TapeBuilder& recorded) {
    ASSERT_EQ(Refusal(), "");
    const Outcome replay = Gltape({"replay", tape(), "--hashes", "--no-shortcuts"});
    EXPECT_EQ(replay.status, 0) << replay.err;
    EXPECT_THAT(replay.out, HasSubstr("0 "));
    EXPECT_EQ(replay.out, Gltape({"replay", recorded.Finish(), "--hashes"}).out);
  }

  std::string tape() const { return folder / "out.gltape"; }

  ScratchFolder folder;
  TraceBuilder trace;
  apitrace::ImportOptions options;
};

}  // namespace gltape::testing
