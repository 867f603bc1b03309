// gltape record: runs a program with libgltape.so preloaded, and waits for its tape.
#include <sys/personality.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/support/child.h"
#include "cli/support/launch.h"
#include "cli/support/reach.h"
#include "cli/support/say.h"
#include "cli/support/supervisor.h"
#include "common/recording/record_settings.h"

namespace gltape::cli {
namespace {

absl::Status CannotCreate(const std::string& path, int error) {
  return absl::InvalidArgumentError(
      absl::StrCat("cannot create ", path, ": ", std::strerror(error)));
}

// Better now than after an hour's play.
absl::Status CheckOutput(const RecordSettings& settings) {
  const std::string& path = settings.output;
  struct stat file {};
  if (stat(path.c_str(), &file) == 0) {
    if (S_ISDIR(file.st_mode)) return CannotCreate(path, EISDIR);
    if (!S_ISREG(file.st_mode)) {
      return access(path.c_str(), W_OK) == 0 ? absl::OkStatus() : CannotCreate(path, errno);
    }
    if (!settings.force) {
      return absl::AlreadyExistsError(path + " exists; name another with -o, or give --force");
    }
  } else if (errno != ENOENT) {
    return CannotCreate(path, errno);
  }
  const std::string folder = path.substr(0, path.rfind('/') + 1);
  return access(folder.c_str(), W_OK | X_OK) == 0 ? absl::OkStatus() : CannotCreate(path, errno);
}

class RecordCommand final : public Command {
 public:
  void Declare(Options& options) override {
    options.Text("-o,--output", "FILE", output_, "The tape to write (default: PROGRAM.gltape)");
    options.Number("--frames", frames_, 1, INT64_MAX, "End the program after N frames");
    options.Text("--until", "idle|exit", until_,
                 "With idle, end the program once it has drawn and then stopped drawing");
    options.Flag("--deterministic", deterministic_,
                 "Fix the clocks and random sources, so that every run draws the same frames");
    options.Text("--snapshots", "RANGE", snapshots_,
                 "Store the driver's own pixels of these frames, for `verify`");
    options.Text("--gl", "LEVEL", level_,
                 "Refuse contexts newer than this OpenGL (1.5), so that the program falls back");
    options.Flag("--all-features", all_features_,
                 "Show the program all of the driver's OpenGL, not only what replays");
    options.Flag("--force", force_, "Replace the tape if it exists, once the new one is whole");
    options.Rest("PROGRAM", command_, "The program and its arguments");
    options.Example("gltape record -o gears.gltape --frames 60 -- glxgears",
                    "Record the first 60 frames.");
    options.Example(
        "gltape record --deterministic --frames 100 --snapshots last -- ./viewer part.stl",
        "Record viewer.gltape repeatably, with the driver's last frame in it.");
  }

  absl::StatusOr<int> Run() override {
    if (output_ && output_->empty()) return absl::InvalidArgumentError("-o needs a file's name");
    if (level_ == "" || until_ == "") {
      return absl::InvalidArgumentError(level_ == "" ? "--gl needs a level"
                                                     : "--until needs a word");
    }
    ExportFlags();
    const RecordSettings settings = RecordSettings::FromEnvironment(command_.front());
    if (!settings.mistake.empty()) return absl::InvalidArgumentError(settings.mistake);
    if (absl::Status status = CheckOutput(settings); !status.ok()) return status;
    if (absl::Status status = CheckReach(command_.front()); !status.ok()) return status;
    const auto library = LibraryFile("libgltape.so", ": ");
    if (!library.ok()) return library.status();

    setenv(variables::kOutput, settings.output.c_str(), 1);
    // Last, since a sanitizer's run time insists on being first.
    const char* const preloads = std::getenv("LD_PRELOAD");
    const bool alone = preloads == nullptr || *preloads == '\0';
    setenv("LD_PRELOAD", (alone ? *library : absl::StrCat(preloads, ":", *library)).c_str(), 1);
    // Addresses decide the order of many a hash table. Where this is forbidden, we do without.
    if (settings.deterministic) personality(personality(~0U) | ADDR_NO_RANDOMIZE);

    Supervisor supervisor(settings);
    const absl::StatusOr<Ending> ending =
        RunChild(command_, [&](bool has_ended) { return supervisor.KeepsWaiting(has_ended); });
    if (!ending.ok()) return ending.status();
    if (!supervisor.refusal().ok()) return supervisor.refusal();
    if (!supervisor.TapesAreWritten()) return ending->status != 0 ? ending->status : kBadInput;
    Report(*ending, settings.output, supervisor);
    return ending->status;
  }

 private:
  void ExportFlags() const {
    if (output_) setenv(variables::kOutput, output_->c_str(), 1);
    if (frames_) setenv(variables::kFrames, std::to_string(*frames_).c_str(), 1);
    if (snapshots_) setenv(variables::kSnapshots, snapshots_->c_str(), 1);
    if (level_) setenv(variables::kLevel, level_->c_str(), 1);
    if (until_) setenv(variables::kUntil, until_->c_str(), 1);
    if (deterministic_) setenv(variables::kDeterministic, "1", 1);
    if (all_features_) setenv(variables::kAllFeatures, "1", 1);
    if (force_) setenv(variables::kForce, "1", 1);
  }

  void Report(const Ending& ending, const std::string& path, const Supervisor& supervisor) const {
    const std::string& program = command_.front();
    const bool is_device = FileIdentity(path).empty() && access(path.c_str(), F_OK) == 0;
    if (!supervisor.HasBegun() && !is_device) {
      Say(program + " drew nothing through GLX, EGL or OSMesa, so no tape was written");
      if (!supervisor.suspicion().empty()) Say(supervisor.suspicion());
    } else if (ending.signal != 0) {
      Say(absl::StrCat(program, " ended by a signal (", strsignal(ending.signal), "); ", path,
                       " has its calls up to then"));
    } else if (isatty(STDERR_FILENO) != 0) {
      Say("recorded " + path);
    }
  }

  std::optional<std::string> output_, snapshots_, level_, until_;
  std::optional<int64_t> frames_;
  bool deterministic_ = false, all_features_ = false, force_ = false;
  std::vector<std::string> command_;
};

}  // namespace

std::unique_ptr<Command> MakeRecord() { return std::make_unique<RecordCommand>(); }

}  // namespace gltape::cli
