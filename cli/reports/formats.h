// A result in each format. These depend on nothing but their argument, which may be untrusted.
#pragma once

#include <string>

#include "proto/check.pb.h"

namespace gltape::cli {

// The lines of one case, for the terminal.
std::string CaseText(const report::Check::Case& result);
// What follows the last case.
std::string ClosingText(const report::Check& check);

std::string JUnitReport(const report::Check& check);
// Short enough for a comment on GitHub.
std::string MarkdownReport(const report::Check& check);
// One file that needs no other.
std::string HtmlReport(const report::Check& check);

}  // namespace gltape::cli
