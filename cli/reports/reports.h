// The flags that ask for reports, and the files that they write.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/reports/results.h"
#include "cli/support/command.h"

namespace gltape::cli {

// With the versions filled in, as the whole of a run.
report::Check NewCheck(const std::string& title);

class ReportFiles {
 public:
  // --junit, --markdown and --html.
  void Declare(Options& options);
  // Also --result, which is JSON.
  void DeclareWithResult(Options& options);

  // Before the work: makes the folders, and fails if a report could not or must not be written.
  absl::Status Prepare() const;
  // For DiffOptions::kept_images.
  size_t kept_images() const { return html_ ? kFramesPictured : 0; }

  absl::Status Write(const report::Check& check) const;
  absl::Status Write(const inspect::DiffResult& diff) const;

 private:
  struct File {
    std::string path;
    std::string (*format)(const report::Check&);
  };
  std::vector<File> Files() const;

  std::optional<std::string> junit_, markdown_, html_, result_;
};

}  // namespace gltape::cli
