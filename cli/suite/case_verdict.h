// Compares a case's new tape with its baseline, and accepts it if asked to.
#pragma once

#include "absl/status/status.h"
#include "cli/suite/suite.h"
#include "proto/check.pb.h"

namespace gltape::cli {

// The files of a case's scratch folder. Messages call the tapes by these names, so that they have
// no path of this machine in them.
inline constexpr char kOldTape[] = "baseline";  // A link.
inline constexpr char kNewTape[] = "recording";
inline constexpr char kNewBaseline[] = "accepted";  // If the verdict is UPDATED.

report::Check::Case Verdict(report::Check::Case::Verdict verdict, absl::string_view message);
report::Check::Case Broken(const absl::Status& status);

// Works in the current folder, which has kOldTape and kNewTape. `baseline` is what keeps the former
// from serving, if anything does.
report::Check::Case Judge(const Case& item, const absl::Status& baseline, bool update);

}  // namespace gltape::cli
