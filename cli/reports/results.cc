#include "cli/reports/results.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "cli/reports/diff_text.h"
#include "cli/support/command.h"
#include "cli/support/markup.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

size_t Count(const report::Check& check, Result::Verdict verdict) {
  return std::ranges::count(check.cases(), verdict, &Result::verdict);
}

size_t CountFailed(const report::Check& check) {
  return std::ranges::count_if(check.cases(), IsFailure) - Count(check, Result::INCOMPLETE);
}

}  // namespace

std::string DescribeGaps(const report::Diff& diff) {
  std::set<std::string> lacking;
  std::vector<std::string> reasons;
  for (const report::Diff::Tape* tape : {&diff.before(), &diff.after()}) {
    if (tape->gaps().cut()) reasons.push_back(tape->file() + " is cut short");
    for (const auto& missing : tape->gaps().missing()) lacking.insert(missing.name());
  }
  if (!lacking.empty()) {
    reasons.push_back("the replay is incomplete, since gltape lacks " +
                      absl::StrJoin(lacking, ", "));
  }
  return absl::StrJoin(reasons, "; ");
}

bool IsFailure(const Result& result) {
  return result.verdict() != Result::PASSED && result.verdict() != Result::UPDATED;
}

int ExitStatus(const report::Check& check) {
  if (CountFailed(check) != 0) return kDifferences;
  return Count(check, Result::INCOMPLETE) != 0 ? kIncomplete : kFine;
}

const char* VerdictName(const Result& result) {
  switch (result.verdict()) {
    case Result::PASSED: return "passed";
    case Result::UPDATED: return "updated";
    case Result::INCOMPLETE: return "incomplete";
    case Result::DIFFERENT: return "different";
    case Result::NO_BASELINE: return "no baseline";
    case Result::CRASHED: return "crashed";
    case Result::TIMED_OUT: return "timed out";
    default: return "broken";
  }
}

std::string Title(const report::Check& check) {
  if (check.shard_count() <= 1) return check.suite();
  return absl::StrCat(check.suite(), ", shard ", check.shard(), "/", check.shard_count());
}

std::string Totals(const report::Check& check) {
  std::string text = Counted(check.cases_size(), "case");
  const char* separator = ": ";
  for (const auto& [count, word] : {std::pair(Count(check, Result::PASSED), " passed"),
                                    {Count(check, Result::UPDATED), " updated"},
                                    {Count(check, Result::INCOMPLETE), " incomplete"},
                                    {CountFailed(check), " failed"}}) {
    if (count != 0) absl::StrAppend(&text, std::exchange(separator, ", "), count, word);
  }
  return text;
}

const std::string& Gist(const Result& result) {
  return result.verdict() == Result::PASSED && !result.warnings().empty() ? result.warnings(0)
                                                                          : result.message();
}

std::string Details(const Result& result) {
  const bool tells_diff = result.has_diff() && result.verdict() != Result::UPDATED;
  std::string text = tells_diff ? DiffText(result.diff()) : "";
  if (!result.message().empty() && (text.empty() || result.verdict() == Result::INCOMPLETE)) {
    absl::StrAppend(&text, result.message(), "\n");
  }
  for (const std::string& warning : result.warnings()) {
    absl::StrAppend(&text, "Warning: ", warning, "\n");
  }
  if (IsFailure(result) && !result.command().empty()) {
    absl::StrAppend(&text, "Its command: ", result.command(), "\n");
  }
  if (!result.output().empty()) {
    absl::StrAppend(&text, "Its output ends:\n", PrintableLines(result.output(), "  "), "\n");
  }
  if (!result.next_step().empty()) absl::StrAppend(&text, result.next_step(), "\n");
  return text;
}

}  // namespace gltape::cli
