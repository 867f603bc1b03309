#include "cli/suite/suite_run.h"

#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "cli/reports/markup.h"
#include "cli/reports/results.h"
#include "cli/suite/case_run.h"
#include "cli/suite/case_verdict.h"
#include "cli/suite/copies.h"

namespace gltape::cli {
namespace {

namespace fs = std::filesystem;
using Result = report::Check::Case;

constexpr char kResultFile[] = "result";
constexpr size_t kOutputLines = 20;

std::string LastLines(std::string_view text) {
  text = text.substr(0, text.find_last_not_of('\n') + 1);
  size_t start = text.size();
  for (size_t line = 0; line < kOutputLines && start != text.npos && start != 0; ++line) {
    start = text.rfind('\n', start - 1);
  }
  return std::string(start == text.npos || start == 0 ? text : text.substr(start + 1));
}

Result ReadResult(const Case& item, const std::string& scratch, const JobEnding& ending) {
  Result result;
  if (ending.timed_out) {
    const bool may_run_on = item.tape.empty() && !HasLastFrame(item);
    result.set_verdict(Result::TIMED_OUT);
    result.set_message(absl::StrCat("timed out after ", item.timeout, " s",
                                    may_run_on ? "; set 'frames' if it never ends by itself" : ""));
    return result;
  }
  const absl::StatusOr<InputFile> file = InputFile::Open(scratch + kResultFile);
  if (file.ok() && result.ParseFromString(file->Read(0, file->size()))) return result;
  result.set_verdict(Result::BROKEN);
  result.set_message(absl::StrCat("gltape ended without a result: ",
                                  ending.signal != 0 ? strsignal(ending.signal) : "disk full?"));
  return result;
}

class Run {
 public:
  Run(const Suite& suite, const RunOptions& options, std::string scratch)
      : suite_(suite), options_(options), scratch_(std::move(scratch)) {}
  Run(const Run&) = delete;
  ~Run() { Remove(scratch_); }

  Job Add(const Case& item, uint32_t index) {
    const std::string scratch = ScratchOf(results_.size());
    cases_.push_back(&item);
    results_.emplace_back().set_index(index);
    const auto work = [this, &item, scratch] {
      if (!MakeFolder(scratch).ok()) return;
      const Result result = RunCase(suite_, item, scratch, options_.update);
      WriteFile(scratch + kResultFile, result.SerializeAsString()).IgnoreError();
    };
    return {work, item.timeout};
  }

  void End(size_t job, const JobEnding& ending) {
    const Case& item = *cases_[job];
    const std::string scratch = ScratchOf(job);
    Result& result = results_[job];
    result.MergeFrom(ReadResult(item, scratch, ending));
    result.set_name(Printable(item.name));
    result.set_baseline(Printable(item.baseline));
    if (IsFailure(result)) {
      result.set_output(PrintableLines(LastLines(absl::StrReplaceAll(
          WithoutAnsiEscapes(ending.output), {{scratch, ""}, {"\r\n", "\n"}}))));
    }
    std::error_code missing;
    if (result.verdict() == Result::UPDATED) {
      baselines_.push_back({scratch + kNewBaseline, suite_.Resolve(item.baseline)});
    } else if (IsFailure(result) && options_.out && fs::exists(scratch + kNewTape, missing)) {
      failed_tapes_.push_back(
          {scratch + kNewTape,
           absl::StrCat(*options_.out, "/", FileStem(item.name), ".failed.gltape")});
    } else {
      Remove(scratch);
    }
    for (; told_ < results_.size() && results_[told_].verdict() != Result::NONE; ++told_) {
      options_.on_result(results_[told_]);
    }
  }

  absl::StatusOr<std::vector<Result>> Finish() {
    if (const absl::Status status = CopyAllOrNone(baselines_); !status.ok()) {
      return absl::UnavailableError(absl::StrCat("the update failed: ", status.message()));
    }
    if (absl::Status status = CopyAllOrNone(failed_tapes_); !status.ok()) return status;
    return std::move(results_);
  }

 private:
  static void Remove(const std::string& folder) {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }

  std::string ScratchOf(size_t job) const { return absl::StrCat(scratch_, "/", job, "/"); }

  const Suite& suite_;
  const RunOptions& options_;
  std::string scratch_;
  std::vector<const Case*> cases_;
  std::vector<Result> results_;
  size_t told_ = 0;
  std::vector<FileCopy> baselines_, failed_tapes_;
};

}  // namespace

absl::StatusOr<std::vector<Result>> RunCases(const Suite& suite, const std::vector<Case>& cases,
                                             const std::vector<uint32_t>& indices,
                                             const RunOptions& options,
                                             const HeldSignals& signals) {
  const char* const variable = std::getenv("TMPDIR");
  const fs::path parent = fs::absolute(variable != nullptr && *variable != 0 ? variable : "/tmp");
  std::string scratch = parent / "gltape-check-XXXXXX";
  if (mkdtemp(scratch.data()) == nullptr) return FileError("make a folder in", parent.native());

  Run run(suite, options, scratch);
  std::vector<Job> jobs;
  jobs.reserve(indices.size());
  for (const uint32_t index : indices) jobs.push_back(run.Add(cases[index], index));
  const absl::Status status =
      RunJobs(jobs, options.jobs, signals,
              [&run](size_t job, const JobEnding& ending) { run.End(job, ending); });
  if (!status.ok()) return status;
  if (signals.Interrupted()) return absl::CancelledError("interrupted");
  return run.Finish();
}

}  // namespace gltape::cli
