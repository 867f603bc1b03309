#include "tests/hazards/driver.h"

#include <png.h>

#include <cstdio>
#include <optional>

#include "common/base/text.h"
#include "common/calls/call_info.h"
#include "common/tape/tape_reader.h"

namespace gltape::testing {
namespace {

struct Picture {
  int width = 0, height = 0;
  std::vector<uint8_t> rgba;  // Bottom row first.
};

// As scene.h saves it.
std::optional<Picture> LoadSaved(const std::string& path) {
  FILE* const file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) return std::nullopt;
  Picture picture;
  EXPECT_EQ(std::fscanf(file, "%d %d%*c", &picture.width, &picture.height), 2);
  picture.rgba.resize(4 * picture.width * picture.height);
  EXPECT_EQ(std::fread(picture.rgba.data(), picture.rgba.size(), 1, file), 1) << path;
  std::fclose(file);
  return picture;
}

std::optional<Picture> LoadPng(const std::string& path) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  if (png_image_begin_read_from_file(&png, path.c_str()) == 0) return std::nullopt;
  png.format = PNG_FORMAT_RGBA;
  Picture picture = {static_cast<int>(png.width), static_cast<int>(png.height), {}};
  picture.rgba.resize(PNG_IMAGE_SIZE(png));
  png_image_finish_read(&png, nullptr, picture.rgba.data(), -4 * picture.width, nullptr);
  return picture;
}

// The programs draw so plainly that two renderers can differ only in rounding.
int CountDifferences(const Picture& a, const Picture& b) {
  constexpr int kRounding = 3;
  int count = 0;
  for (size_t i = 0; i < a.rgba.size(); i += 4) {
    const auto differs = [&](size_t at) { return std::abs(a.rgba[at] - b.rgba[at]) > kRounding; };
    count += differs(i) || differs(i + 1) || differs(i + 2);
  }
  return count;
}

std::string Spell(const Call& call) {
  const CallInfo& info = Describe(call.id);
  std::string text(info.name);
  for (size_t i = 0; i < info.parameters.size(); ++i) {
    const Value& value = call.arguments[i];
    if (call.id == CallId::kOtherCall) {
      text.append(" ").append(AsText(value.memory));
    } else if (info.parameters[i].kind == ParameterKind::kScalar) {
      text += " " + std::to_string(value.bits);
    } else {
      text += " [" + std::to_string(value.memory.size()) + "]";
    }
  }
  for (const Region& region : call.regions) text += " +" + std::to_string(region.memory.size());
  return call.unfinished ? text + " unfinished" : text;
}

Words Join(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

}  // namespace

Words HazardTest::Program(const std::string& name, const std::string& argument) {
  Words command = {BuiltFile("tests/bin/" + name)};
  if (!argument.empty()) command.push_back(argument);
  return command;
}

Words HazardTest::Hazard(const std::string& name, const std::string& argument) {
  return Join(Program("hazard", name), {argument});
}

std::string HazardTest::Library() { return BuiltFile("lib/libgltape.so"); }

Words HazardTest::Script(const std::string& script, const Words& arguments) {
  return Join({"bash", "-c", script, "bash"}, arguments);
}

Words HazardTest::RecordCommand(const Words& command, const Words& flags) const {
  return Join(Join({BuiltFile("bin/gltape"), "record", "-o", Tape()}, flags),
              Join({"--"}, command));
}

Outcome HazardTest::Record(const Words& command, const Words& flags) const {
  return RunProgram(RecordCommand(command, flags));
}

Outcome HazardTest::Preload(const Words& command, const Words& environment) const {
  return RunProgram(command,
                    Join({"LD_PRELOAD=" + Library(), "GLTAPE_OUTPUT=" + Tape()}, environment));
}

Outcome HazardTest::Replay() const {
  return RunProgram({BuiltFile("bin/gltape"), "replay", Tape(), "--out", folder_ / "replayed"},
                    {"DISPLAY"});
}

Outcome HazardTest::ExpectFaithful(const Words& command) const {
  const Outcome plain = RunProgram(command, {"HAZARD_FRAMES=" + folder_.path()});
  Outcome recorded = Record(command, {"--force"});
  EXPECT_EQ(recorded.status, plain.status) << recorded.err;
  EXPECT_EQ(recorded.out, plain.out);
  if (plain.status < 128) {
    EXPECT_EQ(recorded.err, plain.err);
  }
  EXPECT_FALSE(Read().is_cut);
  ExpectSamePixels();
  return recorded;
}

void HazardTest::ExpectSamePixels() const {
  const Outcome replay = Replay();
  EXPECT_EQ(replay.status, 0) << replay.err;
  for (int frame = 0;; ++frame) {
    char name[40];
    std::snprintf(name, sizeof name, "replayed/frame-%06d.png", frame);
    const std::optional<Picture> drawn = LoadSaved(folder_ / (std::to_string(frame) + ".rgba"));
    const std::optional<Picture> replayed = LoadPng(folder_ / name);
    if (frame > 0 && !drawn && !replayed) return;
    ASSERT_TRUE(drawn && replayed)
        << "frame " << frame << (drawn ? " is not replayed" : " was not drawn");
    ASSERT_EQ(std::pair(replayed->width, replayed->height), std::pair(drawn->width, drawn->height))
        << "frame " << frame;
    EXPECT_EQ(CountDifferences(*drawn, *replayed), 0) << "frame " << frame;
  }
}

TapeFacts HazardTest::Read(const std::string& path) {
  const auto reader = TapeReader::Open(path);
  EXPECT_TRUE(reader.ok()) << reader.status();
  if (!reader.ok()) return {};
  TapeFacts facts = {(*reader)->summary().frames, (*reader)->summary().is_cut, {}};
  while (const Call* call = (*reader)->Next()) facts.calls.push_back(Spell(*call));
  EXPECT_TRUE((*reader)->status().ok()) << (*reader)->status();
  return facts;
}

}  // namespace gltape::testing
