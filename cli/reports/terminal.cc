#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "cli/reports/formats.h"
#include "cli/reports/markup.h"
#include "cli/reports/results.h"
#include "common/text.h"

namespace gltape::cli {

using Result = report::Check::Case;

std::string CaseText(const Result& result) {
  const bool has_failed = IsFailure(result) && result.verdict() != Result::INCOMPLETE;
  return absl::StrFormat("%-10s %s\n%s", has_failed ? "FAILED" : VerdictName(result),
                         Printable(result.name()), PrintableLines(Details(result), "    "));
}

std::string ClosingText(const report::Check& check) {
  const auto advice = [&check](Result::Verdict verdict, const char* text) {
    return std::ranges::count(check.cases(), verdict, &Result::verdict) != 0 ? text : "";
  };
  return absl::StrCat(
      "\n", Printable(Title(check)), ", ", Totals(check), "\n",
      advice(Result::DIFFERENT, "If a difference is intended, accept it with check --update.\n"),
      advice(Result::INCOMPLETE, "To check only what replays, set allow_incomplete = true.\n"));
}

}  // namespace gltape::cli
