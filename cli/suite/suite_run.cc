#include "cli/suite/suite_run.h"

#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <memory>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "cli/reports/results.h"
#include "cli/suite/advice.h"
#include "cli/suite/case_run.h"
#include "cli/suite/case_verdict.h"
#include "cli/suite/copies.h"
#include "cli/suite/scratch.h"
#include "cli/support/markup.h"
#include "common/base/text.h"
#include "common/tape/tape_reader.h"
#include "replay/inspect/common/report.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

constexpr char kResultFile[] = "result";
constexpr char kLateMark[] = "late";  // The time ran out during the recording.
constexpr size_t kOutputLines = 20;

std::string LastLines(std::string_view text) {
  text = text.substr(0, text.find_last_not_of('\n') + 1);
  size_t start = text.size();
  for (size_t line = 0; line < kOutputLines && start != text.npos && start != 0; ++line) {
    start = text.rfind('\n', start - 1);
  }
  return std::string(start == text.npos || start == 0 ? text : text.substr(start + 1));
}

bool Exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

bool HasDisplay() {
  const auto is_set = [](const char* name) { return std::getenv(name) && *std::getenv(name); };
  return is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
}

Result ReadResult(const Case& item, const std::string& scratch, const JobEnding& ending) {
  if (ending.timed_out) {
    const auto tape = TapeReader::Open(scratch + kNewTape);
    return Verdict(Result::TIMED_OUT,
                   DescribeTimeOut(item, tape.ok() ? (*tape)->summary().frames : 0,
                                   Exists(scratch + kLateMark)));
  }
  Result result;
  const absl::StatusOr<InputFile> file = InputFile::Open(scratch + kResultFile);
  if (file.ok() && result.ParseFromString(file->Read(0, file->size()))) return result;
  result.set_verdict(Result::BROKEN);
  result.set_message(absl::StrCat("gltape ended without a result: ",
                                  ending.signal != 0 ? strsignal(ending.signal) : "disk full?"));
  return result;
}

Job MakeJob(const Case& item, const RunOptions& options, const std::string& scratch,
            const std::function<Result()>& work) {
  const auto display = std::make_shared<absl::Status>();
  Job job;
  job.seconds = item.timeout;
  job.prepare = [&item, &options, scratch, display] {
    if (MakeFolder(scratch).ok() && options.screen && NeedsDisplay(item)) {
      *display = StartXServer(*options.screen, scratch);
    }
  };
  job.work = [&item, scratch, work, display] {
    const bool lacks_display = NeedsDisplay(item) && !HasDisplay();
    Result result = work();
    if (!display->ok()) result.add_warnings(Printable(std::string(display->message())));
    // Only now, since a program that draws through EGL or OSMesa may need none.
    if (lacks_display && IsFailure(result) && result.next_step().empty() &&
        !Exists(scratch + kNewTape)) {
      result.set_next_step(
          "There is no display. If the program needs one, install Xvfb (Debian's "
          "xvfb), or set DISPLAY.");
    }
    WriteFile(scratch + kResultFile, result.SerializeAsString()).IgnoreError();
  };
  job.note_time_out = [scratch] {
    if (!Exists(scratch + kRecordedMark)) WriteFile(scratch + kLateMark, "").IgnoreError();
  };
  return job;
}

class Run {
 public:
  Run(const Suite& suite, const RunOptions& options, const HeldSignals& signals,
      std::string scratch)
      : suite_(suite), options_(options), signals_(signals), scratch_(std::move(scratch)) {}

  void Add(const Case& item, uint32_t index) {
    entries_.push_back({item, absl::StrCat(scratch_, "/", absl::Dec(index, absl::kZeroPad8))});
    entries_.back().result.set_index(index);
  }

  absl::Status RunEach() {
    std::vector<Job> jobs;
    for (const Entry& entry : entries_) {
      jobs.push_back(MakeJob(entry.item, options_, entry.first(), [this, &entry] {
        return RunCase(suite_, entry.item, entry.first(), options_.update);
      }));
    }
    return RunJobs(jobs, options_.jobs, signals_, [this](size_t job, const JobEnding& ending) {
      Entry& entry = entries_[job];
      Conclude(entry, ReadResult(entry.item, entry.first(), ending), entry.first(), ending);
    });
  }

  // A new baseline is worth keeping only if a second recording passes against it.
  absl::Status RepeatAccepted() {
    std::vector<Entry*> accepted;
    std::vector<Job> jobs;
    for (Entry& entry : entries_) {
      if (entry.result.verdict() != Result::UPDATED || !entry.item.tape.empty()) continue;
      accepted.push_back(&entry);
      jobs.push_back(MakeJob(entry.item, options_, entry.second(), [this, &entry] {
        return RepeatCase(suite_, entry.item, entry.second(), entry.first());
      }));
    }
    return RunJobs(jobs, options_.jobs, signals_, [&](size_t job, const JobEnding& ending) {
      Entry& entry = *accepted[job];
      Result again = ReadResult(entry.item, entry.second(), ending);
      if (ending.timed_out) {
        again.set_message("the case does not repeat; when recorded again, it " + again.message());
      }
      if (IsFailure(again)) return Conclude(entry, std::move(again), entry.second(), ending);
      entry.result.mutable_warnings()->MergeFrom(again.warnings());
      RemoveFolder(entry.second());
    });
  }

  absl::StatusOr<std::vector<Result>> Finish() {
    const absl::Status update = WriteBaselines();
    std::vector<Result> results;
    for (Entry& entry : entries_) {
      const bool is_true = update.ok() || entry.result.verdict() != Result::UPDATED;
      if (results.size() >= told_ && is_true) options_.on_result(entry.result);
      results.push_back(std::move(entry.result));
    }
    if (!update.ok()) {
      return absl::UnavailableError(absl::StrCat("the update failed: ", update.message()));
    }
    if (absl::Status status = CopyAllOrNone(failed_tapes_); !status.ok()) return status;
    return results;
  }

 private:
  struct Entry {
    // The folders of its two recordings. Their names are of one length, which a program can sense.
    std::string first() const { return folder + "/1/"; }
    std::string second() const { return folder + "/2/"; }

    const Case& item;
    std::string folder;
    Result result = {};
  };

  void Conclude(Entry& entry, Result result, const std::string& scratch, const JobEnding& ending) {
    const Case& item = entry.item;
    result.set_index(entry.result.index());
    Describe(item, result);
    if (IsFailure(result)) {
      result.set_output(PrintableLines(LastLines(absl::StrReplaceAll(
          WithoutAnsiEscapes(ending.output), {{scratch, ""}, {"\r\n", "\n"}}))));
    }
    if (IsFailure(result) && options_.out && Exists(scratch + kNewTape)) {
      failed_tapes_.push_back(
          {scratch + kNewTape,
           absl::StrCat(*options_.out, "/", FileStem(item.name), ".failed.gltape")});
    } else if (result.verdict() != Result::UPDATED) {
      RemoveFolder(entry.folder);
    }
    entry.result = std::move(result);
    for (; told_ < entries_.size() && IsFinal(entries_[told_].result); ++told_) {
      options_.on_result(entries_[told_].result);
    }
  }

  // "Updated" is not true until the baseline is in its place.
  static bool IsFinal(const Result& result) {
    return result.verdict() != Result::NONE && result.verdict() != Result::UPDATED;
  }

  void Describe(const Case& item, Result& result) const {
    result.set_name(Printable(item.name));
    result.set_baseline(Printable(item.baseline));
    if (item.tape.empty()) result.set_command(CommandLine(item));
    if (result.next_step().empty())
      result.set_next_step(NextStep(item, result, options_.invocation));
    for (const inspect::Area& area : item.comparison.tolerance.ignored) {
      SetBox(area, *result.add_ignored());
    }
  }

  absl::Status WriteBaselines() const {
    std::vector<FileCopy> baselines;
    for (const Entry& entry : entries_) {
      if (entry.result.verdict() != Result::UPDATED) continue;
      baselines.push_back({entry.first() + kNewBaseline, suite_.Resolve(entry.item.baseline)});
      // Once more, since a command may have put a file there.
      if (absl::Status status = CheckReplaceable(baselines.back().to); !status.ok()) return status;
    }
    return CopyAllOrNone(baselines);
  }

  const Suite& suite_;
  const RunOptions& options_;
  const HeldSignals& signals_;
  std::string scratch_;
  std::vector<Entry> entries_;
  size_t told_ = 0;
  std::vector<FileCopy> failed_tapes_;
};

}  // namespace

bool NeedsDisplay(const Case& item) {
  return item.tape.empty() && !item.environment.contains("DISPLAY") &&
         !item.environment.contains("WAYLAND_DISPLAY");
}

absl::StatusOr<std::vector<Result>> RunCases(const Suite& suite, const std::vector<Case>& cases,
                                             const std::vector<uint32_t>& indices,
                                             const RunOptions& options,
                                             const HeldSignals& signals) {
  const absl::StatusOr<std::unique_ptr<Scratch>> scratch = Scratch::Create();
  if (!scratch.ok()) return scratch.status();
  Run run(suite, options, signals, (*scratch)->path());
  for (const uint32_t index : indices) run.Add(cases[index], index);
  absl::Status status = run.RunEach();
  if (status.ok()) status = run.RepeatAccepted();
  if (!status.ok()) return status;
  if (signals.Interrupted()) return absl::CancelledError("interrupted");
  return run.Finish();
}

}  // namespace gltape::cli
