#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "cli/reports/formats.h"
#include "cli/reports/results.h"
#include "cli/support/markup.h"
#include "common/base/text.h"

namespace gltape::cli {

using Result = report::Check::Case;

std::string CaseText(const Result& result) {
  const bool has_failed = IsFailure(result) && result.verdict() != Result::INCOMPLETE;
  return absl::StrFormat("%-10s %s\n%s", has_failed ? "FAILED" : VerdictName(result),
                         Printable(result.name()), PrintableLines(Details(result), "    "));
}

std::string ClosingText(const report::Check& check) {
  return absl::StrCat("\n", Printable(Title(check)), ", ", Totals(check), "\n");
}

}  // namespace gltape::cli
