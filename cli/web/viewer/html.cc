// Each frame's streams lie in the page as base64, and viewer.js unpacks them when it is chosen.
#include "cli/web/viewer/html.h"

#include <map>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/substitute.h"
#include "cli/support/markup.h"
#include "cli/web/page/page.h"
#include "cli/web/viewer/viewer.css.h"
#include "cli/web/viewer/viewer.html.h"
#include "cli/web/viewer/viewer.js.h"
#include "common/base/png.h"
#include "common/base/text.h"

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

absl::StatusOr<std::string> ImageElement(const raster::Image& image) {
  if (image.words.empty()) return "";
  absl::StatusOr<std::string> png = EncodePng(image.width, image.height, image.words);
  if (!png.ok()) return png;
  return StrCat(R"(<img alt="" src=")", PngAddress(*png), "\">");
}

// `place` is the button of the strip that has its row.
absl::StatusOr<std::string> OutputButton(const inspect::OutputView& output, uint64_t place) {
  absl::StatusOr<std::string> picture = ImageElement(output.thumbnail);
  if (!picture.ok()) return picture;
  const player::OutputInfo& info = output.info;
  return Substitute(
      R"(<button data-frame="$0" data-row="$1" data-output="$2" title="$3">$4)"
      "<span><b>$5</b><br>$6×$7$8</span></button>\n",
      place, output.row, info.number, Label(info), *picture, KindName(info), info.area.width(),
      info.area.height(),
      info.kind == player::OutputInfo::Kind::kUnshown ? "" : StrCat(", call ", info.call));
}

// A list for each frame that has more than its own picture.
absl::StatusOr<std::string> OutputLists(const inspect::View& view) {
  std::map<uint64_t, std::vector<std::pair<const inspect::OutputView*, uint64_t>>> frames;
  for (const inspect::FrameView& frame : view.strip) {
    if (!frame.detail) continue;
    for (const inspect::OutputView& output : frame.detail->outputs) {
      frames[output.info.frame].emplace_back(&output, frame.number);
    }
  }
  std::string html;
  for (const auto& [frame, outputs] : frames) {
    if (outputs.size() == 1 && outputs[0].first->info.number == 0) continue;
    StrAppend(&html, R"(<div class="outputs" data-of=")", frame,
              R"(" role="group" aria-label="Outputs" hidden>)", "\n");
    for (const auto& [output, place] : outputs) {
      absl::StatusOr<std::string> button = OutputButton(*output, place);
      if (!button.ok()) return button;
      html += *button;
    }
    html += "</div>\n";
  }
  return html;
}

absl::StatusOr<std::string> FrameButton(const inspect::FrameView& frame) {
  absl::StatusOr<std::string> picture = ImageElement(frame.thumbnail);
  if (!picture.ok()) return picture;
  std::string summary = Counted(frame.calls, "call"), listed;
  if (const auto& detail = frame.detail) {
    StrAppend(&summary, ", ", Counted(detail->draws, "draw"));
    if (detail->faults != 0) StrAppend(&summary, ", ", Counted(detail->faults, "fault"));
    listed = Substitute(R"( data-listed="$0,$1"$2)", detail->first_call, detail->calls,
                        detail->faults != 0 ? " data-faults" : "");
  }
  return Substitute(
             R"(<button tabindex="-1" data-frame="$0" data-calls="$1,$2"$3 title="$4">$5<span>$6</span></button>)",
             frame.number, frame.first_call, frame.calls, listed, summary, *picture,
             IsNumbered(frame) ? StrCat(frame.number) : "end") +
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
  absl::StatusOr<std::string> outputs = OutputLists(view);
  if (!outputs.ok()) return outputs;
  const std::string name = tape.path.substr(tape.path.rfind('/') + 1);
  const std::string facts = StrCat(Counted(tape.frames, "frame"), " · ", WithCommas(tape.calls),
                                   " calls", tape.program.empty() ? "" : " · ", tape.program);
  std::string html = PageStart(name + " · gltape", embedded::kViewerStyle);
  html += Substitute(embedded::kViewerBody, Escaped(name), Escaped(facts),
                     Notices("bad", gaps) + Notices("notable", omissions), strip, *outputs);
  for (const inspect::FrameView& frame : view.strip) AppendStreams(frame, html);
  html += PageEnd(embedded::kViewerScript);
  return html;
}

}  // namespace gltape::cli
