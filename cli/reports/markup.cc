#include "cli/reports/markup.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/text.h"

namespace gltape::cli {
namespace {

// More backticks than `text` has in a row.
std::string FenceFor(std::string_view text, size_t least) {
  size_t run = 0;
  for (const char character : text) {
    run = character == '`' ? run + 1 : 0;
    least = std::max(least, run + 1);
  }
  std::string fence(least, '`');
  return fence;
}

}  // namespace

std::string PrintableLines(std::string_view text, std::string_view indent) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    result.append(line.empty() ? "" : indent).append(Printable(line));
    if (line.size() < text.size()) result += '\n';
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  // U+FFFE and U+FFFF, which XML forbids even as references.
  return absl::StrReplaceAll(
      result, {{"\xef\xbf\xbe", R"(\xef\xbf\xbe)"}, {"\xef\xbf\xbf", R"(\xef\xbf\xbf)"}});
}

std::string Escaped(std::string_view text) {
  return absl::StrReplaceAll(
      PrintableLines(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string MarkdownCode(std::string_view text) {
  const std::string fence = FenceFor(text, 1);
  // One space is dropped from each end, if both have one.
  const char* const space = text.empty() || text.find('`') != std::string_view::npos ? " " : "";
  return absl::StrCat(fence, space, Printable(text), space, fence);
}

std::string MarkdownCell(std::string_view text) {
  // Parsers disagree on whether a backslash before the escape undoes it, so none is left there.
  return absl::StrReplaceAll(MarkdownCode(text), {{"\\|", R"(\x5c\|)"}, {"|", "\\|"}});
}

std::string MarkdownBlock(std::string_view text) {
  const std::string fence = FenceFor(text, 3);
  return absl::StrCat(fence, "text\n", PrintableLines(text), text.ends_with('\n') ? "" : "\n",
                      fence, "\n");
}

}  // namespace gltape::cli
