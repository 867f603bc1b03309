#include "replay/gl/texture/parameters.h"

#include <algorithm>

#include "replay/gl/comparison.h"
#include "replay/gl/context.h"
#include "replay/gl/table.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {
namespace {

// In the order of the names that ask for their sizes.
constexpr GLenum kTexelComponents[] = {GL_RED,   GL_GREEN,     GL_BLUE,
                                       GL_ALPHA, GL_LUMINANCE, GL_INTENSITY};

// Returns `error` instead, unless the value is `valid`.
template <typename T>
GLenum SetIf(bool valid, T& parameter, const std::type_identity_t<T>& value,
             GLenum error = GL_INVALID_ENUM) {
  if (valid) parameter = value;
  return valid ? GL_NO_ERROR : error;
}

template <typename T>
GLenum Set(T& parameter, const std::type_identity_t<T>& value) {
  return SetIf(true, parameter, value);
}

GLenum SetParameter(TextureParameters& p, bool is_rectangle, GLenum pname, const Values& values) {
  const GLenum name = values.AsEnum();
  const float number = values.AsFloat();
  const GLint level = values.AsInt();
  const bool is_filter = name == GL_NEAREST || name == GL_LINEAR;
  const bool is_mipmap_filter =
      name >= GL_NEAREST_MIPMAP_NEAREST && name <= GL_LINEAR_MIPMAP_LINEAR;
  const bool repeats = name == GL_REPEAT || name == GL_MIRRORED_REPEAT;
  const bool is_wrap = PlaceIn<raster::Wrap>(kWrapModes, name) && !(is_rectangle && repeats);
  switch (pname) {
    case GL_TEXTURE_MIN_FILTER:
      return SetIf(is_filter || (is_mipmap_filter && !is_rectangle), p.min_filter, name);
    case GL_TEXTURE_MAG_FILTER: return SetIf(is_filter, p.mag_filter, name);
    case GL_TEXTURE_WRAP_S: return SetIf(is_wrap, p.wrap[0], name);
    case GL_TEXTURE_WRAP_T: return SetIf(is_wrap, p.wrap[1], name);
    case GL_TEXTURE_WRAP_R: return SetIf(is_wrap, p.wrap[2], name);
    case GL_TEXTURE_BORDER_COLOR:
      return SetIf(!values.is_scalar(), p.border_color, Clamped(values.AsColor()));
    case GL_TEXTURE_PRIORITY: return Set(p.priority, raster::Clamp(number, 0.0f, 1.0f));
    case GL_TEXTURE_MIN_LOD: return Set(p.min_lod, number);
    case GL_TEXTURE_MAX_LOD: return Set(p.max_lod, number);
    case GL_TEXTURE_LOD_BIAS: return Set(p.lod_bias, number);
    case GL_TEXTURE_BASE_LEVEL:
      if (is_rectangle && level != 0) return GL_INVALID_OPERATION;
      return SetIf(level >= 0, p.base_level, level, GL_INVALID_VALUE);
    case GL_TEXTURE_MAX_LEVEL: return SetIf(level >= 0, p.max_level, level, GL_INVALID_VALUE);
    case GL_GENERATE_MIPMAP: return Set(p.generate_mipmap, values.AsBool());
    case GL_TEXTURE_MAX_ANISOTROPY:
      return SetIf(number >= 1, p.max_anisotropy, std::min(number, kMaxAnisotropy),
                   GL_INVALID_VALUE);
    case GL_DEPTH_TEXTURE_MODE:
      return SetIf(name == GL_LUMINANCE || name == GL_INTENSITY || name == GL_ALPHA, p.depth_mode,
                   name);
    case GL_TEXTURE_COMPARE_MODE:
      return SetIf(name == GL_NONE || name == GL_COMPARE_R_TO_TEXTURE, p.compare_mode, name);
    case GL_TEXTURE_COMPARE_FUNC:
      return SetIf(ParseCompare(name).has_value(), p.compare_function, name);
    default: return GL_INVALID_ENUM;
  }
}

GLenum ReportedFormat(const ImageShape& shape) {
  return IsGenericCompressed(shape.requested_format) ? shape.format->name : shape.requested_format;
}

}  // namespace

void TexParameter(Context& gl, GLenum target, GLenum pname, const Values& values) {
  const std::optional<TextureTarget> parsed = ParseTextureTarget(target);
  if (!parsed) return gl.Fail(GL_INVALID_ENUM);
  TextureObject& texture = *gl.textures.active().bound[*parsed];
  if (pname == GL_DEPTH_TEXTURE_MODE && values.AsEnum() == GL_RED) {  // ARB_texture_rg.
    return gl.FailForLack(GL_INVALID_ENUM, "glTexParameter(GL_DEPTH_TEXTURE_MODE, GL_RED)");
  }
  TextureParameters parameters = texture.parameters();
  const GLenum error = SetParameter(parameters, parsed == kTextureRectangle, pname, values);
  if (error != GL_NO_ERROR) return gl.Fail(error);
  texture.SetParameters(gl, parameters);
}

void GetTexParameter(Context& gl, GLenum target, GLenum pname, Reply& reply) {
  const std::optional<TextureTarget> parsed = ParseTextureTarget(target);
  if (!parsed) return gl.Fail(GL_INVALID_ENUM);
  const TextureObject& texture = *gl.textures.active().bound[*parsed];
  if (const GLenum error = QueryTexture(texture.parameters(), pname, reply)) gl.Fail(error);
}

void GetTexLevelParameter(Context& gl, GLenum target, GLint level, GLenum pname, Reply& reply) {
  const std::optional<ImageTarget> image = ParseImageOrProxyTarget(target);
  if (!image) return gl.Fail(GL_INVALID_ENUM);
  if (!IsLevel(image->target, level)) return gl.Fail(GL_INVALID_VALUE);
  if (image->is_proxy && pname == GL_TEXTURE_COMPRESSED_IMAGE_SIZE)
    return gl.Fail(GL_INVALID_OPERATION);
  const ImageShape& shape = TextureOf(gl, *image).shape(image->face, level);
  if (const GLenum error = QueryImage(shape, pname, reply)) gl.Fail(error);
}

GLenum QueryTexture(const TextureParameters& parameters, GLenum pname, Reply& reply) {
  switch (pname) {
    case GL_TEXTURE_MIN_FILTER: reply.PutEnum(parameters.min_filter); break;
    case GL_TEXTURE_MAG_FILTER: reply.PutEnum(parameters.mag_filter); break;
    case GL_TEXTURE_WRAP_S: reply.PutEnum(parameters.wrap[0]); break;
    case GL_TEXTURE_WRAP_T: reply.PutEnum(parameters.wrap[1]); break;
    case GL_TEXTURE_WRAP_R: reply.PutEnum(parameters.wrap[2]); break;
    case GL_TEXTURE_BORDER_COLOR: reply.PutColor(parameters.border_color); break;
    case GL_TEXTURE_PRIORITY: reply.Put(Kind::kColor, parameters.priority); break;
    case GL_TEXTURE_RESIDENT: reply.PutBoolean(true); break;
    case GL_TEXTURE_MIN_LOD: reply.PutFloat(parameters.min_lod); break;
    case GL_TEXTURE_MAX_LOD: reply.PutFloat(parameters.max_lod); break;
    case GL_TEXTURE_LOD_BIAS: reply.PutFloat(parameters.lod_bias); break;
    case GL_TEXTURE_BASE_LEVEL: reply.PutInteger(parameters.base_level); break;
    case GL_TEXTURE_MAX_LEVEL: reply.PutInteger(parameters.max_level); break;
    case GL_GENERATE_MIPMAP: reply.PutBoolean(parameters.generate_mipmap); break;
    case GL_TEXTURE_MAX_ANISOTROPY: reply.PutFloat(parameters.max_anisotropy); break;
    case GL_DEPTH_TEXTURE_MODE: reply.PutEnum(parameters.depth_mode); break;
    case GL_TEXTURE_COMPARE_MODE: reply.PutEnum(parameters.compare_mode); break;
    case GL_TEXTURE_COMPARE_FUNC: reply.PutEnum(parameters.compare_function); break;
    default: return GL_INVALID_ENUM;
  }
  return GL_NO_ERROR;
}

GLenum QueryImage(const ImageShape& shape, GLenum pname, Reply& reply) {
  const bool is_compressed = shape.format && shape.format->is_compressed();
  switch (pname) {
    case GL_TEXTURE_WIDTH: reply.PutInteger(shape.size.width); break;
    case GL_TEXTURE_HEIGHT: reply.PutInteger(shape.size.height); break;
    case GL_TEXTURE_DEPTH: reply.PutInteger(shape.size.depth); break;
    case GL_TEXTURE_BORDER: reply.PutInteger(shape.border); break;
    case GL_TEXTURE_INTERNAL_FORMAT: reply.PutEnum(ReportedFormat(shape)); break;
    case GL_TEXTURE_DEPTH_SIZE: reply.PutInteger(ComponentBits(shape.format, GL_DEPTH)); break;
    case GL_TEXTURE_STENCIL_SIZE: reply.PutInteger(ComponentBits(shape.format, GL_STENCIL)); break;
    case GL_TEXTURE_COMPRESSED: reply.PutBoolean(is_compressed); break;
    case GL_TEXTURE_COMPRESSED_IMAGE_SIZE:
      if (!is_compressed) return GL_INVALID_OPERATION;
      reply.PutInteger(static_cast<int64_t>(shape.CompressedBytes()));
      break;
    default:
      const GLenum component = pname - GL_TEXTURE_RED_SIZE;
      if (component >= std::size(kTexelComponents)) return GL_INVALID_ENUM;
      reply.PutInteger(ComponentBits(shape.format, kTexelComponents[component]));
  }
  return GL_NO_ERROR;
}

}  // namespace gltape::gl
