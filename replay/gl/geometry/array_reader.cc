#include "replay/gl/geometry/array_reader.h"

#include <algorithm>

#include "replay/gl/context.h"
#include "replay/gl/numbers.h"

namespace gltape::gl {
namespace {

const std::byte* FindBytesIn(const Client& client, const Buffer* buffer, Address address,
                             uint64_t size) {
  if (buffer == nullptr) return client.Find(address, size);
  return buffer->Holds(address, size) ? buffer->data.data() + address : nullptr;
}

// GL_BYTE to GL_FLOAT are in the same order.
raster::ComponentType ComponentTypeOf(GLenum type) {
  if (type == GL_DOUBLE) return raster::ComponentType::kDouble;
  return static_cast<raster::ComponentType>(type - GL_BYTE);
}

}  // namespace

const std::byte* FindBytes(const Context& gl, const Buffer* buffer, Address address,
                           uint64_t size) {
  return FindBytesIn(gl.client, buffer, address, size);
}

AttributeSet EnabledArrays(const Context& gl) {
  AttributeSet enabled = 0;
  for (int i = 0; i < kAttributeCount; ++i) enabled |= gl.arrays.arrays[i].enabled ? Only(i) : 0;
  return enabled;
}

AttributeSet AttributesInUse(const Context& gl) {
  if (gl.lists.open.list) return ~AttributeSet{0};
  const auto any = [](const auto& switches) { return std::ranges::count(switches, true) != 0; };
  const auto when = [](bool used, int attribute) { return used ? Only(attribute) : 0; };
  const LightingState& lighting = gl.lighting;
  const bool outlines = gl.rasterization.polygon_modes != std::array<GLenum, 2>{GL_FILL, GL_FILL};
  AttributeSet used =
      Only(raster::kPosition) | when(lighting.enabled, raster::kNormal) |
      when(!lighting.enabled || lighting.color_material, raster::kColor) |
      when(gl.fragment.color_sum, raster::kSecondaryColor) |
      when(gl.fragment.fog.enabled && gl.fragment.fog.coordinate_source == GL_FOG_COORD,
           raster::kFogCoord) |
      when(gl.color_index_mode, kColorIndex) | when(outlines, kEdgeFlag);
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    const bool fed_back = unit == 0 && gl.feedback.render_mode == GL_FEEDBACK;
    if (!fed_back && !any(gl.textures.units[unit].enabled)) continue;
    used |= Only(raster::kTexCoord0 + unit) | when(any(gl.tex_gen[unit].enabled), raster::kNormal);
  }
  return used;
}

raster::IndexArray FindIndices(const Context& gl, const Client& client, const ArrayDraw& draw) {
  if (!draw.is_indexed()) return {};
  const auto size = static_cast<uint8_t>(SizeOfType(draw.index_type));
  return {.data = FindBytesIn(client, gl.buffers.element_array.get(), draw.indices,
                              uint64_t{draw.count} * size),
          .size = size};
}

ArrayReader::ArrayReader(const Context& gl, int attribute)
    : ArrayReader(gl, gl.client, attribute) {}

ArrayReader::ArrayReader(const Context& gl, const Client& client, int attribute)
    : client_(client),
      array_(gl.arrays.arrays[attribute]),
      format_{nullptr, static_cast<uint32_t>(array_.stride), ComponentTypeOf(array_.type),
              static_cast<uint8_t>(array_.size),
              attribute == raster::kNormal || attribute == raster::kColor ||
                  attribute == raster::kSecondaryColor},
      element_size_(format_.element_bytes()) {
  if (format_.stride == 0) format_.stride = element_size_;
}

raster::VertexArray ArrayReader::Find(uint32_t first, uint32_t last) const {
  raster::VertexArray found = format_;
  if (!array_.buffer && array_.pointer == 0) return found;
  const uint64_t stride = format_.stride;
  found.data = FindBytesIn(client_, array_.buffer.get(), array_.pointer + first * stride,
                           (last - first) * stride + element_size_);
  return found;
}

bool ArrayReader::Read(uint32_t first, std::span<Vec4> out) const {
  const raster::VertexArray found = Find(first, first + (out.size() - 1));
  if (found.data != nullptr) found.Read(0, out);
  return found.data != nullptr;
}

}  // namespace gltape::gl
