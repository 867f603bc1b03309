// The DXT1, DXT3 and DXT5 formats of EXT_texture_compression_s3tc.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "replay/gl/texture/internal_format.h"

namespace gltape::gl {

inline constexpr int kBlockSide = 4;
using TexelBlock = std::array<uint32_t, size_t{kBlockSide} * kBlockSide>;  // Row by row.

constexpr int BlocksAcross(int texels) {
  return texels / kBlockSide + (texels % kBlockSide > 0 ? 1 : 0);
}

// `bytes` has the format's block_bytes.
TexelBlock DecodeBlock(const InternalFormat& format, const std::byte* bytes);
void EncodeBlock(const InternalFormat& format, const TexelBlock& texels, std::byte* bytes);

}  // namespace gltape::gl
