#include "cli/reports/html_pictures.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/substitute.h"
#include "cli/support/markup.h"
#include "cli/web/page/page.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

using absl::StrCat;
using absl::Substitute;
using report::Diff;

// A PNG file has its width at byte 16 and its height at byte 20, high byte first.
int64_t PngSide(const std::string& png, size_t offset) {
  int64_t side = 0;
  for (size_t i = offset; i < std::min(offset + 4, png.size()); ++i) {
    side = side << 8 | static_cast<uint8_t>(png[i]);
  }
  return side;
}

std::string BoxElement(const char* kind, const report::Box& box) {
  if (box.width() <= 0 || box.height() <= 0) return "";
  return Substitute(R"(<i class="$0" style="--left:$1;--top:$2;--across:$3;--down:$4"></i>)", kind,
                    box.x(), box.y(), box.width(), box.height());
}

std::string Figure(const char* kind, const char* caption, const std::string& png,
                   const std::string& boxes) {
  return Substitute(R"(<figure class="$0"><figcaption>$1</figcaption>)"
                    R"(<div class="pane" style="--width:$2;--height:$3">)"
                    R"(<img alt="$1" src="$4"><div class="boxes">$5</div></div></figure>)"
                    "\n",
                    kind, png.empty() ? StrCat(caption, ": no picture") : caption, PngSide(png, 16),
                    PngSide(png, 20), PngAddress(png), png.empty() ? "" : boxes);
}

std::string DescribeChange(const Diff::Frame& frame) {
  const report::Box &before = frame.before_size(), &after = frame.after_size();
  if (before.width() != after.width() || before.height() != after.height()) {
    return Substitute("was $0 × $1, and is now $2 × $3", before.width(), before.height(),
                      after.width(), after.height());
  }
  return Substitute("$0 of $1 pixels changed, by up to $2", WithCommas(frame.changed_pixels()),
                    WithCommas(frame.pixels()), Counted(frame.levels(), "level"));
}

std::string DescribeFrame(const Diff::Frame& frame) {
  return StrCat(DescribeChange(frame), frame.witness() ? ", in the driver's own picture" : "");
}

std::string Heading(const report::Check::Pictures& pictures) {
  std::string label = pictures.label();
  if (label.empty()) label = absl::StrFormat("frame %.0f", pictures.frame());
  if (label.starts_with("frame")) label[0] = 'F';
  return Escaped(label);
}

}  // namespace

std::string PicturesHtml(const report::Check::Case& result, const report::Check::Pictures& pictures,
                         bool is_open) {
  const auto& frames = result.diff().frames();
  const auto found = std::ranges::find_if(frames, [&pictures](const Diff::Frame& frame) {
    return frame.frame() == pictures.frame() && frame.output() == pictures.output();
  });
  const bool is_listed = found != frames.end();
  const report::Box box = is_listed ? found->box() : report::Box();
  std::string boxes;
  for (const report::Box& region : result.ignored()) boxes += BoxElement("ignored", region);
  boxes += BoxElement("change", box);
  return StrCat(
      Substitute(R"(<details class="frame"$0 data-box="$1,$2,$3,$4"$5>)"
                 R"(<summary><b>$6</b> <span class="quiet">$7</span></summary>)",
                 PictureAttribute(pictures.frame(), pictures.output()), box.x(), box.y(),
                 box.width(), box.height(), is_open ? " open" : "", Heading(pictures),
                 is_listed ? DescribeFrame(*found) : ""),
      "\n<div class=\"panes\">\n", Figure("before", "Before", pictures.before(), boxes),
      Figure("after", "After", pictures.after(), boxes),
      Figure("difference", "Difference", pictures.changed(), boxes), "</div>",
      result.ignored().empty() ? "" : R"(<p class="quiet">Hatched regions are ignored.</p>)",
      "</details>\n");
}

std::string PictureAttribute(double frame, uint32_t output) {
  return absl::StrFormat(R"( data-picture="%.0f,%d")", frame, output);
}

}  // namespace gltape::cli
