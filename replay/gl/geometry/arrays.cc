// Describing vertex arrays. array_draws.cc reads them.
#include "replay/gl/geometry/arrays.h"

#include <algorithm>

#include "replay/gl/context.h"
#include "replay/gl/numbers.h"

namespace gltape::gl {
namespace {

// Table 2.4.
bool IsSignedAndWide(GLenum type) {
  return type == GL_SHORT || type == GL_INT || type == GL_FLOAT || type == GL_DOUBLE;
}
bool IsAnyNumber(GLenum type) { return SizeOfType(type) != 0; }

struct ArrayRules {
  bool takes_type;
  GLint min_size, max_size;
};

void SetPointer(Context& gl, int attribute, ArrayRules rules, GLint size, GLenum type,
                GLsizei stride, Address pointer) {
  if (stride < 0) return gl.Fail(GL_INVALID_VALUE);
  if (!rules.takes_type) return gl.Fail(GL_INVALID_ENUM);
  if (size < rules.min_size || size > rules.max_size) return gl.Fail(GL_INVALID_VALUE);
  VertexArray& array = gl.arrays.arrays[attribute];
  array = {array.enabled, size, type, stride, pointer, gl.buffers.array};
}

int TexCoordArray(const Context& gl) { return raster::kTexCoord0 + gl.arrays.active_texture; }

struct ArrayNames {
  int attribute;
  GLenum array, pointer;
};

// Null if no array has this name.
VertexArray* FindArray(Context& gl, GLenum ArrayNames::*which, GLenum name) {
  const std::array<ArrayNames, 8> all = {{
      {raster::kPosition, GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_POINTER},
      {raster::kNormal, GL_NORMAL_ARRAY, GL_NORMAL_ARRAY_POINTER},
      {raster::kColor, GL_COLOR_ARRAY, GL_COLOR_ARRAY_POINTER},
      {TexCoordArray(gl), GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_POINTER},
      {raster::kSecondaryColor, GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_POINTER},
      {raster::kFogCoord, GL_FOG_COORD_ARRAY, GL_FOG_COORD_ARRAY_POINTER},
      {kColorIndex, GL_INDEX_ARRAY, GL_INDEX_ARRAY_POINTER},
      {kEdgeFlag, GL_EDGE_FLAG_ARRAY, GL_EDGE_FLAG_ARRAY_POINTER},
  }};
  const auto* const found = std::ranges::find(all, name, which);
  return found != all.end() ? &gl.arrays.arrays[found->attribute] : nullptr;
}

void SetClientState(Context& gl, GLenum name, bool enabled) {
  VertexArray* const array = FindArray(gl, &ArrayNames::array, name);
  if (array == nullptr) return gl.Fail(GL_INVALID_ENUM);
  array->enabled = enabled;
}

// Table 2.5, from GL_V2F on: the sizes of the parts of an element, in their order in memory.
struct InterleavedFormat {
  GLint tex_coord, color, normal, position;
  GLenum color_type = GL_FLOAT;
};
constexpr std::array<InterleavedFormat, 14> kInterleavedFormats = {{
    {0, 0, 0, 2},
    {0, 0, 0, 3},
    {0, 4, 0, 2, GL_UNSIGNED_BYTE},
    {0, 4, 0, 3, GL_UNSIGNED_BYTE},
    {0, 3, 0, 3},
    {0, 0, 3, 3},
    {0, 4, 3, 3},
    {2, 0, 0, 3},
    {4, 0, 0, 4},
    {2, 4, 0, 3, GL_UNSIGNED_BYTE},
    {2, 3, 0, 3},
    {2, 0, 3, 3},
    {2, 4, 3, 3},
    {4, 4, 3, 4},
}};

}  // namespace

ArrayState::ArrayState() {
  arrays[raster::kNormal].size = arrays[raster::kSecondaryColor].size = 3;
  arrays[raster::kFogCoord].size = arrays[kColorIndex].size = arrays[kEdgeFlag].size = 1;
  arrays[kEdgeFlag].type = GL_UNSIGNED_BYTE;
}

void VertexPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer) {
  SetPointer(gl, raster::kPosition, {IsSignedAndWide(type), 2, 4}, size, type, stride, pointer);
}

void NormalPointer(Context& gl, GLenum type, GLsizei stride, Address pointer) {
  const ArrayRules rules = {IsSignedAndWide(type) || type == GL_BYTE, 3, 3};
  SetPointer(gl, raster::kNormal, rules, 3, type, stride, pointer);
}

void ColorPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer) {
  SetPointer(gl, raster::kColor, {IsAnyNumber(type), 3, 4}, size, type, stride, pointer);
}

void SecondaryColorPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer) {
  SetPointer(gl, raster::kSecondaryColor, {IsAnyNumber(type), 3, 4}, size, type, stride, pointer);
}

void IndexPointer(Context& gl, GLenum type, GLsizei stride, Address pointer) {
  const ArrayRules rules = {IsSignedAndWide(type) || type == GL_UNSIGNED_BYTE, 1, 1};
  SetPointer(gl, kColorIndex, rules, 1, type, stride, pointer);
}

void FogCoordPointer(Context& gl, GLenum type, GLsizei stride, Address pointer) {
  const ArrayRules rules = {type == GL_FLOAT || type == GL_DOUBLE, 1, 1};
  SetPointer(gl, raster::kFogCoord, rules, 1, type, stride, pointer);
}

void TexCoordPointer(Context& gl, GLint size, GLenum type, GLsizei stride, Address pointer) {
  SetPointer(gl, TexCoordArray(gl), {IsSignedAndWide(type), 1, 4}, size, type, stride, pointer);
}

void EdgeFlagPointer(Context& gl, GLsizei stride, Address pointer) {
  SetPointer(gl, kEdgeFlag, {true, 1, 1}, 1, GL_UNSIGNED_BYTE, stride, pointer);
}

void InterleavedArrays(Context& gl, GLenum format, GLsizei stride, Address pointer) {
  if (stride < 0) return gl.Fail(GL_INVALID_VALUE);
  if (format - GL_V2F >= kInterleavedFormats.size()) return gl.Fail(GL_INVALID_ENUM);
  const InterleavedFormat& parts = kInterleavedFormats[format - GL_V2F];
  if (stride == 0) {
    stride = (parts.tex_coord + parts.normal + parts.position) * SizeOfType(GL_FLOAT) +
             parts.color * SizeOfType(parts.color_type);
  }
  const auto set = [&](int attribute, GLint size, GLenum type) {
    VertexArray& array = gl.arrays.arrays[attribute];
    array.enabled = false;
    if (size != 0) array = {true, size, type, stride, pointer, gl.buffers.array};
    pointer += static_cast<Address>(size) * SizeOfType(type);
  };
  for (const int absent :
       {kEdgeFlag, kColorIndex, int{raster::kSecondaryColor}, int{raster::kFogCoord}}) {
    gl.arrays.arrays[absent].enabled = false;
  }
  set(TexCoordArray(gl), parts.tex_coord, GL_FLOAT);
  set(raster::kColor, parts.color, parts.color_type);
  set(raster::kNormal, parts.normal, GL_FLOAT);
  set(raster::kPosition, parts.position, GL_FLOAT);
}

void EnableClientState(Context& gl, GLenum array) { SetClientState(gl, array, true); }

void DisableClientState(Context& gl, GLenum array) { SetClientState(gl, array, false); }

void ClientActiveTexture(Context& gl, GLenum texture) {
  if (texture - GL_TEXTURE0 >= raster::kTextureUnits) return gl.Fail(GL_INVALID_ENUM);
  gl.arrays.active_texture = static_cast<int>(texture - GL_TEXTURE0);
}

void GetPointerv(Context& gl, GLenum pname, Reply& reply) {
  if (pname == GL_FEEDBACK_BUFFER_POINTER) return reply.PutAddress(gl.feedback.feedback.address);
  if (pname == GL_SELECTION_BUFFER_POINTER) return reply.PutAddress(gl.feedback.selection.address);
  const VertexArray* const array = FindArray(gl, &ArrayNames::pointer, pname);
  if (array == nullptr) return gl.Fail(GL_INVALID_ENUM);
  reply.PutAddress(array->pointer);
}

// EXT_compiled_vertex_array. A lock only allows caching, so it changes no draw.
void LockArrays(Context& gl, GLint first, GLsizei count) {
  if (first < 0 || count <= 0) return gl.Fail(GL_INVALID_VALUE);
  if (gl.arrays.locked_count != 0) return gl.Fail(GL_INVALID_OPERATION);
  gl.arrays.locked_first = first;
  gl.arrays.locked_count = count;
}

void UnlockArrays(Context& gl) {
  if (gl.arrays.locked_count == 0) return gl.Fail(GL_INVALID_OPERATION);
  gl.arrays.locked_first = gl.arrays.locked_count = 0;
}

}  // namespace gltape::gl
