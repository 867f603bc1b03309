// The formats in which textures and renderbuffers are kept. OpenGL 1.5, tables 3.15 to 3.18.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <array>
#include <cstdint>
#include <span>

#include "replay/gl/pixels/pixel_format.h"
#include "replay/raster/format.h"

namespace gltape::gl {

struct InternalFormat {
  bool is_compressed() const { return block_bytes != 0; }
  bool has_depth() const { return depth_bits != 0; }
  bool has_stencil() const { return stencil_bits != 0; }
  // Whether its words have a colour, or an alpha, of their own.
  bool has_color() const { return bits[kRed] != 0; }
  bool has_alpha() const { return bits[kAlpha] != 0; }
  PixelKind kind() const;
  // How the renderer keeps its pixels.
  const raster::Format& storage() const {
    return has_depth() || has_stencil() ? raster::kDepth24Stencil8 : raster::kRgba8;
  }

  GLenum name;
  GLenum base;
  // Of each channel of a word. A format that asks for more than 8 gets 8, and one that asks for
  // fewer gets what llvmpipe gives.
  std::array<uint8_t, 4> bits{};
  uint8_t depth_bits = 0, stencil_bits = 0;
  uint8_t block_bytes = 0;  // Of 4 by 4 texels.
};

// Null for an unknown name. A generic compressed format is not compressed.
const InternalFormat* FindInternalFormat(GLenum name);

// The format that a texture gets. Like llvmpipe's, it depends on the type of the first pixels
// where `requested` has no size, and is S3TC for a generic compressed one that `may_compress`.
const InternalFormat& ChooseFormat(const InternalFormat& requested, GLenum type, bool may_compress);

bool IsGenericCompressed(GLenum name);

// Drops the channels and the precision that the format lacks, leaving words as they are sampled.
void Conform(const InternalFormat& format, std::span<uint32_t> words);
// The bits of a colour word that drawing may change.
uint32_t StoredBits(const InternalFormat& format);
// A black word that conforms.
uint32_t BlankWord(const InternalFormat& format);
// Whether Conform would leave alone all that is unpacked from `source` with no transfer.
bool AlreadyConforms(const InternalFormat& format, const PixelFormat& source);
// Turns words as they are sampled into what a query returns: luminance only in red. Table 6.1.
void PrepareForQuery(const InternalFormat& format, std::span<uint32_t> words);

// The size of GL_RED, GL_LUMINANCE, GL_INTENSITY, GL_DEPTH, GL_STENCIL and so on; 0 with no format.
int ComponentBits(const InternalFormat* format, GLenum component);

}  // namespace gltape::gl
