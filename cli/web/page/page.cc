#include "cli/web/page/page.h"

#include "absl/strings/escaping.h"
#include "cli/support/markup.h"
#include "cli/web/page/lens.js.h"
#include "cli/web/page/page.css.h"

namespace gltape::cli {
namespace {

constexpr char kSignature[] = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="gltape">
)";

constexpr char kSettings[] = R"(<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:;
      style-src 'unsafe-inline'; script-src 'unsafe-inline'">
)";

}  // namespace

std::string PageStart(std::string_view title, std::string_view style) {
  return std::string(kSignature) + kSettings + "<title>" + Escaped(title) + "</title>\n<style>\n" +
         embedded::kPageStyle + std::string(style) + "</style>\n</head>\n<body>\n";
}

std::string PageEnd(std::string_view script) {
  return std::string("<script type=\"module\">\n") + embedded::kPageScript + std::string(script) +
         "</script>\n</body>\n</html>\n";
}

std::string PngAddress(std::string_view png) {
  return "data:image/png;base64," + absl::Base64Escape({png.data(), png.size()});
}

bool IsOurPage(std::string_view start) { return start.starts_with(kSignature); }

}  // namespace gltape::cli
