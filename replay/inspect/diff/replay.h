// A tape with a reference of its own to play it.
#pragma once

#include <array>
#include <memory>
#include <utility>

#include "replay/inspect/diff/tiled_picture.h"
#include "replay/player/player.h"
#include "replay/player/reference.h"

namespace gltape::inspect {

using Readers = std::array<std::shared_ptr<TapeReader>, 2>;  // Of the tapes before and after.

struct Replay {
  Replay(std::shared_ptr<TapeReader> tape, int threads)
      : reader(std::move(tape)),
        reference({.device = {.threads = threads}, .limits = {}, .pixels_only = true}),
        player(*reader, reference) {}

  TiledPicture TakePicture(const player::Output& output) {
    const auto picture = reference.system().device().TakePicture(output.surface, false);
    reference.Wait(*picture);
    return TiledPicture{picture->hash, output.surface, output.channels}.Copy();
  }

  // The same without waiting: `copy` has the pixels once the picture has been waited for. It is
  // replaced unless it fits.
  std::shared_ptr<const raster::Picture> StartPicture(const player::Output& output,
                                                      std::shared_ptr<raster::Surface>& copy) {
    raster::Device& device = reference.system().device();
    const std::shared_ptr<raster::Surface>& shown = output.surface;
    std::shared_ptr<const raster::Picture> picture = device.TakePicture(shown, false);
    if (!copy || copy->bounds() != shown->bounds() || copy->samples() != shown->samples()) {
      copy = raster::MakeSurface(shown->bounds().x1, shown->bounds().y1, shown->samples(), 0);
    }
    device.Copy(shown, copy);
    return picture;
  }

  const std::shared_ptr<TapeReader> reader;
  player::Reference reference;
  player::Player player;
};

}  // namespace gltape::inspect
