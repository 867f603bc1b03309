#include "replay/inspect/common/report.h"

#include <bit>

#include "absl/strings/str_cat.h"
#include "common/calls/call_printer.h"

namespace gltape::inspect {

report::Gaps ToReport(const player::Gaps& gaps) {
  report::Gaps out;
  out.set_cut(gaps.is_cut);
  out.set_unfinished(gaps.unfinished.value_or(""));
  for (const auto& [name, count] : gaps.missing) {
    report::Gaps::Missing& missing = *out.add_missing();
    missing.set_name(name);
    missing.set_count(count);
  }
  return out;
}

report::CallSite SiteOf(const Call& call, const TapeReader& reader) {
  report::CallSite site;
  site.set_number(reader.call_number());
  site.set_frame(reader.frame());
  site.set_name(NameOf(call));
  site.set_text(FormatCall(call));
  return site;
}

report::Output ToReport(const player::OutputInfo& output) {
  report::Output out;
  out.set_frame(output.frame);
  out.set_number(output.number);
  out.set_kind(KindName(output));
  out.set_call(output.call);
  out.set_label(Label(output));
  out.set_width(output.area.width());
  out.set_height(output.area.height());
  return out;
}

std::string PixelText(uint32_t pixel, player::Channels channels, bool with_alpha) {
  using player::Channels;
  const uint32_t top = pixel >> raster::kStencilShift;
  if (channels == Channels::kStencil) return absl::StrCat("stencil ", top);
  if (channels == Channels::kBytes) return absl::StrCat("0x", absl::Hex(pixel, absl::kZeroPad8));
  if (channels == Channels::kDepth) {
    const double depth = static_cast<double>(pixel & raster::kDepthBits) / raster::kDepthBits;
    return absl::StrCat(
        "depth ", FormatNumber(Scalar::kFloat, std::bit_cast<uint32_t>(static_cast<float>(depth))),
        with_alpha ? absl::StrCat(" with stencil ", top) : "");
  }
  return absl::StrCat(
      pixel & 255, " ", pixel >> 8 & 255, " ", pixel >> 16 & 255,
      with_alpha && channels == Channels::kRgba ? absl::StrCat(" with alpha ", top) : "");
}

void SetBox(const Area& area, report::Box& box) {
  box.set_x(area.x);
  box.set_y(area.y);
  box.set_width(area.width);
  box.set_height(area.height);
}

void AddChannels(uint32_t color, google::protobuf::RepeatedField<uint32_t>& channels) {
  for (int shift = 0; shift < 32; shift += 8) channels.Add(color >> shift & 255);
}

}  // namespace gltape::inspect
