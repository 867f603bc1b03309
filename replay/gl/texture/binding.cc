#include "replay/gl/texture/binding.h"

#include "replay/gl/command.h"
#include "replay/gl/objects.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {
namespace {

void Prioritize(Context& gl, GLuint name, float priority) {
  const std::shared_ptr<TextureObject>& texture = gl.shared->textures.Find(name);
  if (!texture) return;
  TextureParameters parameters = texture->parameters();
  parameters.priority = raster::Clamp(priority, 0.0f, 1.0f);
  texture->SetParameters(gl, parameters);
}

}  // namespace

void GenTextures(Context& gl, GLsizei n, Reply& names) {
  GenerateNames(gl, gl.shared->textures, n, names);
}

void DeleteTextures(Context& gl, GLsizei n, std::span<const GLuint> names) {
  DeleteObjects(gl, gl.shared->textures, n, names, [&](const auto& texture) {
    for (TextureUnitState& unit : gl.textures.units) {
      std::shared_ptr<TextureObject>& bound = unit.bound[texture->target];
      if (bound == texture) gl.Change(bound, gl.textures.defaults[texture->target], kTextures);
    }
    DetachFromBound(gl, texture.get());
  });
}

GLboolean IsTexture(Context& gl, GLuint name) { return gl.shared->textures.Find(name) != nullptr; }

void BindTexture(Context& gl, GLenum target, GLuint name) {
  const std::optional<TextureTarget> parsed = ParseTextureTarget(target);
  if (!parsed) return gl.Fail(GL_INVALID_ENUM);
  const std::shared_ptr<TextureObject>& texture =
      name != 0 ? FindOrMake(gl, gl.shared->textures, name, *parsed)
                : gl.textures.defaults[*parsed];
  if (!texture) return;
  if (texture->target != *parsed) return gl.Fail(GL_INVALID_OPERATION);
  gl.Change(gl.textures.active().bound[*parsed], texture, kTextures);
}

void ActiveTexture(Context& gl, GLenum unit) {
  constexpr GLenum kMostUnitsOfDrivers = 192;  // With those that only shaders can sample.
  if (unit - GL_TEXTURE0 >= kMostUnitsOfDrivers) return gl.Fail(GL_INVALID_ENUM);
  if (unit - GL_TEXTURE0 >= raster::kTextureUnits) {
    return gl.FailForLack(GL_INVALID_ENUM,
                          "glActiveTexture(GL_TEXTURE" + std::to_string(unit - GL_TEXTURE0) + ")");
  }
  gl.textures.active_unit = static_cast<int>(unit - GL_TEXTURE0);
}

void PrioritizeTextures(Context& gl, GLsizei n, std::span<const GLuint> names,
                        std::span<const GLfloat> priorities) {
  if (n < 0) return IssueError(gl, GL_INVALID_VALUE);
  for (size_t i = 0; i < names.size(); ++i) Issue<Prioritize>(gl, names[i], priorities[i]);
}

// Every texture is resident, and then the array is left alone.
GLboolean AreTexturesResident(Context& gl, GLsizei n, std::span<const GLuint> names,
                              Reply& /*residences*/) {
  const auto is_used = [&](GLuint name) { return name != 0 && gl.shared->textures.IsUsed(name); };
  if (n < 0 || !std::ranges::all_of(names, is_used)) return gl.Fail(GL_INVALID_VALUE, GL_FALSE);
  return GL_TRUE;
}

}  // namespace gltape::gl
