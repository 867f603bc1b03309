// The parts that several commands' reports have in common.
#pragma once

#include <cstdint>

#include "proto/diff.pb.h"
#include "replay/inspect/common/tolerance.h"
#include "replay/player/output.h"
#include "replay/player/player.h"

namespace gltape::inspect {

report::Gaps ToReport(const player::Gaps& gaps);

// `call` is the one at which `reader` stands.
report::CallSite SiteOf(const Call& call, const TapeReader& reader);

report::Output ToReport(const player::OutputInfo& output);

// Like "255 0 0", "255 0 0 with alpha 128" or "depth 0.25". A picture that shows no alpha has none.
std::string PixelText(uint32_t pixel, player::Channels channels, bool with_alpha);

void SetBox(const Area& area, report::Box& box);

// Red, green, blue and alpha.
void AddChannels(uint32_t color, google::protobuf::RepeatedField<uint32_t>& channels);

}  // namespace gltape::inspect
