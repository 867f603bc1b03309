// What every report says of a result, whatever its format.
#pragma once

#include <cstddef>
#include <string>

#include "absl/status/statusor.h"
#include "proto/check.pb.h"

namespace gltape::inspect {
struct DiffResult;
}

namespace gltape::cli {

// For DiffOptions::kept_images. A change usually shows alike in all the frames that follow it.
inline constexpr size_t kFramesPictured = 3;

// With the verdict, message, diff and pictures filled in.
absl::StatusOr<report::Check::Case> CaseOfDiff(const inspect::DiffResult& diff);
// Why a diff is incomplete, as a line.
std::string DescribeGaps(const report::Diff& diff);

// Anything but PASSED and UPDATED.
bool IsFailure(const report::Check::Case& result);
int ExitStatus(const report::Check& check);

// Like "timed out".
const char* VerdictName(const report::Check::Case& result);
// The suite's name, and which shard this is.
std::string Title(const report::Check& check);
// Like "5 cases: 3 passed, 2 failed".
std::string Totals(const report::Check& check);
// One line for a table of cases: the message or, for a case that passed, the first warning.
const std::string& Gist(const report::Check::Case& result);
// The diff or else the message, the warnings, the command with its output, and the next step.
// Lines, each with its end.
std::string Details(const report::Check::Case& result);

}  // namespace gltape::cli
