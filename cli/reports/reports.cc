#include "cli/reports/reports.h"

#include <filesystem>
#include <set>

#include "cli/reports/formats.h"
#include "cli/support/output.h"
#include "common/base/files.h"
#include "replay/inspect/common/report.h"
#include "replay/inspect/diff/diff.h"
#include "replay/raster/device.h"

namespace gltape::cli {
namespace {

namespace fs = std::filesystem;

std::string JsonReport(const report::Check& check) { return ToJson(check, true); }

absl::Status PrepareFile(const fs::path& path) {
  const auto refusal = [&path](const char* reason) {
    return absl::InvalidArgumentError("cannot write a report to '" + path.native() +
                                      "': " + reason);
  };
  std::error_code missing;
  if (!path.has_filename() || fs::is_directory(path, missing)) return refusal("it must be a file");
  // As after a flag whose own value was left out.
  if (path.extension() == ".gltape" || path.extension() == ".toml") {
    return refusal("that is the name of a tape or a suite");
  }
  return fs::exists(path, missing) ? absl::OkStatus()
                                   : MakeFolder(fs::absolute(path).parent_path());
}

}  // namespace

report::Check NewCheck(const std::string& title) {
  report::Check check;
  check.set_suite(Printable(title));
  check.set_gltape_version(GLTAPE_VERSION);
  check.set_renderer_revision(raster::kRevision);
  check.set_shard(1);
  check.set_shard_count(1);
  return check;
}

void ReportFiles::Declare(Options& options) {
  options.Text("--html", "FILE", html_, "Write one HTML file with the pictures and the causes");
  options.Text("--junit", "FILE", junit_, "Write JUnit XML, for a CI server");
  options.Text("--markdown", "FILE", markdown_, "Write Markdown, for a pull request");
}

void ReportFiles::DeclareWithResult(Options& options) {
  Declare(options);
  options.Text("--result", "FILE", result_, "Write what --json prints, which merge reads");
}

std::vector<ReportFiles::File> ReportFiles::Files() const {
  std::vector<File> files;
  if (result_) files.push_back({*result_, JsonReport});
  if (junit_) files.push_back({*junit_, JUnitReport});
  if (markdown_) files.push_back({*markdown_, MarkdownReport});
  if (html_) files.push_back({*html_, HtmlReport});
  return files;
}

absl::Status ReportFiles::Prepare() const {
  std::set<fs::path> taken;
  for (const File& file : Files()) {
    if (absl::Status status = PrepareFile(file.path); !status.ok()) return status;
    if (!taken.insert(fs::absolute(file.path).lexically_normal()).second) {
      return absl::InvalidArgumentError("two reports cannot both go to " + file.path);
    }
  }
  return absl::OkStatus();
}

absl::Status ReportFiles::Write(const report::Check& check) const {
  absl::Status status;
  for (const File& file : Files()) status.Update(WriteFile(file.path, file.format(check)));
  return status;
}

absl::Status ReportFiles::Write(const inspect::DiffResult& diff) const {
  if (Files().empty()) return absl::OkStatus();
  absl::StatusOr<report::Check::Case> result = CaseOfDiff(diff);
  if (!result.ok()) return result.status();
  result->set_name(result->diff().before().file() + " → " + result->diff().after().file());
  for (const inspect::Area& area : diff.ignored) SetBox(area, *result->add_ignored());
  report::Check check = NewCheck("gltape diff");
  *check.add_cases() = *std::move(result);
  return Write(check);
}

}  // namespace gltape::cli
