// The names of texture targets, and what each allows.
#pragma once

#include <bit>
#include <optional>

#include "proto/limits.h"
#include "replay/gl/texture/texture_state.h"

namespace gltape::gl {

inline constexpr int kMax3DSize = limits::kMax3DTextureSize;
inline constexpr int kCubeFaces = 6;

struct TargetFacts {
  GLenum name, proxy;
  raster::Texture::Type shape;
  int dimensions;
  int max_size = raster::kMaxSize;
  int faces = 1;
  bool has_mipmaps = true;

  constexpr int levels() const { return has_mipmaps ? std::bit_width<unsigned>(max_size) : 1; }
};

// In the order of TextureTarget.
inline constexpr TargetFacts kTargetFacts[] = {
    {GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D, raster::Texture::Type::k1D, 1},
    {GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D, raster::Texture::Type::k2D, 2},
    {GL_TEXTURE_RECTANGLE, GL_PROXY_TEXTURE_RECTANGLE, raster::Texture::Type::kRectangle, 2,
     raster::kMaxSize, 1, false},
    {GL_TEXTURE_3D, GL_PROXY_TEXTURE_3D, raster::Texture::Type::k3D, 3, kMax3DSize},
    {GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP, raster::Texture::Type::kCube, 2,
     raster::kMaxSize, kCubeFaces},
};

constexpr const TargetFacts& FactsOf(TextureTarget target) { return kTargetFacts[target]; }

constexpr bool IsLevel(TextureTarget target, int level) {
  return level >= 0 && level < FactsOf(target).levels();
}

// The target of a whole texture, or with `key` &TargetFacts::proxy that of its proxy.
constexpr std::optional<TextureTarget> ParseTextureTarget(
    GLenum name, GLenum TargetFacts::*key = &TargetFacts::name) {
  for (int target = 0; target < kTextureTargets; ++target) {
    if (kTargetFacts[target].*key == name) return static_cast<TextureTarget>(target);
  }
  return std::nullopt;
}

struct ImageTarget {
  TextureTarget target;
  int face = 0;
  bool is_proxy = false;
};

// The target of one image, for which a cube has six names.
constexpr std::optional<ImageTarget> ParseImageTarget(GLenum name) {
  if (const GLenum face = name - GL_TEXTURE_CUBE_MAP_POSITIVE_X; face < kCubeFaces) {
    return ImageTarget{kTextureCube, static_cast<int>(face)};
  }
  const std::optional<TextureTarget> target = ParseTextureTarget(name);
  if (!target || target == kTextureCube) return std::nullopt;
  return ImageTarget{*target};
}

constexpr std::optional<ImageTarget> ParseImageOrProxyTarget(GLenum name) {
  const std::optional<TextureTarget> proxy = ParseTextureTarget(name, &TargetFacts::proxy);
  return proxy ? ImageTarget{*proxy, 0, true} : ParseImageTarget(name);
}

}  // namespace gltape::gl
