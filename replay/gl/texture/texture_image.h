// One image of a texture. Its texels are plain rows for sampling, shared with the device until they
// change. A layer that a framebuffer uses is also a surface, and the two are reconciled on demand.
// Texels that come from drawing are left to the device's queue, and only a reader here waits for
// them.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "replay/gl/arguments.h"
#include "replay/gl/pixels/pixel_layout.h"
#include "replay/gl/system.h"
#include "replay/gl/texture/internal_format.h"

namespace gltape::gl {

struct ImageShape {
  // As compressed blocks; 0 for any other format.
  uint64_t CompressedBytes() const;

  const InternalFormat* format = nullptr;  // Null while the image is undefined.
  GLenum requested_format = GL_RGBA;
  Extent size{0, 0, 0};
  int border = 0;  // Only a proxy keeps its border.
};

class TextureImage {
 public:
  const ImageShape& shape() const { return shape_; }
  // For a proxy, which has no texels.
  void SetShape(const ImageShape& shape) { shape_ = shape; }
  // Gives it blank texels. False, with no change, if memory is short.
  bool Define(Context& gl, const ImageShape& shape);

  // The rest are for a defined image, and regions must lie inside it.
  std::shared_ptr<const raster::Image> Texels(Context& gl);
  // The same without waiting: until ready() has passed, the words are for queued work only.
  std::shared_ptr<const raster::Image> QueuedTexels(Context& gl);
  raster::Fence ready() const { return ready_; }
  // `fill` writes every texel of the region, which is then rounded to what the format can hold,
  // unless it `conforms` already.
  void Write(Context& gl, Offset offset, Extent size, bool conforms,
             const std::function<void(raster::Image&)>& fill);
  void Write(Context& gl, Offset offset, raster::Image patch);
  // The same for a patch whose words queued work gives. The format must not be compressed.
  void QueueWrite(Context& gl, Offset offset, const std::shared_ptr<raster::Image>& patch);

  // For a compressed format. The region starts at a block.
  void WriteBlocks(Context& gl, Offset offset, Extent size, const std::byte* blocks);
  Bytes blocks() const { return blocks_; }

  // If it `will_draw`, the surface counts as newer than the texels until those are next asked for.
  std::shared_ptr<raster::Surface> SurfaceOf(Context& gl, int layer, bool will_draw);

 private:
  struct Layer {
    int z;
    std::shared_ptr<raster::Surface> surface;
    Reservation reservation;
    bool drawn_on = false;
  };

  void DropSurfaces(Context& gl);
  void FetchDrawing(Context& gl);
  void QueuePaste(Context& gl, Offset offset, const std::shared_ptr<raster::Image>& patch);
  void AwaitTexels(Context& gl);
  void ReplaceTexels(std::shared_ptr<raster::Image> texels);
  std::shared_ptr<raster::Image> NewTexels() const;
  void MakeBlankTexels();
  raster::Image& OwnTexels(Context& gl);
  raster::Image& BeginWriting(Context& gl, Extent size);
  void Recompress(Offset offset, Extent size);
  // Calls `visit(bytes, corner)` for each block that a region touches.
  template <typename Visitor>
  void ForEachBlock(Offset offset, Extent size, Visitor visit);
  void Decode(const std::byte* block, Offset corner);

  ImageShape shape_;
  Reservation reservation_;
  std::shared_ptr<raster::Image> texels_;  // Null while they are all blank.
  raster::Fence ready_ = 0;                // The last task that writes them.
  bool handed_out_ = false;                // Someone besides those tasks may hold them.
  std::vector<std::byte> blocks_;
  std::vector<Layer> layers_;
};

}  // namespace gltape::gl
