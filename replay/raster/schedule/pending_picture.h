// A picture while it is being taken, tile by tile.
#pragma once

#include <memory>
#include <vector>

#include "replay/raster/device.h"
#include "replay/raster/surface.h"

namespace gltape::raster {

class PendingPicture {
 public:
  PendingPicture(std::shared_ptr<Surface> surface, bool with_image);

  void TakeTile(TilePlace place);
  // After the last tile.
  void Finish();

  Surface& surface() const { return *surface_; }
  const std::shared_ptr<Picture>& picture() const { return picture_; }

 private:
  std::shared_ptr<Surface> surface_;
  std::shared_ptr<Picture> picture_ = std::make_shared<Picture>();
  std::vector<uint64_t> hashes_;
};

}  // namespace gltape::raster
