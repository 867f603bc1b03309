// What the witnesses of an output say, where its replays agree.
#pragma once

#include <array>
#include <optional>

#include "replay/inspect/common/witness.h"
#include "replay/inspect/diff/tiled_picture.h"

namespace gltape::inspect {

bool IsLikeReplay(const player::Witness& witness, const TiledPicture& replay,
                  const Tolerance& tolerance);

// If the two witnesses differ beyond the tolerance, their pictures. For one that is only a digest,
// the replay stands in: it was like it when the baseline was written.
std::optional<std::array<TiledPicture, 2>> FindDisagreement(
    const std::array<const player::Witness*, 2>& witnesses, const TiledPicture& replay,
    bool is_same_driver, const Tolerance& tolerance);

}  // namespace gltape::inspect
