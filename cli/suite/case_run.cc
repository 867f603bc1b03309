#include "cli/suite/case_run.h"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "cli/child.h"
#include "cli/suite/case_verdict.h"
#include "common/record_settings.h"
#include "common/tape_reader.h"
#include "common/text.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

constexpr int kSignalledStatus = 128;

uint64_t FramesNeeded(const Case& item) {
  const std::optional<Range>& frames = item.comparison.frames;
  if (!frames || frames->spans().empty()) return 1;
  const Range::Span& span = frames->spans().back();
  return (span.last == Range::kNoEnd ? span.first : span.last) + 1;
}

std::vector<std::string> RecordCommand(const Case& item, const std::string& tape) {
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  std::vector<std::string> words = {self, "record", "-o", tape};
  if (item.on_reference) words.insert(words.begin(), {self, "run", "--"});
  if (item.deterministic) words.emplace_back("--deterministic");
  if (HasLastFrame(item)) words.insert(words.end(), {"--frames", absl::StrCat(FramesNeeded(item))});
  const std::string witnessed = HasLastFrame(item) ? item.comparison.frames->Text() : "0-";
  words.insert(words.end(), {"--snapshots", witnessed, "--"});
  words.insert(words.end(), item.command.begin(), item.command.end());
  return words;
}

void SetEnvironment(const Case& item) {
  using namespace variables;
  for (const char* inherited : {kFrames, kSnapshots, kLevel, kDeterministic, kAllFeatures}) {
    unsetenv(inherited);
  }
  for (const auto& [name, value] : item.environment) setenv(name.c_str(), value.c_str(), 1);
}

std::string DescribeCrash(int status, const std::string& tape) {
  const int signal = status - kSignalledStatus;
  std::string text = signal > 0 && signal < NSIG
                         ? absl::StrCat("the command crashed (", strsignal(signal), ")")
                         : absl::StrCat("the command failed with exit status ", status);
  if (const auto reader = TapeReader::Open(tape); reader.ok()) {
    absl::StrAppend(&text, " after ", Counted((*reader)->summary().frames, "frame"));
  }
  return text;
}

// Like MakeNewTape, this returns a result only if the case is over.
std::optional<Result> Record(const Case& item, const std::string& tape) {
  if (chdir(item.directory.c_str()) != 0) return Broken(FileError("enter", item.directory));
  SetEnvironment(item);
  const absl::StatusOr<Ending> ending = RunChild(RecordCommand(item, tape));
  if (!ending.ok()) return Broken(ending.status());
  if (ending->status != 0) return Verdict(Result::CRASHED, DescribeCrash(ending->status, tape));
  if (FileIdentity(tape).empty()) {
    return Verdict(Result::BROKEN, "the command drew nothing with OpenGL");
  }
  return std::nullopt;
}

// What keeps a tape from serving the case.
absl::Status CheckTape(const std::string& path, uint64_t frames_needed) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(path);
  if (!reader.ok()) return reader.status();
  if (!(*reader)->known_damage().ok()) return (*reader)->known_damage();
  const TapeSummary& tape = (*reader)->summary();
  const std::string frames = Counted(tape.frames, "frame");
  if (tape.is_cut) return absl::DataLossError(path + " is cut short, after " + frames);
  if (tape.frames >= frames_needed) return absl::OkStatus();
  return absl::OutOfRangeError(
      absl::StrCat(path, " has ", frames, ", but the case needs ", frames_needed));
}

bool IsFormat1(const std::string& path) {
  const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(path);
  return reader.ok() && (*reader)->summary().format_version == 1;
}

absl::Status Link(const std::string& target, const std::string& name) {
  return symlink(target.c_str(), name.c_str()) == 0 ? absl::OkStatus() : FileError("create", name);
}

std::optional<Result> MakeNewTape(const Suite& suite, const Case& item,
                                  const std::string& scratch) {
  const std::string tape = scratch + kNewTape;
  absl::Status status;
  if (item.tape.empty()) {
    if (std::optional<Result> failure = Record(item, tape)) return failure;
  } else {
    status = CheckTape(item.tape, FramesNeeded(item));
    status.Update(Link(suite.Resolve(item.tape), tape));
  }
  if (chdir(scratch.c_str()) != 0) status.Update(FileError("enter", scratch));
  if (status.ok()) status = CheckTape(kNewTape, FramesNeeded(item));
  return status.ok() ? std::nullopt : std::optional(Broken(status));
}

}  // namespace

Result RunCase(const Suite& suite, const Case& item, const std::string& scratch, bool update) {
  if (chdir(suite.folder.c_str()) != 0) return Broken(FileError("enter", suite.folder));
  absl::Status baseline = CheckTape(item.baseline, FramesNeeded(item));
  baseline.Update(Link(suite.Resolve(item.baseline), scratch + kOldTape));
  setenv(variables::kAsFormat1, !update && IsFormat1(item.baseline) ? "1" : "", 1);
  if (std::optional<Result> failure = MakeNewTape(suite, item, scratch)) return *failure;
  return Judge(item, baseline, update);
}

}  // namespace gltape::cli
