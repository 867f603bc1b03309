#include "replay/inspect/report.h"

#include "common/call_printer.h"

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

void AddChannels(uint32_t color, google::protobuf::RepeatedField<uint32_t>& channels) {
  for (int shift = 0; shift < 32; shift += 8) channels.Add(color >> shift & 255);
}

}  // namespace gltape::inspect
