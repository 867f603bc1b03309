// A texture's parameters and images, and what the device samples of them: sections 3.8.4 to 3.8.12.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "proto/limits.h"
#include "replay/gl/texture/targets.h"
#include "replay/gl/texture/texture_image.h"

namespace gltape::gl {

inline constexpr float kMaxAnisotropy = limits::kMaxTextureMaxAnisotropy;
inline constexpr float kMaxLodBias = limits::kMaxTextureLodBias;

struct TextureParameters {
  GLenum min_filter = GL_NEAREST_MIPMAP_LINEAR, mag_filter = GL_LINEAR;
  std::array<GLenum, 3> wrap = {GL_REPEAT, GL_REPEAT, GL_REPEAT};
  Vec4 border_color{};
  float priority = 1;
  float min_lod = -1000, max_lod = 1000, lod_bias = 0;
  int base_level = 0, max_level = 1000;
  bool generate_mipmap = false;
  float max_anisotropy = 1;
  GLenum depth_mode = GL_LUMINANCE;
  GLenum compare_mode = GL_NONE, compare_function = GL_LEQUAL;

  friend bool operator==(const TextureParameters&, const TextureParameters&) = default;
};

// In the order of raster::Wrap.
inline constexpr GLenum kWrapModes[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE,
                                        GL_CLAMP_TO_BORDER};

class TextureObject {
 public:
  explicit TextureObject(TextureTarget its_target);

  const TextureParameters& parameters() const { return parameters_; }
  void SetParameters(Context& gl, const TextureParameters& parameters);

  // Any level that is not negative has a shape.
  const ImageShape& shape(int face, int level) const;
  // For a level that the target has. The reference lasts until the next call.
  TextureImage& EditImage(int face, int level);

  // Null if the texture is incomplete. This waits until its texels can be read.
  const std::shared_ptr<const raster::Texture>& Sampled(Context& gl);
  // The same for the device, which needs no wait.
  const std::shared_ptr<const raster::Texture>& Queued(Context& gl) {
    if (!sampled_is_current_) Rebuild(gl);
    return sampled_;
  }
  // The base format that texture functions see in a complete texture.
  GLenum sampled_format() const { return sampled_format_; }

  // Whether the faces of the base level exist and agree.
  bool HasCompleteBase() const;
  // Replaces the levels above the base with halvings of it.
  void GenerateMipmaps(Context& gl, int face);

  GLuint name = 0;
  const TextureTarget target;

 private:
  size_t PlaceOf(int face, int level) const {
    return size_t{1} * level * FactsOf(target).faces + face;
  }
  int LastLevel(Extent base) const;
  bool HasLevel(int level) const;
  void Invalidate();
  void Rebuild(Context& gl);

  TextureParameters parameters_;
  std::vector<TextureImage> images_;
  std::shared_ptr<const raster::Texture> sampled_;
  GLenum sampled_format_ = GL_NONE;
  bool sampled_is_current_ = false;
};

// The one that the active unit has bound, or the proxy.
TextureObject& TextureOf(Context& gl, const ImageTarget& image);

}  // namespace gltape::gl
