// The page is whole without its script, which some CI servers block. report.js adds the viewer.
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/substitute.h"
#include "cli/command.h"
#include "cli/page/page.h"
#include "cli/reports/formats.h"
#include "cli/reports/markup.h"
#include "cli/reports/report.css.h"
#include "cli/reports/report.js.h"
#include "cli/reports/results.h"
#include "common/text.h"

namespace gltape::cli {
namespace {

using absl::StrAppend;
using absl::StrCat;
using absl::Substitute;
using report::Diff;
using Pictures = report::Check::Pictures;
using Result = report::Check::Case;

// Of PNG files, to which base64 adds a third. Mail and most CI servers take such a page.
constexpr size_t kPictureBytes = size_t{12} << 20;
constexpr int kCausesShown = 20, kChangesShown = 50;

std::string Number(double whole) { return absl::StrFormat("%.0f", whole); }

// How many of each case's pictures fit. Every case gets its first before any gets a second.
std::vector<int> SharePictures(const report::Check& check) {
  std::vector<int> shown(check.cases_size());
  size_t bytes = 0;
  for (int round = 0; round < static_cast<int>(kFramesPictured); ++round) {
    for (int i = 0; i < check.cases_size(); ++i) {
      if (shown[i] != round || round >= check.cases(i).pictures_size()) continue;
      const size_t size = check.cases(i).pictures(round).ByteSizeLong();
      if (bytes != 0 && bytes + size > kPictureBytes) continue;
      bytes += size;
      ++shown[i];
    }
  }
  return shown;
}

std::string Figure(const char* kind, const char* caption, const std::string& png) {
  return Substitute(R"(<figure class="$0"><figcaption>$1</figcaption>)"
                    R"(<div class="pane"><img alt="$1" src="$2"></div>)"
                    "</figure>\n",
                    kind, caption, PngAddress(png));
}

std::string DescribeFrame(const Diff::Frame& frame) {
  const report::Box &before = frame.before_size(), &after = frame.after_size();
  if (before.width() != after.width() || before.height() != after.height()) {
    return Substitute("was $0 × $1, and is now $2 × $3", before.width(), before.height(),
                      after.width(), after.height());
  }
  return Substitute("$0 of $1 pixels changed, by up to $2", WithCommas(frame.changed_pixels()),
                    WithCommas(frame.pixels()), Counted(frame.levels(), "level"));
}

std::string FrameViewer(const Diff& diff, const Pictures& pictures, bool is_open) {
  const auto found = std::ranges::find(diff.frames(), pictures.frame(), &Diff::Frame::frame);
  const bool is_listed = found != diff.frames().end();
  const report::Box box = is_listed ? found->box() : report::Box();
  return StrCat(Substitute(R"(<details class="frame" data-frame="$0" data-box="$1,$2,$3,$4"$5>)"
                           R"(<summary><b>Frame $0</b> <span class="quiet">$6</span></summary>)",
                           Number(pictures.frame()), box.x(), box.y(), box.width(), box.height(),
                           is_open ? " open" : "", is_listed ? DescribeFrame(*found) : ""),
                "\n<div class=\"panes\">\n", Figure("before", "Before", pictures.before()),
                Figure("after", "After", pictures.after()),
                Figure("difference", "Difference", pictures.changed()), "</div></details>\n");
}

std::string Row(const std::string& heading, const char* kind, const std::string& code) {
  return Substitute(R"(<tr class="$0"><th>$1</th><td><code>$2</code></td></tr>)", kind, heading,
                    Escaped(code)) +
         "\n";
}

std::string CallRow(const char* label, const char* kind, const report::CallSite& call) {
  if (call.text().empty()) return "";
  return Row(
      StrCat(label, " <span>call ", WithCommas(call.number()), ", frame ", Number(call.frame()),
             call.list() == 0 ? "" : StrCat(", list ", call.list()), "</span>"),
      kind, call.text());
}

std::string VariableRow(const std::string& heading, const Diff::Variable& variable) {
  return Row(heading, "state",
             StrCat(variable.name(), ": ", variable.before(), " → ", variable.after()));
}

std::string CauseCard(const Diff::Cause& cause) {
  std::string rows = CallRow("Before", "removed", cause.change().before()) +
                     CallRow("After", "added", cause.change().after());
  for (const Diff::Variable& variable : cause.state()) rows += VariableRow("State", variable);
  rows +=
      CallRow("Draw", "draw", cause.has_after_draw() ? cause.after_draw() : cause.before_draw());
  std::string notes = cause.proven() ? "Proven by a replay without it." : "The likeliest suspect.";
  if (!cause.frames().empty()) StrAppend(&notes, " Shows in frames ", Escaped(cause.frames()), ".");
  const std::string pixel =
      cause.has_pixel() ? Substitute(R"( data-frame="$0" data-pixel="$1,$2")",
                                     Number(cause.frame()), cause.pixel().x(), cause.pixel().y())
                        : "";
  return Substitute(R"(<div class="cause"$0><h3>$1</h3>
<table>$2</table><p class="quiet">$3</p></div>
)",
                    pixel, Escaped(cause.summary()), rows, notes);
}

std::string Folded(const std::string& heading, const std::string& body) {
  if (body.empty()) return "";
  return StrCat("<details><summary>", heading, "</summary>\n", body, "</details>\n");
}

// The first `most` items, and how many more there are.
std::string Several(const auto& items, int most, const auto& show) {
  std::string html;
  for (int i = 0; i < std::min(items.size(), most); ++i) html += show(items[i]);
  if (items.size() <= most) return html;
  return StrCat(html, R"(<p class="quiet">And )", items.size() - most, " more.</p>\n");
}

std::string Paragraph(const std::string& text) { return StrCat("<p>", Escaped(text), "</p>\n"); }

std::string OtherChange(const Diff::Change& change) {
  const std::string repeats =
      change.count() > 1 ? StrCat(" (", WithCommas(change.count()), " times)") : "";
  return Paragraph(change.summary() + repeats + (change.harmless() ? ", which does not show" : ""));
}

std::string StateChange(const Diff::StateChange& change) {
  return StrCat("<table>", VariableRow("Frames " + Escaped(change.frames()), change.variable()),
                "</table>");
}

std::string DiffSection(const Result& result, int pictures_shown) {
  const Diff& diff = result.diff();
  std::string html = Several(diff.failures(), kChangesShown, Paragraph);
  if (diff.incomplete() && diff.failed()) html += Paragraph(DescribeGaps(diff));
  html += Several(diff.causes(), kCausesShown, CauseCard);
  if (!diff.unexplained_frames().empty()) {
    html += Paragraph("No cause was found for frames " + diff.unexplained_frames() + ".");
  }
  for (int i = 0; i < pictures_shown; ++i) html += FrameViewer(diff, result.pictures(i), i == 0);
  if (pictures_shown < diff.failed_frame_count()) {
    StrAppend(&html, R"(<p class="quiet">To keep this page small, it shows )", pictures_shown,
              " of the ", Number(diff.failed_frame_count()), " frames that failed.</p>\n");
  }
  return StrCat(html,
                Folded("State that differs", Several(diff.state(), kChangesShown, StateChange)),
                Folded("Other changes to the calls",
                       Several(diff.other_changes(), kChangesShown, OtherChange)));
}

const char* Tone(const Result& result) {
  if (result.verdict() == Result::PASSED) return "good";
  return IsFailure(result) && result.verdict() != Result::INCOMPLETE ? "bad" : "notable";
}

std::string Badge(const Result& result) {
  return Substitute(R"(<span class="badge $0">$1</span>)", Tone(result), VerdictName(result));
}

std::string CaseSection(const Result& result, int pictures_shown) {
  std::string html = Substitute("<section id=\"case-$0\"><h2>$1 <bdi>$2</bdi></h2>\n",
                                result.index(), Badge(result), Escaped(result.name()));
  if (result.verdict() != Result::DIFFERENT) html += Paragraph(result.message());
  if (result.has_diff()) html += DiffSection(result, pictures_shown);
  if (!result.output().empty()) {
    StrAppend(&html, "<details", result.has_diff() ? "" : " open",
              "><summary>The end of its output</summary><pre>", Escaped(result.output()),
              "</pre></details>\n");
  }
  return html + "</section>\n";
}

std::string Body(const report::Check& check) {
  const std::vector<int> pictures = SharePictures(check);
  std::string index, sections, passed;
  for (int i = 0; i < check.cases_size(); ++i) {
    const Result& result = check.cases(i);
    if (result.verdict() == Result::PASSED && !result.has_diff()) {
      StrAppend(&passed, "<li>", Escaped(result.name()), "</li>\n");
      continue;
    }
    StrAppend(&index, "<tr><td>", Badge(result), "</td><th><a href=\"#case-", result.index(), "\">",
              Escaped(result.name()), "</a></th><td>", Escaped(result.message()), "</td></tr>\n");
    sections += CaseSection(result, pictures[i]);
  }
  const bool has_index = check.cases_size() > 1 && !index.empty();
  return StrCat(
      has_index ? StrCat("<nav><table>\n", index, "</table></nav>\n") : "", sections,
      passed.empty() ? "" : StrCat("<section><h2>Passed</h2><ul>\n", passed, "</ul></section>\n"));
}

}  // namespace

std::string HtmlReport(const report::Check& check) {
  return StrCat(
      PageStart(Title(check) + " · " + Totals(check), embedded::kReportStyle),
      Substitute(R"(<header class="$0"><h1>$1</h1><p>$2</p></header>
<main>
$3</main>
<footer class="quiet">gltape $4, renderer revision $5</footer>
)",
                 ExitStatus(check) == kFine ? "good" : "bad", Escaped(Title(check)), Totals(check),
                 Body(check), Escaped(check.gltape_version()), check.renderer_revision()),
      PageEnd(embedded::kReportScript));
}

}  // namespace gltape::cli
