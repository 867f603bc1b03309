// The checks and steps that all the ways of specifying an image share: sections 3.8.1 to 3.8.3.
// Whatever has no result has raised its error.
#pragma once

#include <optional>

#include "replay/gl/command.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {

// One image of one texture.
struct ImageSlot {
  const ImageShape& shape() const { return texture->shape(face, level); }
  TextureImage& Edit() const { return texture->EditImage(face, level); }
  // After its texels have changed: honours GL_GENERATE_MIPMAP.
  void Changed(Context& gl) const;

  TextureObject* texture;
  int face, level;
  bool is_proxy;
};

enum class Proxies : bool { kRefused, kAllowed };
inline constexpr int kAnyDimensions = 0;

std::optional<ImageSlot> FindSlot(Context& gl, int dimensions, GLenum target, GLint level,
                                  Proxies proxies = Proxies::kRefused);

// What a call asks a new image to be. Its size includes its border.
struct ImageRequest {
  // The texels that are kept: llvmpipe, like all of Mesa's Gallium drivers, drops the border.
  Offset inner_offset() const;
  Extent inner_size() const;

  int dimensions;
  GLenum target;
  GLint level;
  GLenum format;
  Extent size;
  GLint border;
};

// The format that was asked for, if the request's format, size and border can go together.
const InternalFormat* CheckRequest(Context& gl, const ImageSlot& slot, const ImageRequest& request);
// Whether a driver would need higher limits than ours for an image.
bool IsOversized(const ImageSlot& slot, Extent inner);
// Gives the slot blank texels. False for a proxy, which only learns whether the image would fit.
bool DefineImage(Context& gl, const ImageSlot& slot, const ImageRequest& request,
                 const InternalFormat& requested, GLenum type = GL_NONE);

// A part of an image that exists.
struct ImageRegion {
  int dimensions;
  GLenum target;
  GLint level;
  Offset offset;
  Extent size;
};

std::optional<ImageSlot> FindRegion(Context& gl, const ImageRegion& region);

// S3TC has no images but those of 2D textures and cubes.
inline bool CanCompress(TextureTarget target) {
  return target == kTexture2D || target == kTextureCube;
}

// Runs a call that specifies an image. One for a proxy reads no pixels and never goes into a list.
template <auto kServerHalf>
void IssueRequest(Context& gl, const ImageRequest& request, const PixelLayout& layout,
                  Memory pixels) {
  if (!ParseTextureTarget(request.target, &TargetFacts::proxy)) {
    return Issue<kServerHalf>(gl, request, TakeImage(gl, layout, pixels));
  }
  if (gl.assembly.inside_begin()) return gl.Fail(GL_INVALID_OPERATION);
  kServerHalf(gl, request, {layout});
}

}  // namespace gltape::gl
