// JUnit XML as Jenkins, GitLab and GitHub's reporters read it.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "absl/strings/substitute.h"
#include "cli/reports/formats.h"
#include "cli/reports/results.h"
#include "cli/support/markup.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

// JUnit tells a wrong answer, a failure, from an error, which is no answer.
bool IsError(const Result& result) {
  return IsFailure(result) && result.verdict() != Result::DIFFERENT &&
         result.verdict() != Result::NO_BASELINE;
}

// Readers take all before a class's last dot for its package, so "a.b.toml" would be class "toml".
std::string ClassName(const report::Check& check) {
  return absl::StrReplaceAll(absl::StripSuffix(check.suite(), ".toml"), {{".", "_"}});
}

std::string TestCase(const report::Check& check, const Result& result) {
  const std::string start = absl::Substitute(R"(    <testcase classname="$0" name="$1")",
                                             Escaped(ClassName(check)), Escaped(result.name()));
  const std::string details = Escaped(Details(result));
  if (!IsFailure(result) && details.empty()) return start + "/>\n";
  const std::string body =
      IsFailure(result) ? absl::Substitute(R"(<$0 type="$1" message="$2">$3</$0>)",
                                           IsError(result) ? "error" : "failure",
                                           VerdictName(result), Escaped(result.message()), details)
                        : absl::StrCat("<system-out>", details, "</system-out>");
  return absl::StrCat(start, ">\n      ", body, "\n    </testcase>\n");
}

}  // namespace

std::string JUnitReport(const report::Check& check) {
  std::string cases;
  int failures = 0, errors = 0;
  for (const Result& result : check.cases()) {
    if (IsFailure(result)) ++(IsError(result) ? errors : failures);
    cases += TestCase(check, result);
  }
  return absl::Substitute(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="gltape" tests="$1" failures="$2" errors="$3">
  <testsuite name="$0" tests="$1" failures="$2" errors="$3" skipped="0">
$4  </testsuite>
</testsuites>
)",
                          Escaped(Title(check)), check.cases_size(), failures, errors, cases);
}

}  // namespace gltape::cli
