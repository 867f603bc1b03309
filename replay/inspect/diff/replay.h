// A tape with a reference of its own to play it.
#pragma once

#include <array>
#include <memory>
#include <utility>

#include "replay/inspect/diff/shot.h"
#include "replay/player/player.h"
#include "replay/player/reference.h"

namespace gltape::inspect {

using Readers = std::array<std::shared_ptr<TapeReader>, 2>;  // Of the tapes before and after.

struct Replay {
  Replay(std::shared_ptr<TapeReader> tape, int threads)
      : reader(std::move(tape)),
        reference({.device = {.threads = threads}, .limits = {}, .pixels_only = true}),
        player(*reader, reference) {}

  // Of the frame that has just ended. `picture` is one that was taken of it already.
  Shot Shoot(std::shared_ptr<const raster::Picture> picture = nullptr) {
    if (!picture) picture = player.TakePicture(false);
    reference.Wait(*picture);
    return {picture->hash, reference.ShownSurface(player.ShownDrawable())};
  }

  const std::shared_ptr<TapeReader> reader;
  player::Reference reference;
  player::Player player;
};

}  // namespace gltape::inspect
