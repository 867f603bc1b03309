// The pictures of a frame, each as the pixels in which it differs from the one before.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>

#include "common/base/deflate.h"
#include "replay/inspect/view/streams.h"
#include "replay/raster/surface.h"

namespace gltape::inspect {

// Its streams, which cli/web/viewer/film.js reads:
//
//   targets    A line for each thing that is drawn on: `WIDTH HEIGHT NAME`. Its pixels start as 0.
//   patches    Varints. A patch is its row, its Cause, its target, its spans, and 0. A span is its
//              length, and then how far it starts from the end of the one before, in zigzag form.
//              Places count along the rows from the top left.
//   red, green, blue, alpha
//              A byte for each pixel of each span: its difference from the pixel before it in the
//              stream. Red and blue have green's difference taken off.
class PictureLog {
 public:
  enum class Cause : uint8_t {
    kEarlier,  // Whatever came before the row, such as the last frame, or draws without pictures.
    kRow
  };

  // Notes how a target looks now. Its drawing must be finished. False if there is no room for it.
  bool Add(uint64_t row, Cause cause, const std::string& name, raster::Surface& surface);

  uint64_t bytes() const;
  // Those stored, and a share of those that were only compared.
  uint64_t pixels() const { return stored_ + compared_ / 8; }
  void MoveInto(Streams& streams);

 private:
  struct Target {
    size_t index;
    raster::Surface seen;  // It shares each tile with the true surface until that is drawn on.
  };

  Target* FindTarget(const std::string& name, const raster::Surface& surface);
  void AddTile(raster::Surface& before, raster::Surface& after, raster::TilePlace place);
  void AddSpan(int64_t start, const uint32_t* words, int length);

  std::map<std::string, Target> targets_;
  const Target* last_target_ = nullptr;
  uint64_t area_ = 0, stored_ = 0, compared_ = 0;
  int64_t place_ = 0;  // The end of the last span.
  uint32_t word_ = 0;  // The last pixel.
  raster::Image before_, after_;
  raster::PlanePool pool_;
  Deflater names_, patches_;
  static constexpr Deflater::Content kChannel = Deflater::Content::kDifferences;
  std::array<Deflater, 4> channels_ = {Deflater(kChannel), Deflater(kChannel), Deflater(kChannel),
                                       Deflater(kChannel)};
};

}  // namespace gltape::inspect
