#include "cli/support/markup.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/base/text.h"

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

// Of the escape sequence with which `text` starts. 0 if that is not whole.
size_t EscapeLength(std::string_view text) {
  const auto is_within = [text](size_t at, char least, char most) {
    return at < text.size() && text[at] >= least && text[at] <= most;
  };
  if (text.size() < 2) return 0;
  if (std::string_view("]PX^_").find(text[1]) != text.npos) {  // A control string.
    const size_t end = text.find_first_of("\a\x1b\n", 2);
    if (end == text.npos) return 0;
    return text[end] == '\a' ? end + 1 : (text.substr(end, 2) == "\x1b\\" ? end + 2 : 0);
  }
  const bool has_parameters = text[1] == '[';
  size_t at = has_parameters ? 2 : 1;
  while (has_parameters && is_within(at, '0', '?')) ++at;
  while (is_within(at, ' ', '/')) ++at;
  return is_within(at, has_parameters ? '@' : '0', '~') ? at + 1 : 0;
}

}  // namespace

std::string WithoutAnsiEscapes(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const size_t length = text[0] == '\x1b' ? EscapeLength(text) : 0;
    if (length == 0) plain += text[0];
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return plain;
}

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
