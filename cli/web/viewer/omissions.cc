#include "cli/web/viewer/omissions.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

using absl::StrCat;
using inspect::FrameView;

std::string NameOf(const FrameView& frame) {
  return IsNumbered(frame) ? StrCat("frame ", frame.number) : "the end of the tape";
}

// Describes the first frame that has a lack, and counts the others.
void AddLack(const inspect::View& view, bool (*has_lack)(const inspect::FrameDetail&),
             std::string (*describe)(const FrameView&), std::vector<std::string>& lines) {
  const auto lacks = [&](const FrameView& frame) {
    return frame.detail && has_lack(*frame.detail);
  };
  const auto count = std::ranges::count_if(view.strip, lacks);
  if (count == 0) return;
  lines.push_back(describe(*std::ranges::find_if(view.strip, lacks)));
  if (count > 1) lines.back() += StrCat(" (likewise ", Counted(count - 1, "more frame"), ")");
}

std::string DescribeCalls(const FrameView& frame) {
  return StrCat(NameOf(frame), " lists only ", WithCommas(frame.detail->calls), " of its ",
                WithCommas(frame.calls), " calls; --calls ", *frame.detail->stops_at, "-",
                frame.first_call + frame.calls - 1, " goes on from there");
}

std::string DescribePictures(const FrameView& frame) {
  return StrCat(NameOf(frame), " has no picture for ",
                WithCommas(frame.detail->draws_without_picture), " of its ",
                WithCommas(frame.detail->draws), " draws",
                "; --calls FIRST-LAST brings in those of a shorter stretch");
}

std::string DescribeOutputs(const FrameView& frame) {
  return StrCat(NameOf(frame), " leaves out ", Counted(frame.detail->outputs_left_out, "output"),
                "; --calls FIRST-LAST brings in those of a shorter stretch");
}

std::string DescribeTargets(const FrameView& frame) {
  return NameOf(frame) +
         " draws on more pixels than a page can hold, so some targets have no pictures";
}

}  // namespace

std::vector<std::string> ListOmissions(const inspect::View& view) {
  using Detail = const inspect::FrameDetail&;
  std::vector<std::string> lines;
  const uint64_t detailed = std::ranges::count_if(
      view.strip, [](const FrameView& frame) { return frame.is_whole && frame.detail; });
  if (detailed < view.covered_frames) {
    lines.push_back(StrCat("to stay small, the page has the calls of ", WithCommas(detailed),
                           " of ", Counted(view.covered_frames, "frame"),
                           "; --frames RANGE brings in any others"));
  }
  if (view.stops_at) {
    lines.push_back(StrCat("to be quick, the page ends before frame ", *view.stops_at,
                           "; --frames brings in later ones, as in --frames last"));
  }
  AddLack(
      view, [](Detail detail) { return detail.stops_at.has_value(); }, DescribeCalls, lines);
  AddLack(
      view, [](Detail detail) { return detail.draws_without_picture != 0; }, DescribePictures,
      lines);
  AddLack(
      view, [](Detail detail) { return detail.has_oversized_target; }, DescribeTargets, lines);
  AddLack(
      view, [](Detail detail) { return detail.outputs_left_out != 0; }, DescribeOutputs, lines);
  return lines;
}

}  // namespace gltape::cli
