// gltape check: runs the cases of a suite against their baselines.
#include <sched.h>

#include <cstdio>
#include <filesystem>
#include <set>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/reports/formats.h"
#include "cli/reports/reports.h"
#include "cli/suite/advice.h"
#include "cli/suite/shards.h"
#include "cli/suite/suite_run.h"
#include "cli/support/input.h"
#include "cli/support/launch.h"
#include "cli/support/output.h"

namespace gltape::cli {
namespace {

constexpr int64_t kMaxJobs = 512;

int64_t UsableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

// A pipe can be read only once, so one that several cases name is read before they part.
void ReadSharedStreams(const Suite& suite, const std::vector<Case>& cases) {
  std::set<std::string> named;
  for (const Case& item : cases) {
    const std::string path = item.tape == kStandardInput
                                 ? item.tape
                                 : (std::filesystem::path(suite.folder) / item.tape).native();
    if (!IsStream(path) || named.insert(path).second) continue;
    if (const absl::StatusOr<InputFile> stream = InputFile::Open(path); stream.ok()) stream->size();
  }
}

class CheckCommand final : public Command {
 public:
  void Declare(Options& options) override {
    options.Argument("SUITE", path_, "The suite, a TOML file");
    options.Flag("--update", update_, "Accept what each case now draws as its baseline");
    options.Texts("--case", "NAME", patterns_, "Only this case, or these: 'menu-*'. May repeat");
    options.Text("--shard", "K/N", shard_, "Only the Kth of N shares of the cases, from 1");
    options.Number("-j,--jobs", jobs_, 1, kMaxJobs, "Run N cases at once (default: one a core)");
    options.Texts("--path", "DIR", program_folders_, "Look for programs here first. May repeat");
    options.Texts("--env", "NAME=VALUE", variables_, "Set a variable for every case. May repeat");
    options.Flag("--keep-display", keeps_display_,
                 "Draw on your own display, not on an Xvfb for each case");
    options.Text("--out", "DIR", out_, "Keep each failed case's tape as DIR/NAME.failed.gltape");
    reports_.DeclareWithResult(options);
    options.Flag("--json", json_, "Print JSON, as check.proto describes it");
    options.Example("gltape check suite.toml --update", "Write the baselines.");
    options.Example("gltape check suite.toml --html report.html", "Check, and show what changed.");
    options.Example("gltape check suite.toml --shard 2/4 --result 2.json",
                    "Run a quarter of the cases, for gltape merge.");
  }

  absl::StatusOr<int> Run() override {
    const absl::StatusOr<Shard> shard = Shard::Parse(shard_.value_or("1/1"));
    if (!shard.ok()) return shard.status();
    const absl::StatusOr<Suite> suite = ReadSuite(path_);
    if (!suite.ok()) return suite.status();
    const absl::StatusOr<std::vector<Case>> cases = ChooseCases(*suite, patterns_);
    if (!cases.ok()) return cases.status();
    if (absl::Status status = Prepare(); !status.ok()) return status;

    const std::vector<uint32_t> indices = shard->Indices(cases->size());
    RunOptions options{static_cast<size_t>(jobs_.value_or(UsableCores())),
                       update_,
                       out_,
                       std::nullopt,
                       Invocation(),
                       [this](const report::Check::Case& result) { Show(result); }};
    if (!keeps_display_ && std::ranges::any_of(*cases, NeedsDisplay) && HasXvfb()) {
      options.screen = ScreenLayout::OfUser();
    }
    ReadSharedStreams(*suite, *cases);

    const HeldSignals signals;  // Until the last report is whole.
    auto results = RunCases(*suite, *cases, indices, options, signals);
    if (absl::IsCancelled(results.status())) Say("interrupted; no baseline or report was written");
    if (!results.ok()) return results.status();

    report::Check check = Describe(*suite, *cases, *shard);
    for (report::Check::Case& result : *results) *check.add_cases() = std::move(result);
    if (absl::Status status = reports_.Write(check); !status.ok()) return status;
    json_ ? PrintJson(check) : Print(ClosingText(check));
    return ExitStatus(check);
  }

 private:
  absl::Status Prepare() const {
    for (const std::string& setting : variables_) {
      const size_t sign = setting.find('=');
      if (sign == std::string::npos ||
          setenv(setting.substr(0, sign).c_str(), &setting[sign + 1], 1) != 0) {
        return absl::InvalidArgumentError("--env takes NAME=VALUE, not '" + setting + "'");
      }
    }
    absl::Status status = ChooseInstructionSet();
    status.Update(reports_.Prepare());
    if (out_) status.Update(MakeFolder(*out_));
    for (const std::string& folder :
         std::vector(program_folders_.rbegin(), program_folders_.rend())) {
      PrependToVariable("PATH", std::filesystem::current_path() / folder);
    }
    return status;
  }

  // With the flags that decide what a case draws.
  std::string Invocation() const {
    std::vector<std::string> words = {"gltape", "check", path_};
    for (const std::string& folder : program_folders_)
      words.insert(words.end(), {"--path", folder});
    for (const std::string& setting : variables_) words.insert(words.end(), {"--env", setting});
    if (keeps_display_) words.emplace_back("--keep-display");
    return ShellLine(words);
  }

  void Show(const report::Check::Case& result) const {
    if (json_) return;
    Print(CaseText(result));
    std::fflush(stdout);
  }

  report::Check Describe(const Suite& suite, const std::vector<Case>& cases, Shard shard) const {
    std::string run = absl::StrCat(update_, suite.text);
    for (const Case& item : cases) absl::StrAppend(&run, "\n", item.name);
    report::Check check = NewCheck(std::filesystem::path(path_).filename());
    check.set_fingerprint(
        absl::StrCat(absl::Hex(XXH64(run.data(), run.size(), 0), absl::kZeroPad16)));
    check.set_invocation(Invocation());
    check.set_shard(shard.number);
    check.set_shard_count(shard.count);
    check.set_case_count(cases.size());
    return check;
  }

  std::string path_;
  std::vector<std::string> patterns_, program_folders_, variables_;
  std::optional<std::string> shard_, out_;
  std::optional<int64_t> jobs_;
  bool update_ = false, keeps_display_ = false, json_ = false;
  ReportFiles reports_;
};

}  // namespace

std::unique_ptr<Command> MakeCheck() { return std::make_unique<CheckCommand>(); }

}  // namespace gltape::cli
