#include "cli/support/supervisor.h"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "cli/support/child.h"
#include "cli/support/say.h"
#include "common/base/process_tree.h"
#include "common/tape/tape_layout.h"

namespace gltape::cli {
namespace {

// The writer process holds a lock on its tape until that is complete.
void AwaitTape(const std::string& path) {
  const int fd = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (fd < 0) return;
  while (flock(fd, LOCK_SH) != 0 && errno == EINTR) {
  }
  close(fd);
}

void AwaitTapes(const std::string& output) {
  if (!FileIdentity(output).empty()) AwaitTape(output);
  for (int number = 1; !FileIdentity(NumberedTape(output, number)).empty(); ++number) {
    AwaitTape(NumberedTape(output, number));
  }
}

bool IsWholeTape(const std::string& path) {
  const absl::StatusOr<InputFile> file = InputFile::Open(path);
  if (!file.ok()) return true;  // The program has moved it, or keeps it from us.
  const absl::StatusOr<TapeLayout> layout = ReadLayout(*file);
  return layout.ok() && !layout->is_cut && layout->damage.ok();
}

}  // namespace

Supervisor::Supervisor(const RecordSettings& settings)
    : settings_(settings), old_tape_(FileIdentity(settings.output)) {
  setenv(variables::kReplaces, old_tape_.c_str(), 1);
  setenv(variables::kRecorder, listener_.recorder().Text().c_str(), 1);
  if (settings.until_idle) AdoptOrphans();
}

bool Supervisor::KeepsWaiting(bool has_ended) {
  tapes_ = listener_.Hear();
  if (!has_ended && !HasBegun()) refusal_ = reach_.Look();
  if (!refusal_.ok()) return false;
  if (!settings_.until_idle) return !has_ended;
  const auto is_open = [](const TapeNews& tape) { return !tape.end; };
  if (std::ranges::any_of(tapes_, is_open)) idle_.Restart();
  idle_.Look();
  if (has_ended) {  // It may have been the launcher of a program that is yet to draw.
    return !HasBegun() && ProcessTree(getpid()).size() > 1 &&
           !idle_.HasRested(IdleWatch::kRestWithoutFrame);
  }
  // The process that drew has been ended, but a launcher may not follow it.
  return tapes_.empty() || !idle_.HasRested(IdleWatch::kRestAfterFrame);
}

bool Supervisor::TapesAreWritten() {
  tapes_ = listener_.HearAll();
  AwaitTapes(settings_.output);
  const auto ended = [this](TapeEnd end) { return std::ranges::find(tapes_, end, &TapeNews::end); };
  if (ended(TapeEnd::kFailedAloud) != tapes_.end()) return false;
  if (const auto tape = ended(TapeEnd::kFailed); tape != tapes_.end()) {
    const bool is_kept = !old_tape_.empty() && FileIdentity(tape->path) == old_tape_;
    Say(absl::StrCat("cannot write ", tape->path, ": ", tape->reason,
                     is_kept ? "; the old tape is kept" : ""));
    return false;
  }
  // No news comes from a program in another network namespace.
  if (!tapes_.empty() || !HasBegun() || IsWholeTape(settings_.output)) return true;
  Say(settings_.output + " could not be written to its end");
  return false;
}

}  // namespace gltape::cli
