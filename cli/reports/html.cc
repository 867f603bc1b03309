// The page is whole without its script, which some CI servers block. report.js adds the viewer.
#include <algorithm>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/substitute.h"
#include "cli/reports/diff_text.h"
#include "cli/reports/formats.h"
#include "cli/reports/html_pictures.h"
#include "cli/reports/report.css.h"
#include "cli/reports/report.js.h"
#include "cli/reports/results.h"
#include "cli/support/command.h"
#include "cli/support/markup.h"
#include "cli/web/page/page.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

using absl::StrAppend;
using absl::StrCat;
using absl::Substitute;
using report::Diff;
using Result = report::Check::Case;

// Of PNG files, to which base64 adds a third. Mail and most CI servers take such a page.
constexpr size_t kPictureBytes = size_t{12} << 20;
constexpr int kCausesOnPage = 20, kChangesOnPage = 50;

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

std::string Row(const std::string& heading, const char* kind, const std::string& html) {
  return Substitute(R"(<tr class="$0"><th>$1</th><td><code>$2</code></td></tr>)", kind, heading,
                    html) +
         "\n";
}

// As HTML, with the words marked in which it differs from `other`.
std::string Contrasted(std::string_view text, std::string_view other) {
  constexpr char kBreaks[] = " ,(){}";
  if (other.empty() || text == other) return Escaped(text);
  const size_t head = std::ranges::mismatch(text, other).in1 - text.begin();
  const size_t tail =
      std::mismatch(text.rbegin(), text.rend() - head, other.rbegin(), other.rend() - head).first -
      text.rbegin();
  const size_t start = text.substr(0, head).find_last_of(kBreaks) + 1;
  const size_t end = std::min(text.find_first_of(kBreaks, text.size() - tail), text.size());
  return StrCat(Escaped(text.substr(0, start)), "<mark>", Escaped(text.substr(start, end - start)),
                "</mark>", Escaped(text.substr(end)));
}

std::string PlaceOf(const report::CallSite& call) {
  return StrCat("call ", WithCommas(call.number()), ", frame ", Number(call.frame()),
                call.list() == 0 ? "" : StrCat(", list ", call.list()));
}

std::string CallRow(const char* label, const char* kind, const report::CallSite& call,
                    std::string_view other = "") {
  if (call.text().empty()) return "";
  return Row(StrCat(label, " <span>", PlaceOf(call), "</span>"), kind,
             Contrasted(call.text(), other));
}

// A call reads the same if it moved, or if only its memory changed. The summary says which.
std::string ChangeRows(const Diff::Change& change) {
  const report::CallSite &before = change.before(), &after = change.after();
  if (before.text() == after.text()) return CallRow("Call", "call", after);
  return CallRow("Before", "removed", before, after.text()) +
         CallRow("After", "added", after, before.text());
}

std::string VariableRow(const std::string& heading, const Diff::Variable& variable) {
  const std::string &before = variable.before(), &after = variable.after();
  return Row(heading, "state",
             StrCat(Escaped(variable.name()), ": ",
                    before == after
                        ? "differs in a part that is not shown"
                        : StrCat(Contrasted(before, after), " → ", Contrasted(after, before))));
}

std::string CauseCard(const Diff::Cause& cause) {
  std::string rows = ChangeRows(cause.change());
  for (const Diff::Variable& variable : cause.state()) rows += VariableRow("State", variable);
  rows +=
      CallRow("Draw", "draw", cause.has_after_draw() ? cause.after_draw() : cause.before_draw());
  std::string notes = cause.proven() ? "Proven by a replay without it." : "The likeliest suspect.";
  if (!cause.frames().empty())
    StrAppend(&notes, " Shows in ", Escaped(FramesText(cause.frames())), ".");
  const std::string pixel =
      cause.has_pixel()
          ? Substitute(R"($0 data-pixel="$1,$2")", PictureAttribute(cause.frame(), cause.output()),
                       cause.pixel().x(), cause.pixel().y())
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

const char* EffectOf(const Diff::Change& change) {
  if (change.within_tolerance()) return "within the tolerances";
  return change.harmless() ? "does not show" : "not examined";
}

std::string OtherChange(const Diff::Change& change) {
  const std::string repeats =
      change.count() > 1 ? StrCat(" (", WithCommas(change.count()), " times)") : "";
  return Substitute("<p><span class=\"badge quiet\">$0</span> $1</p>\n", EffectOf(change),
                    Escaped(change.summary() + repeats));
}

std::string StateChange(const Diff::StateChange& change) {
  return StrCat("<table>", VariableRow("Frames " + Escaped(change.frames()), change.variable()),
                "</table>");
}

std::string DiffSection(const Result& result, int pictures_shown) {
  const Diff& diff = result.diff();
  std::string html = Several(diff.failures(), kChangesOnPage, Paragraph);
  if (diff.incomplete() && diff.failed()) html += Paragraph(DescribeGaps(diff));
  html += Several(diff.causes(), kCausesOnPage, CauseCard);
  if (!diff.unexplained_frames().empty()) {
    html += Paragraph("No cause was found for frames " + diff.unexplained_frames() + ".");
  }
  std::set<double> frames_shown;
  for (int i = 0; i < pictures_shown; ++i) {
    html += PicturesHtml(result, result.pictures(i), i == 0);
    frames_shown.insert(result.pictures(i).frame());
  }
  if (frames_shown.size() < diff.failed_frame_count()) {
    StrAppend(&html, R"(<p class="quiet">To keep this page small, it shows )", frames_shown.size(),
              " of the ", Number(diff.failed_frame_count()), " frames that failed.</p>\n");
  }
  return StrCat(html,
                Folded("State that differs", Several(diff.state(), kChangesOnPage, StateChange)),
                Folded("Other changes to the calls",
                       Several(diff.other_changes(), kChangesOnPage, OtherChange)));
}

const char* Tone(const Result& result) {
  if (result.verdict() == Result::PASSED) return "good";
  return IsFailure(result) && result.verdict() != Result::INCOMPLETE ? "bad" : "notable";
}

std::string Badge(const Result& result) {
  return Substitute(R"(<span class="badge $0">$1</span>)", Tone(result), VerdictName(result));
}

// As HTML in which no line ends after the dashes of a flag.
std::string KeepingFlags(const std::string& text) {
  return absl::StrJoin(absl::StrSplit(Escaped(text), ' '), " ",
                       [](std::string* html, absl::string_view word) {
                         const bool is_flag = absl::StartsWith(word, "-");
                         StrAppend(html, is_flag ? "<span>" : "", word, is_flag ? "</span>" : "");
                       });
}

std::string Labelled(const char* kind, const char* label, const std::string& html) {
  return Substitute("<div class=\"labelled $0\"><b>$1</b> <p>$2</p></div>\n", kind, label, html);
}

std::string CaseSection(const Result& result, int pictures_shown) {
  std::string html = Substitute("<section id=\"case-$0\"><h2>$1 <bdi>$2</bdi></h2>\n",
                                result.index(), Badge(result), Escaped(result.name()));
  const bool diff_tells_it = result.verdict() == Result::DIFFERENT && result.has_diff();
  if (!diff_tells_it && !result.message().empty()) html += Paragraph(result.message());
  for (const std::string& warning : result.warnings())
    html += Labelled("warning", "Warning", Escaped(warning));
  if (result.has_diff()) html += DiffSection(result, pictures_shown);
  if (IsFailure(result) && !result.command().empty()) {
    html +=
        Labelled("command", "Command", StrCat("<code>", KeepingFlags(result.command()), "</code>"));
  }
  if (!result.next_step().empty())
    html += Labelled("next", "Next step", KeepingFlags(result.next_step()));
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
    if (result.verdict() == Result::PASSED && !result.has_diff() && result.warnings().empty()) {
      StrAppend(&passed, "<li>", Escaped(result.name()), "</li>\n");
      continue;
    }
    StrAppend(&index, "<tr><td>", Badge(result), "</td><th><a href=\"#case-", result.index(), "\">",
              Escaped(result.name()), "</a></th><td>", Escaped(Gist(result)), "</td></tr>\n");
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
