#include "replay/inspect/diff/witness_diff.h"

#include "replay/inspect/diff/pixels.h"

namespace gltape::inspect {
namespace {

raster::Image PictureOf(const player::Witness& witness, const TiledPicture& replay) {
  return witness.digest ? replay.ToImage() : witness.image;
}

TiledPicture AsTiledPicture(const raster::Image& image, player::Channels channels) {
  return {0, raster::SurfaceOf(image.words.empty() ? raster::Image(1, 1) : image), channels};
}

}  // namespace

bool IsLikeReplay(const player::Witness& witness, const TiledPicture& replay,
                  const Tolerance& tolerance) {
  return witness.digest ||
         CompareLeniently(witness.image, replay.ToImage(), replay.channels, tolerance).matches();
}

std::optional<std::array<TiledPicture, 2>> FindDisagreement(
    const std::array<const player::Witness*, 2>& witnesses, const TiledPicture& replay,
    bool is_same_driver, const Tolerance& tolerance) {
  const player::Witness &before = *witnesses[0], &after = *witnesses[1];
  const player::Witness::Digest was = DigestOf(before, replay.channels, tolerance);
  const player::Witness::Digest now = DigestOf(after, replay.channels, tolerance);
  const bool ignores_the_same = was.ignored == now.ignored;
  if (ignores_the_same && was.pixels == now.pixels) return std::nullopt;

  const raster::Image a = PictureOf(before, replay), b = PictureOf(after, replay);
  const std::array shots = {AsTiledPicture(a, replay.channels), AsTiledPicture(b, replay.channels)};
  const bool has_both = !before.digest && !after.digest;
  if (is_same_driver && has_both) {
    return Compare(shots[0], shots[1], tolerance).Exceeds(tolerance) ? std::optional(shots)
                                                                     : std::nullopt;
  }
  const bool is_exact = is_same_driver && ignores_the_same;
  if (is_exact && !tolerance.allows_changes()) return shots;
  // The baseline of a case that has tolerances keeps a digest only where no pixel was off.
  const PixelVerdict verdict = CompareLeniently(a, b, replay.channels, tolerance);
  const bool agrees =
      tolerance.Allows(verdict.off, verdict.pixels) || (!is_exact && verdict.matches());
  return agrees ? std::nullopt : std::optional(shots);
}

}  // namespace gltape::inspect
