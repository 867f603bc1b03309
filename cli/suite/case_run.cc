#include "cli/suite/case_run.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "cli/suite/case_verdict.h"
#include "cli/suite/copies.h"
#include "cli/suite/repetition.h"
#include "cli/support/child.h"
#include "common/base/text.h"
#include "common/recording/record_settings.h"
#include "common/tape/tape_layout.h"
#include "common/tape/tape_reader.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

constexpr int kSignalledStatus = 128;

std::vector<std::string> RecordCommand(const Case& item, const std::string& tape) {
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  std::vector<std::string> words = {self, "record", "-o", tape};
  if (item.on_reference) words.insert(words.begin(), {self, "run", "--"});
  if (item.deterministic) words.emplace_back("--deterministic");
  if (item.until_idle) words.insert(words.end(), {"--until", "idle"});
  if (!item.level.empty()) words.insert(words.end(), {"--gl", item.level});
  if (HasLastFrame(item)) words.insert(words.end(), {"--frames", absl::StrCat(FramesNeeded(item))});
  const std::string witnessed = HasLastFrame(item) ? item.comparison.frames->Text() : "0-";
  words.insert(words.end(), {"--snapshots", witnessed, "--"});
  words.insert(words.end(), item.command.begin(), item.command.end());
  return words;
}

void SetEnvironment(const Case& item) {
  using namespace variables;
  for (const char* inherited :
       {kFrames, kSnapshots, kLevel, kUntil, kDeterministic, kAllFeatures}) {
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
  dup2(Descriptor(open("/dev/null", O_RDONLY | O_CLOEXEC)).get(), STDIN_FILENO);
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
  if (player::FramesWithOutputs(tape) >= frames_needed) return absl::OkStatus();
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
    status.Update(IsStream(item.tape) ? CopyAllOrNone({{item.tape, tape}})
                                      : Link(suite.Resolve(item.tape), tape));
  }
  if (chdir(scratch.c_str()) != 0) status.Update(FileError("enter", scratch));
  if (status.ok()) status = WriteFile(kRecordedMark, "");
  if (status.ok()) status = CheckTape(kNewTape, FramesNeeded(item));
  return status.ok() ? std::nullopt : std::optional(Broken(status));
}

}  // namespace

Result RunCase(const Suite& suite, const Case& item, const std::string& scratch, bool update) {
  if (chdir(suite.folder.c_str()) != 0) return Broken(FileError("enter", suite.folder));
  if (absl::Status status = CheckReplaceable(item.baseline); !status.ok()) {
    Result result = Verdict(Result::NO_BASELINE, absl::StrCat("no baseline: ", status.message()));
    result.set_next_step(
        "Restore that file, delete it, or name another in 'baseline', since "
        "gltape replaces nothing but a tape.");
    return result;
  }
  absl::Status baseline = CheckTape(item.baseline, FramesNeeded(item));
  baseline.Update(Link(suite.Resolve(item.baseline), scratch + kOldTape));
  setenv(variables::kAsFormat1, !update && IsFormat1(item.baseline) ? "1" : "", 1);
  if (std::optional<Result> failure = MakeNewTape(suite, item, scratch)) return *failure;
  return Judge(item, baseline, update);
}

Result RepeatCase(const Suite& suite, const Case& item, const std::string& scratch,
                  const std::string& first_scratch) {
  if (chdir(suite.folder.c_str()) != 0) return Broken(FileError("enter", suite.folder));
  if (absl::Status status = Link(first_scratch + kNewBaseline, scratch + kOldTape); !status.ok()) {
    return Broken(status);
  }
  setenv(variables::kAsFormat1, "", 1);
  if (std::optional<Result> failure = MakeNewTape(suite, item, scratch)) {
    failure->set_message("the case does not repeat; when recorded again, " + failure->message());
    return *failure;
  }
  return JudgeRepetition(item, first_scratch + kNewTape);
}

absl::Status CheckReplaceable(const std::string& baseline) {
  if (IsStream(baseline)) return absl::InvalidArgumentError(baseline + " is not a regular file");
  if (access(baseline.c_str(), F_OK) != 0) return absl::OkStatus();
  const absl::StatusOr<InputFile> file = InputFile::Open(baseline);
  if (!file.ok()) return file.status();
  // An empty file, or a tape that is cut or damaged, has nothing to lose.
  if (file->size() < kPreambleSize && EncodePreamble().starts_with(file->Read(0, kPreambleSize))) {
    return absl::OkStatus();
  }
  const absl::Status status = ReadLayout(*file).status();
  return absl::IsDataLoss(status) ? absl::OkStatus() : status;
}

}  // namespace gltape::cli
