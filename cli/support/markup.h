// Untrusted text, made to stay text in each format. Control characters and stray bytes become \xNN.
#pragma once

#include <string>
#include <string_view>

namespace gltape::cli {

// Drops a terminal's escape sequences (ECMA-48), such as colours and titles. One that is not whole
// stays, so that it takes no text with it.
std::string WithoutAnsiEscapes(std::string_view text);

// Like Printable, but keeps line ends, and has `indent` before each line.
std::string PrintableLines(std::string_view text, std::string_view indent = "");

// For XML and HTML: between tags, or in a quoted attribute.
std::string Escaped(std::string_view text);

// A code span on one line, in which not even a link or an @mention takes effect.
std::string MarkdownCode(std::string_view text);
// The same within a table.
std::string MarkdownCell(std::string_view text);
// A fenced block.
std::string MarkdownBlock(std::string_view text);

}  // namespace gltape::cli
