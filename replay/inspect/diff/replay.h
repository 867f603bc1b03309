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

  // Of the frame that has just ended.
  Shot Shoot() {
    const std::shared_ptr<const raster::Picture> picture = player.TakePicture(false);
    reference.Wait(*picture);
    return {picture->hash, reference.ShownSurface(player.ShownDrawable())};
  }

  // The same without waiting: `copy` has the frame once the picture has been waited for. It is
  // replaced unless it fits.
  std::shared_ptr<const raster::Picture> StartShot(std::shared_ptr<raster::Surface>& copy) {
    std::shared_ptr<const raster::Picture> picture = player.TakePicture(false);
    const std::shared_ptr<raster::Surface> shown = reference.ShownSurface(player.ShownDrawable());
    if (!copy || copy->bounds() != shown->bounds() || copy->samples() != shown->samples()) {
      copy = raster::MakeSurface(shown->bounds().x1, shown->bounds().y1, shown->samples(), 0);
    }
    reference.system().device().Copy(shown, copy);
    return picture;
  }

  const std::shared_ptr<TapeReader> reader;
  player::Reference reference;
  player::Player player;
};

}  // namespace gltape::inspect
