#include "replay/gl/state/geometry_listing.h"

#include <string>
#include <utility>

#include "replay/gl/display_list.h"
#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

using TargetQuery = void (*)(Context& gl, GLenum target, GLenum pname, Reply& reply);

void ListAnswers(Context& gl, TargetQuery query, GLenum target,
                 std::initializer_list<NamedEnum> pnames, StateListing& listing) {
  for (const NamedEnum& pname : pnames) {
    listing.Add(pname.name, [&](Reply& reply) { query(gl, target, pname.value, reply); });
  }
}

void ListMaterials(Context& gl, StateListing& listing) {
  for (const NamedEnum face : {GLTAPE_NAMED(GL_FRONT), GLTAPE_NAMED(GL_BACK)}) {
    listing.SetOwner(std::string(face.name) + " material");
    ListAnswers(
        gl, GetMaterial, face.value,
        {GLTAPE_NAMED(GL_AMBIENT), GLTAPE_NAMED(GL_DIFFUSE), GLTAPE_NAMED(GL_SPECULAR),
         GLTAPE_NAMED(GL_EMISSION), GLTAPE_NAMED(GL_SHININESS), GLTAPE_NAMED(GL_COLOR_INDEXES)},
        listing);
  }
}

void ListLights(Context& gl, StateListing& listing) {
  for (int i = 0; i < raster::kLights; ++i) {
    listing.SetOwner("GL_LIGHT" + std::to_string(i));
    ListAnswers(
        gl, GetLight, GL_LIGHT0 + i,
        {GLTAPE_NAMED(GL_AMBIENT), GLTAPE_NAMED(GL_DIFFUSE), GLTAPE_NAMED(GL_SPECULAR),
         GLTAPE_NAMED(GL_POSITION), GLTAPE_NAMED(GL_SPOT_DIRECTION), GLTAPE_NAMED(GL_SPOT_EXPONENT),
         GLTAPE_NAMED(GL_SPOT_CUTOFF), GLTAPE_NAMED(GL_CONSTANT_ATTENUATION),
         GLTAPE_NAMED(GL_LINEAR_ATTENUATION), GLTAPE_NAMED(GL_QUADRATIC_ATTENUATION)},
        listing);
  }
}

void ListMaps(Context& gl, StateListing& listing) {
  for (const GLenum first : {GL_MAP1_COLOR_4, GL_MAP2_COLOR_4}) {
    for (GLenum target = first; target < first + kMapTargets; ++target) {
      listing.SetOwner(FindVariable(target)->name);
      ListAnswers(gl, GetMap, target,
                  {GLTAPE_NAMED(GL_ORDER), GLTAPE_NAMED(GL_DOMAIN), GLTAPE_NAMED(GL_COEFF)},
                  listing);
    }
  }
}

void ListTexGen(Context& gl, StateListing& listing) {
  const int active = gl.textures.active_unit;
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    gl.textures.active_unit = unit;
    for (const NamedEnum coordinate :
         {GLTAPE_NAMED(GL_S), GLTAPE_NAMED(GL_T), GLTAPE_NAMED(GL_R), GLTAPE_NAMED(GL_Q)}) {
      listing.SetOwner("GL_TEXTURE" + std::to_string(unit) + " " + coordinate.name);
      ListAnswers(gl, GetTexGen, coordinate.value,
                  {GLTAPE_NAMED(GL_TEXTURE_GEN_MODE), GLTAPE_NAMED(GL_OBJECT_PLANE),
                   GLTAPE_NAMED(GL_EYE_PLANE)},
                  listing);
    }
  }
  gl.textures.active_unit = active;
}

// The top of a stack is a variable. The matrices under it count from 1 at the bottom.
void ListMatrixStack(std::string owner, const MatrixStack& stack, StateListing& listing) {
  listing.SetOwner(std::move(owner));
  for (size_t i = 0; i < stack.below.size(); ++i) {
    listing.Add("matrix " + std::to_string(i + 1),
                [&](Reply& reply) { PutAll(reply, Kind::kFloat, stack.below[i]); });
  }
}

void ListClipPlanes(Context& gl, StateListing& listing) {
  for (int i = 0; i < raster::kClipPlanes; ++i) {
    listing.SetOwner(FindVariable(GL_CLIP_PLANE0 + i)->name);
    listing.Add("equation", [&](Reply& reply) { GetClipPlane(gl, GL_CLIP_PLANE0 + i, reply); });
  }
}

void ListMatrixStacks(Context& gl, StateListing& listing) {
  ListMatrixStack("GL_MODELVIEW stack", gl.transform.modelview, listing);
  ListMatrixStack("GL_PROJECTION stack", gl.transform.projection, listing);
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    ListMatrixStack("GL_TEXTURE" + std::to_string(unit) + " stack", gl.transform.texture[unit],
                    listing);
  }
}

void ListListsAndBuffers(const ShareGroup& shared, StateListing& listing) {
  for (const auto& [name, list] : shared.lists) {
    listing.SetOwner(ObjectPart{ObjectClass::kDisplayList, name});
    listing.Add("commands", Kind::kInteger, list ? static_cast<double>(list->size()) : 0);
  }
  for (const auto& [name, buffer] : shared.buffers) {
    if (!buffer) continue;
    listing.SetOwner(ObjectPart{ObjectClass::kBuffer, name});
    listing.Add("GL_BUFFER_USAGE", Kind::kEnum, buffer->usage);
    listing.Add("GL_BUFFER_ACCESS", Kind::kEnum, buffer->access);
    listing.Add("GL_BUFFER_MAPPED", Kind::kBoolean, buffer->mapped ? 1 : 0);
    listing.AddBytes("data", *buffer->data.store());
  }
}

}  // namespace

void ListGeometryState(Context& gl, StateListing& listing) {
  if (listing.Wants(kSettingsPart)) {
    listing.Add("name stack",
                [&](Reply& reply) { PutAll(reply, Kind::kInteger, gl.feedback.names); });
  }
  if (listing.Wants(kMaterialsPart)) ListMaterials(gl, listing);
  if (listing.Wants(kSettingsPart)) {
    ListLights(gl, listing);
    ListMaps(gl, listing);
    ListTexGen(gl, listing);
    ListClipPlanes(gl, listing);
  }
  if (listing.Wants(kStoredPart)) {
    ListMatrixStacks(gl, listing);
    ListListsAndBuffers(*gl.shared, listing);
  }
}

}  // namespace gltape::gl
