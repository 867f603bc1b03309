#include "common/recording/record_settings.h"

#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <climits>
#include <cstdlib>
#include <optional>

namespace gltape {
namespace {

constexpr std::string_view kExtension = ".gltape";

std::string_view Variable(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool IsOn(const char* name) { return !Variable(name).empty() && Variable(name) != "0"; }

void ReadFrames(std::string_view text, RecordSettings& settings) {
  if (text.empty()) return;
  const char* const end = text.data() + text.size();
  if (std::from_chars(text.data(), end, settings.frames).ptr == end && settings.frames != 0) return;
  settings.frames = 0;
  settings.mistake =
      "GLTAPE_FRAMES takes a whole number from 1 up, not '" + std::string(text) + "'";
}

void ReadSnapshots(std::string_view text, RecordSettings& settings) {
  if (text.empty()) return;
  const std::optional<Range> range = Range::Parse(text);
  if (!range) {
    settings.mistake = std::string("snapshots take a range like ") + Range::kExamples + ", not '" +
                       std::string(text) + "'";
  } else if (settings.frames != 0) {
    settings.snapshots = range->Within(settings.frames);
  } else if (range->names_last()) {
    settings.mistake = "a snapshot of the last frame needs --frames (GLTAPE_FRAMES) too";
  } else {
    settings.snapshots = *range;
  }
}

void ReadLevel(std::string_view text, RecordSettings& settings) {
  Level& level = settings.level;
  if (text.empty()) {
    if (settings.all_features) level.name = Level::kAllFeatures;
  } else if (text != level.name) {
    settings.mistake = "--gl (GLTAPE_GL) takes " + level.name + ", not '" + std::string(text) + "'";
  } else if (settings.all_features) {
    settings.mistake =
        "--gl (GLTAPE_GL) and --all-features (GLTAPE_ALL_FEATURES) exclude each other";
  } else {
    level.refuses_newer_contexts = true;
  }
}

void ReadUntil(std::string_view text, RecordSettings& settings) {
  settings.until_idle = text == "idle";
  if (text.empty() || text == "exit" || settings.until_idle) return;
  settings.mistake = "--until (GLTAPE_UNTIL) takes idle or exit, not '" + std::string(text) + "'";
}

std::string AbsolutePath(const std::string& path) {
  char folder[PATH_MAX];
  if (path.starts_with('/') || getcwd(folder, sizeof folder) == nullptr) return path;
  return std::string(folder) + "/" + path;
}

}  // namespace

RecordSettings RecordSettings::FromEnvironment(std::string_view program) {
  RecordSettings settings;
  std::string output(Variable(variables::kOutput));
  if (output.empty())
    output = std::string(program.substr(program.rfind('/') + 1)).append(kExtension);
  settings.output = AbsolutePath(output);
  ReadFrames(Variable(variables::kFrames), settings);
  ReadSnapshots(Variable(variables::kSnapshots), settings);
  settings.deterministic = IsOn(variables::kDeterministic);
  settings.all_features = IsOn(variables::kAllFeatures);
  settings.force = IsOn(variables::kForce);
  settings.as_format_1 = IsOn(variables::kAsFormat1);
  ReadLevel(Variable(variables::kLevel), settings);
  ReadUntil(Variable(variables::kUntil), settings);
  return settings;
}

std::string NumberedTape(std::string output, int number) {
  const size_t stem = output.size() - (output.ends_with(kExtension) ? kExtension.size() : 0);
  return output.insert(stem, "." + std::to_string(number));
}

std::string FileIdentity(const std::string& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return "";
  return std::to_string(file.st_ino) + ":" + std::to_string(file.st_mtim.tv_sec) + "." +
         std::to_string(file.st_mtim.tv_nsec);
}

}  // namespace gltape
