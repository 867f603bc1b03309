// The flag that chooses what draws.
#pragma once

#include <optional>
#include <string>

#include "cli/support/command.h"
#include "replay/inspect/diff/driver_diff.h"

namespace gltape::cli {

class BackendFlag {
 public:
  void Declare(Options& options, const char* help) {
    options.Text("--backend", "reference|driver", name_, help);
  }

  absl::Status Check() const {
    if (is_driver() || name_.value_or("reference") == "reference") return absl::OkStatus();
    return absl::InvalidArgumentError("--backend takes reference or driver, not '" + *name_ + "'");
  }
  bool is_driver() const { return name_ == "driver"; }

  // Two tapes on the reference, or one on both. `after` may be empty.
  absl::StatusOr<inspect::DiffResult> Diff(const std::string& before, const std::string& after,
                                           const inspect::DiffOptions& options,
                                           bool has_tolerance) const {
    if (absl::Status status = Check(); !status.ok()) return status;
    if (is_driver() ? !after.empty() && after != before : after.empty()) {
      return absl::InvalidArgumentError("diff takes two tapes, or one with --backend driver");
    }
    if (!is_driver()) return inspect::DiffTapes(before, after, options);
    if (options.fail_on_calls || options.fail_on_state) {
      return absl::InvalidArgumentError("--backend driver compares only pixels; drop --fail-on");
    }
    return inspect::DiffDriver(before, options, /*is_lenient=*/!has_tolerance);
  }

 private:
  std::optional<std::string> name_;
};

}  // namespace gltape::cli
