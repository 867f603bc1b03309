#include "replay/gl/state/pixel_listing.h"

#include <string>

#include "replay/gl/context.h"
#include "replay/gl/framebuffer/renderbuffers.h"
#include "replay/gl/texture/environment.h"
#include "replay/gl/texture/parameters.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {
namespace {

constexpr NamedEnum kPixelMapNames[] = {
    GLTAPE_NAMED(GL_PIXEL_MAP_I_TO_I), GLTAPE_NAMED(GL_PIXEL_MAP_S_TO_S),
    GLTAPE_NAMED(GL_PIXEL_MAP_I_TO_R), GLTAPE_NAMED(GL_PIXEL_MAP_I_TO_G),
    GLTAPE_NAMED(GL_PIXEL_MAP_I_TO_B), GLTAPE_NAMED(GL_PIXEL_MAP_I_TO_A),
    GLTAPE_NAMED(GL_PIXEL_MAP_R_TO_R), GLTAPE_NAMED(GL_PIXEL_MAP_G_TO_G),
    GLTAPE_NAMED(GL_PIXEL_MAP_B_TO_B), GLTAPE_NAMED(GL_PIXEL_MAP_A_TO_A)};

constexpr NamedEnum kEnvironmentNames[] = {
    GLTAPE_NAMED(GL_TEXTURE_ENV_MODE), GLTAPE_NAMED(GL_TEXTURE_ENV_COLOR),
    GLTAPE_NAMED(GL_TEXTURE_LOD_BIAS), GLTAPE_NAMED(GL_COORD_REPLACE),
    GLTAPE_NAMED(GL_COMBINE_RGB),      GLTAPE_NAMED(GL_COMBINE_ALPHA),
    GLTAPE_NAMED(GL_RGB_SCALE),        GLTAPE_NAMED(GL_ALPHA_SCALE),
    GLTAPE_NAMED(GL_SRC0_RGB),         GLTAPE_NAMED(GL_SRC1_RGB),
    GLTAPE_NAMED(GL_SRC2_RGB),         GLTAPE_NAMED(GL_SRC0_ALPHA),
    GLTAPE_NAMED(GL_SRC1_ALPHA),       GLTAPE_NAMED(GL_SRC2_ALPHA),
    GLTAPE_NAMED(GL_OPERAND0_RGB),     GLTAPE_NAMED(GL_OPERAND1_RGB),
    GLTAPE_NAMED(GL_OPERAND2_RGB),     GLTAPE_NAMED(GL_OPERAND0_ALPHA),
    GLTAPE_NAMED(GL_OPERAND1_ALPHA),   GLTAPE_NAMED(GL_OPERAND2_ALPHA)};

constexpr NamedEnum kTextureNames[] = {
    GLTAPE_NAMED(GL_TEXTURE_MIN_FILTER),  GLTAPE_NAMED(GL_TEXTURE_MAG_FILTER),
    GLTAPE_NAMED(GL_TEXTURE_WRAP_S),      GLTAPE_NAMED(GL_TEXTURE_WRAP_T),
    GLTAPE_NAMED(GL_TEXTURE_WRAP_R),      GLTAPE_NAMED(GL_TEXTURE_BORDER_COLOR),
    GLTAPE_NAMED(GL_TEXTURE_PRIORITY),    GLTAPE_NAMED(GL_TEXTURE_MIN_LOD),
    GLTAPE_NAMED(GL_TEXTURE_MAX_LOD),     GLTAPE_NAMED(GL_TEXTURE_LOD_BIAS),
    GLTAPE_NAMED(GL_TEXTURE_BASE_LEVEL),  GLTAPE_NAMED(GL_TEXTURE_MAX_LEVEL),
    GLTAPE_NAMED(GL_GENERATE_MIPMAP),     GLTAPE_NAMED(GL_TEXTURE_MAX_ANISOTROPY),
    GLTAPE_NAMED(GL_DEPTH_TEXTURE_MODE),  GLTAPE_NAMED(GL_TEXTURE_COMPARE_MODE),
    GLTAPE_NAMED(GL_TEXTURE_COMPARE_FUNC)};

constexpr NamedEnum kImageNames[] = {
    GLTAPE_NAMED(GL_TEXTURE_INTERNAL_FORMAT), GLTAPE_NAMED(GL_TEXTURE_WIDTH),
    GLTAPE_NAMED(GL_TEXTURE_HEIGHT), GLTAPE_NAMED(GL_TEXTURE_DEPTH)};

constexpr NamedEnum kRenderbufferNames[] = {
    GLTAPE_NAMED(GL_RENDERBUFFER_INTERNAL_FORMAT), GLTAPE_NAMED(GL_RENDERBUFFER_WIDTH),
    GLTAPE_NAMED(GL_RENDERBUFFER_HEIGHT), GLTAPE_NAMED(GL_RENDERBUFFER_SAMPLES)};

// In the order of TextureTarget.
constexpr const char* kTargetNames[] = {"1D", "2D", "rectangle", "3D", "cube"};
constexpr const char* kFaceNames[] = {"+x ", "-x ", "+y ", "-y ", "+z ", "-z "};

std::string Numbered(const char* prefix, uint64_t number) {
  return prefix + std::to_string(number);
}

template <typename Object, typename Result>
void ListAnswers(StateListing& listing, std::span<const NamedEnum> names, const Object& object,
                 Result (*query)(const Object&, GLenum, Reply&)) {
  for (const NamedEnum& name : names) {
    listing.Add(name.name, [&](Reply& reply) { query(object, name.value, reply); });
  }
}

void SetTextureAsOwner(StateListing& listing, const TextureObject& texture,
                       const std::string& part) {
  const ObjectPart object = {ObjectClass::kTexture, texture.name, part};
  if (texture.name != 0) return listing.SetOwner(object);
  listing.SetOwner(object, std::string("default ") + kTargetNames[texture.target] + " texture" +
                               (part.empty() ? "" : " ") + part);
}

void ListParameters(StateListing& listing, const TextureObject& texture) {
  listing.Add("GL_TEXTURE_TARGET", Kind::kEnum, FactsOf(texture.target).name);
  ListAnswers(listing, kTextureNames, texture.parameters(), QueryTexture);
}

void ListTexture(Context& gl, StateListing& listing, TextureObject& texture) {
  const TargetFacts& facts = FactsOf(texture.target);
  SetTextureAsOwner(listing, texture, "");
  ListParameters(listing, texture);
  for (int level = 0; level < facts.levels(); ++level) {
    for (int face = 0; face < facts.faces; ++face) {
      if (!texture.shape(face, level).format) continue;
      SetTextureAsOwner(listing, texture,
                        (facts.faces > 1 ? kFaceNames[face] : "") + Numbered("level ", level));
      ListAnswers(listing, kImageNames, texture.shape(face, level), QueryImage);
      listing.AddBytes("texels",
                       std::as_bytes(std::span(texture.EditImage(face, level).Texels(gl)->words)));
    }
  }
}

void ListAttachment(StateListing& listing, const Attachment& attachment) {
  const auto add = [&](const char* name, Kind kind, double value) {
    listing.Add(std::string("GL_FRAMEBUFFER_ATTACHMENT_") + name, kind, value);
  };
  add("OBJECT_TYPE", Kind::kEnum, attachment.texture ? GL_TEXTURE : GL_RENDERBUFFER);
  listing.AddName("GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME",
                  attachment.texture ? ObjectClass::kTexture : ObjectClass::kRenderbuffer,
                  attachment.texture ? attachment.texture->name : NameOf(attachment.renderbuffer));
  if (!attachment.texture) return;
  add("TEXTURE_LEVEL", Kind::kInteger, attachment.level);
  add("TEXTURE_LAYER", Kind::kInteger, attachment.layer);
  if (attachment.texture->target == kTextureCube) {
    add("TEXTURE_CUBE_MAP_FACE", Kind::kEnum, GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment.face);
  }
}

void ListFramebuffer(StateListing& listing, const Framebuffer& framebuffer) {
  ObjectPart owner = {ObjectClass::kFramebuffer, framebuffer.name};
  listing.SetOwner(owner);
  listing.Add("GL_DRAW_BUFFER", Kind::kEnum, framebuffer.draw_buffer);
  listing.Add("GL_READ_BUFFER", Kind::kEnum, framebuffer.read_buffer);
  for (size_t point = 0; point < framebuffer.attachments.size(); ++point) {
    if (!framebuffer.attachments[point]) continue;
    const char* other =
        point == Framebuffer::kDepth ? "GL_DEPTH_ATTACHMENT" : "GL_STENCIL_ATTACHMENT";
    owner.part = point < kColorAttachments ? Numbered("GL_COLOR_ATTACHMENT", point) : other;
    listing.SetOwner(owner);
    ListAttachment(listing, framebuffer.attachments[point]);
  }
}

void ListObjects(Context& gl, StateListing& listing) {
  for (const auto& [name, query] : gl.queries.names) {
    if (!query) continue;
    listing.SetOwner(ObjectPart{ObjectClass::kQuery, name});
    listing.Add("GL_QUERY_RESULT", Kind::kInteger, static_cast<double>(query->samples));
  }
  for (const auto& texture : gl.textures.defaults) ListTexture(gl, listing, *texture);
  for (const auto& [name, texture] : gl.shared->textures) {
    if (texture) ListTexture(gl, listing, *texture);
  }
  for (const auto& [name, buffer] : gl.shared->renderbuffers) {
    if (!buffer) continue;
    listing.SetOwner(ObjectPart{ObjectClass::kRenderbuffer, name});
    ListAnswers(listing, kRenderbufferNames, *buffer, QueryRenderbuffer);
  }
  for (const auto& [name, framebuffer] : gl.shared->framebuffers) {
    if (framebuffer) ListFramebuffer(listing, *framebuffer);
  }
}

void ListSettings(Context& gl, StateListing& listing) {
  for (const NamedEnum& map : kPixelMapNames) {
    listing.Add(map.name, [&](Reply& reply) {
      for (const float value : gl.pixels.Map(map.value)) reply.PutFloat(value);
    });
  }
  listing.AddName("GL_CURRENT_QUERY", ObjectClass::kQuery, NameOf(gl.queries.active));
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    listing.SetOwner(Numbered("GL_TEXTURE", unit));
    ListAnswers(listing, kEnvironmentNames, gl.textures.units[unit], QueryEnvironment);
  }
}

// Every unit has the default textures bound, so those count only where they are enabled.
void ListBoundTextures(Context& gl, StateListing& listing) {
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    const TextureUnitState& state = gl.textures.units[unit];
    for (const auto& texture : state.bound) {
      if (texture->name == 0 && !state.enabled[texture->target]) continue;
      listing.SetOwner(Numbered("GL_TEXTURE", unit) + " " + kTargetNames[texture->target] +
                       " texture");
      ListParameters(listing, *texture);
      ListAnswers(listing, kImageNames, texture->shape(0, texture->parameters().base_level),
                  QueryImage);
    }
  }
}

}  // namespace

void ListPixelState(Context& gl, StateListing& listing) {
  if (listing.Wants(kSettingsPart)) ListSettings(gl, listing);
  if (listing.Wants(kStoredPart)) ListObjects(gl, listing);
  if (listing.Wants(kBoundTexturesPart)) ListBoundTextures(gl, listing);
}

}  // namespace gltape::gl
