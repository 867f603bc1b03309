// gltape merge: one report from the results of shards.
#include "cli/commands/commands.h"
#include "cli/reports/formats.h"
#include "cli/reports/reports.h"
#include "cli/suite/shards.h"
#include "cli/support/output.h"

namespace gltape::cli {
namespace {

class MergeCommand final : public Command {
 public:
  void Declare(Options& options) override {
    options.Arguments("RESULT", paths_, "The JSON result of each shard, in any order");
    reports_.DeclareWithResult(options);
    options.Flag("--json", json_, "Print JSON, as check.proto describes it");
    options.Example("gltape merge shard-*.json --junit junit.xml --html report.html",
                    "Give the reports and the exit status of one whole run.");
  }

  absl::StatusOr<int> Run() override {
    const absl::StatusOr<report::Check> check = MergeResults(paths_);
    if (!check.ok()) return check.status();
    if (absl::Status status = reports_.Prepare(); !status.ok()) return status;
    if (absl::Status status = reports_.Write(*check); !status.ok()) return status;
    if (json_) {
      PrintJson(*check);
    } else {
      for (const report::Check::Case& result : check->cases()) Print(CaseText(result));
      Print(ClosingText(*check));
    }
    return ExitStatus(*check);
  }

 private:
  std::vector<std::string> paths_;
  bool json_ = false;
  ReportFiles reports_;
};

}  // namespace

std::unique_ptr<Command> MakeMerge() { return std::make_unique<MergeCommand>(); }

}  // namespace gltape::cli
