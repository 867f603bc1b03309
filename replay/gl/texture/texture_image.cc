#include "replay/gl/texture/texture_image.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "replay/gl/context.h"
#include "replay/gl/footprint.h"
#include "replay/gl/pixels/packing.h"
#include "replay/gl/texture/s3tc.h"
#include "replay/raster/sharing.h"
#include "replay/raster/surface.h"

namespace gltape::gl {
namespace {

void Paste(const raster::Image& patch, raster::Image& image, Offset offset) {
  ForEachRow(SizeOf(patch), [&](int y, int z) {
    std::copy_n(patch.Row(y, z), patch.Offset(patch.width, 0, 0),
                &image.words[image.Offset(offset.x, offset.y + y, offset.z + z)]);
  });
}

}  // namespace

uint64_t ImageShape::CompressedBytes() const {
  return Extent{BlocksAcross(size.width), BlocksAcross(size.height), size.depth}.pixels() *
         format->block_bytes;
}

bool TextureImage::Define(Context& gl, const ImageShape& shape) {
  const uint64_t bytes =
      shape.size.pixels() * shape.format->storage().bytes() + shape.CompressedBytes();
  if (!gl.Reserve(reservation_, sizeof *this + bytes)) return false;
  shape_ = shape;
  ReplaceTexels(nullptr);
  blocks_ = std::vector<std::byte>(shape.CompressedBytes());
  layers_.clear();
  gl.dirty |= kTextures;
  // It may be attached, even with no surface so far.
  if (gl.framebuffers.draw->name != 0) gl.dirty |= kTarget;
  return true;
}

std::shared_ptr<const raster::Image> TextureImage::Texels(Context& gl) {
  std::shared_ptr<const raster::Image> texels = QueuedTexels(gl);
  AwaitTexels(gl);
  return texels;
}

std::shared_ptr<const raster::Image> TextureImage::QueuedTexels(Context& gl) {
  FetchDrawing(gl);
  if (!texels_) MakeBlankTexels();
  handed_out_ = true;
  return texels_;
}

void TextureImage::Write(Context& gl, Offset offset, Extent size, bool conforms,
                         const std::function<void(raster::Image&)>& fill) {
  if (size.empty()) return;
  raster::Image& texels = BeginWriting(gl, size);
  fill(texels);
  if (!conforms) {
    ForEachRow(size, [&](int y, int z) {
      Conform(*shape_.format,
              std::span(texels.Row(offset.y + y, offset.z + z) + offset.x, size.width));
    });
  }
  if (shape_.format->is_compressed()) Recompress(offset, size);
}

void TextureImage::Write(Context& gl, Offset offset, raster::Image patch) {
  const Extent size = SizeOf(patch);
  if (size.empty()) return;
  Conform(*shape_.format, patch.words);
  if (size == shape_.size) {
    DropSurfaces(gl);
    ReplaceTexels(std::make_shared<raster::Image>(std::move(patch)));
    gl.dirty |= kTextures;
  } else {
    Paste(patch, BeginWriting(gl, size), offset);
  }
  if (shape_.format->is_compressed()) Recompress(offset, size);
}

void TextureImage::QueueWrite(Context& gl, Offset offset,
                              const std::shared_ptr<raster::Image>& patch) {
  if (SizeOf(*patch) != shape_.size) FetchDrawing(gl);
  DropSurfaces(gl);
  QueuePaste(gl, offset, patch);
  gl.dirty |= kTextures;
}

void TextureImage::WriteBlocks(Context& gl, Offset offset, Extent size, const std::byte* blocks) {
  if (size.empty()) return;
  BeginWriting(gl, size);
  ForEachBlock(offset, size, [&](std::byte* block, Offset corner) {
    std::memcpy(block, blocks, shape_.format->block_bytes);
    blocks += shape_.format->block_bytes;
    Decode(block, corner);
  });
}

std::shared_ptr<raster::Surface> TextureImage::SurfaceOf(Context& gl, int layer, bool will_draw) {
  auto found = std::ranges::find(layers_, layer, &Layer::z);
  if (found == layers_.end()) {
    const auto [width, height, depth] = shape_.size;
    const raster::Format& storage = shape_.format->storage();
    Reservation reservation;
    if (!gl.Reserve(reservation, SurfaceBytes(storage, width, height, 1))) {
      return raster::MakeSurface(0, 0, 1, 0, storage);
    }
    std::shared_ptr<raster::Surface> surface;
    if (texels_) {
      AwaitTexels(gl);
      raster::Image slice(width, height, 1, storage);
      std::copy_n(texels_->Row(0, layer), slice.words.size(), slice.words.begin());
      surface = raster::SurfaceOf(slice);
      surface->NoteDrawing();
    } else {
      surface = raster::MakeSurface(width, height, 1, BlankWord(*shape_.format), storage);
    }
    found = layers_.insert(found, {layer, std::move(surface), std::move(reservation)});
  }
  if (will_draw) {
    found->drawn_on = true;
    gl.dirty |= kTextures;
  }
  return found->surface;
}

void TextureImage::DropSurfaces(Context& gl) {
  if (!layers_.empty()) gl.dirty |= kTarget;
  layers_.clear();
}

void TextureImage::FetchDrawing(Context& gl) {
  for (Layer& layer : layers_) {
    if (!std::exchange(layer.drawn_on, false)) continue;
    QueuePaste(gl, {0, 0, layer.z},
               gl.device().QueueRead(layer.surface, {0, 0, shape_.size.width, shape_.size.height}));
    gl.dirty |= kTarget;  // If it is still the target, the next draw must say so again.
  }
}

void TextureImage::QueuePaste(Context& gl, Offset offset,
                              const std::shared_ptr<raster::Image>& patch) {
  raster::Device& device = gl.device();
  const raster::Fence conformed =
      device.QueueTask([patch, format = shape_.format] { Conform(*format, patch->words); });
  if (SizeOf(*patch) == shape_.size) {
    ReplaceTexels(patch);
    ready_ = conformed;
    return;
  }
  if (!texels_) MakeBlankTexels();
  if (handed_out_ && !raster::IsSoleOwner(texels_)) {
    const std::shared_ptr<const raster::Image> old = texels_;
    ReplaceTexels(NewTexels());
    device.QueueTask([old, copy = texels_] { Paste(*old, *copy, {}); }, texels_.get());
  }
  handed_out_ = false;
  ready_ = device.QueueTask([patch, offset, texels = texels_] { Paste(*patch, *texels, offset); });
}

void TextureImage::AwaitTexels(Context& gl) {
  if (ready_ != 0) gl.device().Wait(std::exchange(ready_, 0));
}

void TextureImage::ReplaceTexels(std::shared_ptr<raster::Image> texels) {
  texels_ = std::move(texels);
  ready_ = 0;
  handed_out_ = false;
}

std::shared_ptr<raster::Image> TextureImage::NewTexels() const {
  const auto [width, height, depth] = shape_.size;
  return std::make_shared<raster::Image>(width, height, depth, shape_.format->storage());
}

void TextureImage::MakeBlankTexels() {
  ReplaceTexels(NewTexels());
  if (const uint32_t blank = BlankWord(*shape_.format)) std::ranges::fill(texels_->words, blank);
}

// The device may be drawing with the texels, so they are copied rather than waited for.
raster::Image& TextureImage::OwnTexels(Context& gl) {
  AwaitTexels(gl);
  if (!texels_) {
    MakeBlankTexels();
  } else if (!raster::IsSoleOwner(texels_)) {
    ReplaceTexels(std::make_shared<raster::Image>(*texels_));
  }
  return *texels_;
}

raster::Image& TextureImage::BeginWriting(Context& gl, Extent size) {
  if (size != shape_.size) {
    FetchDrawing(gl);
  } else if (!raster::IsSoleOwner(texels_)) {
    ReplaceTexels(NewTexels());
  }
  DropSurfaces(gl);
  gl.dirty |= kTextures;
  return OwnTexels(gl);
}

void TextureImage::Recompress(Offset offset, Extent size) {
  ForEachBlock(offset, size, [&](std::byte* block, Offset corner) {
    TexelBlock texels;  // Past the image's edge, the last texels repeat.
    for (int y = 0; y < kBlockSide; ++y) {
      const uint32_t* row = texels_->Row(std::min(corner.y + y, texels_->height - 1), corner.z);
      for (int x = 0; x < kBlockSide; ++x) {
        texels[y * kBlockSide + x] = row[std::min(corner.x + x, texels_->width - 1)];
      }
    }
    EncodeBlock(*shape_.format, texels, block);
    Decode(block, corner);
  });
}

template <typename Visitor>
void TextureImage::ForEachBlock(Offset offset, Extent size, Visitor visit) {
  const size_t columns = BlocksAcross(shape_.size.width), rows = BlocksAcross(shape_.size.height);
  for (int z = offset.z; z < offset.z + size.depth; ++z) {
    for (int y = offset.y / kBlockSide; y < BlocksAcross(offset.y + size.height); ++y) {
      for (int x = offset.x / kBlockSide; x < BlocksAcross(offset.x + size.width); ++x) {
        const size_t index = (z * rows + y) * columns + x;
        visit(&blocks_[index * shape_.format->block_bytes], {x * kBlockSide, y * kBlockSide, z});
      }
    }
  }
}

void TextureImage::Decode(const std::byte* block, Offset corner) {
  const TexelBlock texels = DecodeBlock(*shape_.format, block);
  const int columns = std::min(kBlockSide, texels_->width - corner.x);
  for (int y = 0; y < std::min(kBlockSide, texels_->height - corner.y); ++y) {
    std::copy_n(&texels[y * kBlockSide], columns, texels_->Row(corner.y + y, corner.z) + corner.x);
  }
}

}  // namespace gltape::gl
