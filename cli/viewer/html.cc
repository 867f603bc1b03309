// Each frame's streams lie in the page as base64, and viewer.js unpacks them when it is chosen.
#include "cli/viewer/html.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/substitute.h"
#include "cli/page/page.h"
#include "cli/reports/markup.h"
#include "cli/viewer/viewer.css.h"
#include "cli/viewer/viewer.html.h"
#include "cli/viewer/viewer.js.h"
#include "common/png.h"
#include "common/text.h"

namespace gltape::cli {
namespace {

using absl::StrAppend;
using absl::StrCat;
using absl::Substitute;

std::string Notices(const char* tone, const std::vector<std::string>& sentences) {
  std::string html;
  for (const std::string& sentence : sentences) {
    StrAppend(&html, "<li class=\"", tone, "\">", Escaped(sentence), "</li>\n");
  }
  return html;
}

absl::StatusOr<std::string> FrameButton(const inspect::FrameView& frame) {
  std::string picture;
  if (const raster::Image& image = frame.thumbnail; !image.words.empty()) {
    absl::StatusOr<std::string> png = EncodePng(image.width, image.height, image.words);
    if (!png.ok()) return png;
    picture = StrCat(R"(<img alt="" src=")", PngAddress(*png), "\">");
  }
  std::string summary = Counted(frame.calls, "call"), listed;
  if (const auto& detail = frame.detail) {
    StrAppend(&summary, ", ", Counted(detail->draws, "draw"));
    if (detail->faults != 0) StrAppend(&summary, ", ", Counted(detail->faults, "fault"));
    listed = Substitute(R"( data-listed="$0,$1"$2)", detail->first_call, detail->calls,
                        detail->faults != 0 ? " data-faults" : "");
  }
  return Substitute(
             R"(<button tabindex="-1" data-frame="$0" data-calls="$1,$2"$3 title="$4">$5<span>$6</span></button>)",
             frame.number, frame.first_call, frame.calls, listed, summary, picture,
             frame.is_whole ? StrCat(frame.number) : "end") +
         "\n";
}

void AppendStreams(const inspect::FrameView& frame, std::string& html) {
  if (!frame.detail) return;
  for (const auto& [name, bytes] : frame.detail->streams) {
    StrAppend(&html, R"(<script type="application/zlib" id=")", name, "-", frame.number, "\">",
              absl::Base64Escape(bytes), "</script>\n");
  }
}

}  // namespace

absl::StatusOr<std::string> ViewerPage(const TapeSummary& tape, const inspect::View& view,
                                       const std::vector<std::string>& gaps,
                                       const std::vector<std::string>& omissions) {
  std::string strip;
  for (const inspect::FrameView& frame : view.strip) {
    absl::StatusOr<std::string> button = FrameButton(frame);
    if (!button.ok()) return button;
    strip += *button;
  }
  const std::string name = tape.path.substr(tape.path.rfind('/') + 1);
  const std::string facts = StrCat(Counted(tape.frames, "frame"), " · ", WithCommas(tape.calls),
                                   " calls", tape.program.empty() ? "" : " · ", tape.program);
  std::string html = PageStart(name + " · gltape", embedded::kViewerStyle);
  html += Substitute(embedded::kViewerBody, Escaped(name), Escaped(facts),
                     Notices("bad", gaps) + Notices("notable", omissions), strip);
  for (const inspect::FrameView& frame : view.strip) AppendStreams(frame, html);
  html += PageEnd(embedded::kViewerScript);
  return html;
}

}  // namespace gltape::cli
