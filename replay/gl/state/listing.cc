#include "replay/gl/state/listing.h"

#include <xxhash.h>

#include <array>
#include <vector>

#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

const char* NounOf(ObjectClass type) {
  switch (type) {
    case ObjectClass::kNoObject: break;
    case ObjectClass::kDisplayList: return "list";
    case ObjectClass::kTexture: return "texture";
    case ObjectClass::kBuffer: return "buffer";
    case ObjectClass::kQuery: return "query";
    case ObjectClass::kFramebuffer: return "framebuffer";
    case ObjectClass::kRenderbuffer: return "renderbuffer";
  }
  return "";
}

// Of the object whose name a variable holds.
ObjectClass ClassNamedBy(GLenum pname) {
  switch (pname) {
    case GL_LIST_BASE:
    case GL_LIST_INDEX: return ObjectClass::kDisplayList;
    case GL_TEXTURE_BINDING_1D:
    case GL_TEXTURE_BINDING_2D:
    case GL_TEXTURE_BINDING_3D:
    case GL_TEXTURE_BINDING_CUBE_MAP:
    case GL_TEXTURE_BINDING_RECTANGLE: return ObjectClass::kTexture;
    case GL_ARRAY_BUFFER_BINDING:
    case GL_ELEMENT_ARRAY_BUFFER_BINDING:
    case GL_PIXEL_PACK_BUFFER_BINDING:
    case GL_PIXEL_UNPACK_BUFFER_BINDING:
    case GL_VERTEX_ARRAY_BUFFER_BINDING:
    case GL_NORMAL_ARRAY_BUFFER_BINDING:
    case GL_COLOR_ARRAY_BUFFER_BINDING:
    case GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING:
    case GL_FOG_COORD_ARRAY_BUFFER_BINDING:
    case GL_INDEX_ARRAY_BUFFER_BINDING:
    case GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING:
    case GL_EDGE_FLAG_ARRAY_BUFFER_BINDING: return ObjectClass::kBuffer;
    case GL_DRAW_FRAMEBUFFER_BINDING:
    case GL_READ_FRAMEBUFFER_BINDING: return ObjectClass::kFramebuffer;
    case GL_RENDERBUFFER_BINDING: return ObjectClass::kRenderbuffer;
    default: return ObjectClass::kNoObject;
  }
}

// Those of the context itself, or else those of one texture unit.
void ListVariables(Context& gl, bool of_unit, int unit, StateListing& listing) {
  for (const StateTable* table : StateTables()) {
    for (const Variable& variable : table->variables) {
      if (!variable.is_listed()) continue;
      if ((variable.traits.scope != Scope::kContext) != of_unit) continue;
      listing.Add(
          variable.name, [&](Reply& reply) { Read(gl, variable, unit, reply); },
          ClassNamedBy(variable.pname));
    }
  }
}

void ListAllVariables(Context& gl, StateListing& listing) {
  ListVariables(gl, false, 0, listing);
  listing.Add("error", Kind::kEnum, gl.error);
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    listing.SetOwner("GL_TEXTURE" + std::to_string(unit));
    ListVariables(gl, true, unit, listing);
  }
}

}  // namespace

std::string ObjectPart::Text() const {
  return NounOf(type) + (" " + std::to_string(name)) + (part.empty() ? "" : " ") + part;
}

void VisitState(Context& gl, const StateVisitor& visitor, StateParts parts) {
  StateListing listing(visitor, parts);
  if (listing.Wants(kVariablesPart)) ListAllVariables(gl, listing);
  for (const StateTable* table : StateTables()) {
    listing.SetOwner("");
    table->list(gl, listing);
  }
}

void StateListing::SetOwner(ObjectPart object, std::string text) {
  object_ = std::move(object);
  owner_ = std::move(text);
}

void StateListing::Add(std::string_view name, const std::function<void(Reply&)>& query,
                       ObjectClass value_class) {
  for (;;) {
    Reply reply(values_.data(), values_.size());
    query(reply);
    if (reply.count() <= values_.size()) {
      return visitor_({owner_, name, reply.kind(), std::span(values_).first(reply.count()), object_,
                       value_class});
    }
    values_.resize(reply.count());
  }
}

void StateListing::Add(std::string_view name, Kind kind, double value) {
  visitor_({owner_, name, kind, {&value, 1}, object_, ObjectClass::kNoObject});
}

void StateListing::AddName(std::string_view name, ObjectClass type, GLuint object) {
  const double value = object;
  visitor_({owner_, name, Kind::kInteger, {&value, 1}, object_, type});
}

void StateListing::AddBytes(std::string_view name, Bytes bytes) {
  const std::array values = {static_cast<double>(bytes.size()),
                             static_cast<double>(XXH3_64bits(bytes.data(), bytes.size()) >> 16)};
  visitor_({owner_, name, Kind::kBytes, values, object_, ObjectClass::kNoObject});
}

}  // namespace gltape::gl
