// GitHub's Markdown, which GitLab reads too. All that we did not write is within code.
#include "absl/strings/str_cat.h"
#include "cli/reports/formats.h"
#include "cli/reports/results.h"
#include "cli/support/command.h"
#include "cli/support/markup.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

// Together they stay under the 65,536 characters that GitHub allows a comment.
constexpr size_t kTableBytes = 20'000, kDetailsBytes = 40'000;

// Leaves out the parts that do not fit, and says so.
std::string JoinWithin(const std::vector<std::string>& parts, size_t bytes, const char* noun) {
  std::string text;
  size_t left_out = 0;
  for (const std::string& part : parts) {
    if (text.size() + part.size() <= bytes) {
      text += part;
    } else {
      ++left_out;
    }
  }
  if (left_out == 0) return text;
  return absl::StrCat(text, "\nLeft out for length: ", Counted(left_out, noun), ".\n");
}

}  // namespace

std::string MarkdownReport(const report::Check& check) {
  std::vector<std::string> rows, sections;
  for (const Result& result : check.cases()) {
    if (result.verdict() == Result::PASSED && result.warnings().empty()) continue;
    rows.push_back(absl::StrCat("| ", MarkdownCell(result.name()), " | ", VerdictName(result),
                                " | ", MarkdownCell(Gist(result)), " |\n"));
    const std::string details = Details(result);
    if (details.empty() || details == result.message() + "\n") continue;
    sections.push_back(
        absl::StrCat("\n#### ", MarkdownCode(result.name()), "\n\n", MarkdownBlock(details)));
  }
  const int status = ExitStatus(check);
  const char* const mark = status == kFine ? "✅" : status == kIncomplete ? "⚠️" : "❌";
  return absl::StrCat("### ", mark, " ", MarkdownCode(Title(check)), "\n\n", Totals(check), ".\n",
                      rows.empty() ? "" : "\n| Case | Result | Why |\n|---|---|---|\n",
                      JoinWithin(rows, kTableBytes, "row"),
                      JoinWithin(sections, kDetailsBytes, "explanation"));
}

}  // namespace gltape::cli
