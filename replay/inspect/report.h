// The parts that several commands' reports have in common.
#pragma once

#include <cstdint>

#include "proto/diff.pb.h"
#include "replay/player/player.h"

namespace gltape::inspect {

report::Gaps ToReport(const player::Gaps& gaps);

// `call` is the one at which `reader` stands.
report::CallSite SiteOf(const Call& call, const TapeReader& reader);

// Red, green, blue and alpha.
void AddChannels(uint32_t color, google::protobuf::RepeatedField<uint32_t>& channels);

}  // namespace gltape::inspect
