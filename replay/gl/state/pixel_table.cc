// The state of the pixel side: tables 6.8 and 6.13 to 6.33.
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/framebuffers.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/state/pixel_listing.h"
#include "replay/gl/state/variables.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {
namespace {

constexpr std::array<GLenum, 3> kGeneralCompressedFormats = {GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
                                                             GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                                                             GL_COMPRESSED_RGBA_S3TC_DXT5_EXT};

// clang-format off
#define GLTAPE_FRAGMENT(suffix, kind, member, group) \
  GLTAPE_STATE(GL_##suffix, kind, gl.fragment.member, .groups = (group), .dirty = kFragments)
#define GLTAPE_FRAGMENT_SWITCH(suffix, member, group) \
  GLTAPE_SWITCH(GL_##suffix, gl.fragment.member, .groups = (group), .dirty = kFragments)
#define GLTAPE_PIXEL_MODE(suffix, kind, member) \
  GLTAPE_STATE(GL_##suffix, kind, gl.pixels.modes.member, .groups = GL_PIXEL_MODE_BIT)
#define GLTAPE_PIXEL_STORE(suffix, kind, member) \
  GLTAPE_STATE(GL_PACK_##suffix, kind, gl.pixels.pack.member, .client_groups = GL_CLIENT_PIXEL_STORE_BIT), \
  GLTAPE_STATE(GL_UNPACK_##suffix, kind, gl.pixels.unpack.member, .client_groups = GL_CLIENT_PIXEL_STORE_BIT)
#define GLTAPE_PIXEL_MAP(suffix) \
  GLTAPE_DERIVED(GL_PIXEL_MAP_##suffix##_SIZE, kInteger, gl.pixels.Map(GL_PIXEL_MAP_##suffix).size())
#define GLTAPE_TEXTURE_TARGET(suffix, target) \
  GLTAPE_SWITCH(GL_TEXTURE_##suffix, gl.textures.units[unit].enabled[target], \
                .groups = GL_TEXTURE_BIT, .dirty = kTextures, .scope = Scope::kActiveUnit), \
  GLTAPE_COMPUTED(GL_TEXTURE_BINDING_##suffix, kInteger, gl.textures.units[unit].bound[target]->name, \
                  .scope = Scope::kActiveUnit)

constexpr Variable kPixelVariables[] = {
    GLTAPE_FRAGMENT_SWITCH(FOG, fog.enabled, GL_FOG_BIT),
    GLTAPE_FRAGMENT(FOG_MODE, kEnum, fog.mode, GL_FOG_BIT),
    GLTAPE_FRAGMENT(FOG_COLOR, kColor, fog.color, GL_FOG_BIT),
    GLTAPE_FRAGMENT(FOG_INDEX, kFloat, fog.index, GL_FOG_BIT),
    GLTAPE_FRAGMENT(FOG_DENSITY, kFloat, fog.density, GL_FOG_BIT),
    GLTAPE_FRAGMENT(FOG_START, kFloat, fog.start, GL_FOG_BIT),
    GLTAPE_FRAGMENT(FOG_END, kFloat, fog.end, GL_FOG_BIT),
    GLTAPE_STATE(GL_FOG_COORD_SRC, kEnum, gl.fragment.fog.coordinate_source,
                 .groups = GL_FOG_BIT, .dirty = kVertices),
    GLTAPE_FRAGMENT_SWITCH(COLOR_SUM, color_sum, GL_FOG_BIT),

    GLTAPE_SWITCH(GL_MULTISAMPLE, gl.fragment.multisample.enabled,
                  .groups = GL_MULTISAMPLE_BIT, .dirty = kPrimitives | kFragments),
    GLTAPE_FRAGMENT_SWITCH(SAMPLE_ALPHA_TO_COVERAGE, multisample.alpha_to_coverage, GL_MULTISAMPLE_BIT),
    GLTAPE_FRAGMENT_SWITCH(SAMPLE_ALPHA_TO_ONE, multisample.alpha_to_one, GL_MULTISAMPLE_BIT),
    GLTAPE_FRAGMENT_SWITCH(SAMPLE_COVERAGE, multisample.coverage_enabled, GL_MULTISAMPLE_BIT),
    GLTAPE_FRAGMENT(SAMPLE_COVERAGE_VALUE, kFloat, multisample.coverage_value, GL_MULTISAMPLE_BIT),
    GLTAPE_FRAGMENT(SAMPLE_COVERAGE_INVERT, kBoolean, multisample.coverage_inverted, GL_MULTISAMPLE_BIT),

    GLTAPE_COMPUTED(GL_ACTIVE_TEXTURE, kEnum, GL_TEXTURE0 + gl.textures.active_unit),
    GLTAPE_SAVED(gl.textures.active_unit, .groups = GL_TEXTURE_BIT),
    GLTAPE_TEXTURE_TARGET(1D, kTexture1D),
    GLTAPE_TEXTURE_TARGET(2D, kTexture2D),
    GLTAPE_TEXTURE_TARGET(3D, kTexture3D),
    GLTAPE_TEXTURE_TARGET(CUBE_MAP, kTextureCube),
    GLTAPE_TEXTURE_TARGET(RECTANGLE, kTextureRectangle),
    GLTAPE_SAVED(gl.textures.units[unit].environment,
                 .groups = GL_TEXTURE_BIT, .dirty = kTextures, .scope = Scope::kActiveUnit),
    GLTAPE_SAVED(gl.textures.units[unit].replaces_sprite_coordinates,
                 .groups = GL_POINT_BIT, .dirty = kPrimitives, .scope = Scope::kActiveUnit),

    GLTAPE_FRAGMENT_SWITCH(SCISSOR_TEST, scissor.enabled, GL_SCISSOR_BIT),
    GLTAPE_FRAGMENT(SCISSOR_BOX, kInteger, scissor.box, GL_SCISSOR_BIT),

    GLTAPE_FRAGMENT_SWITCH(STENCIL_TEST, stencil.enabled, GL_STENCIL_BUFFER_BIT),
    GLTAPE_FRAGMENT(STENCIL_FUNC, kEnum, stencil.function, GL_STENCIL_BUFFER_BIT),
    GLTAPE_COMPUTED(GL_STENCIL_REF, kInteger, std::clamp(gl.fragment.stencil.reference, 0,
                                                         DrawFramebufferBits(gl, GL_STENCIL) > 0 ? 255 : 0)),
    GLTAPE_SAVED(gl.fragment.stencil.reference, .groups = GL_STENCIL_BUFFER_BIT, .dirty = kFragments),
    GLTAPE_FRAGMENT(STENCIL_VALUE_MASK, kInteger, stencil.value_mask, GL_STENCIL_BUFFER_BIT),
    GLTAPE_FRAGMENT(STENCIL_FAIL, kEnum, stencil.on_fail, GL_STENCIL_BUFFER_BIT),
    GLTAPE_FRAGMENT(STENCIL_PASS_DEPTH_FAIL, kEnum, stencil.on_depth_fail, GL_STENCIL_BUFFER_BIT),
    GLTAPE_FRAGMENT(STENCIL_PASS_DEPTH_PASS, kEnum, stencil.on_pass, GL_STENCIL_BUFFER_BIT),
    GLTAPE_FRAGMENT(STENCIL_WRITEMASK, kInteger, stencil.write_mask, GL_STENCIL_BUFFER_BIT),
    GLTAPE_FRAGMENT(STENCIL_CLEAR_VALUE, kInteger, clear.stencil, GL_STENCIL_BUFFER_BIT),

    GLTAPE_FRAGMENT_SWITCH(DEPTH_TEST, depth.enabled, GL_DEPTH_BUFFER_BIT),
    GLTAPE_FRAGMENT(DEPTH_FUNC, kEnum, depth.function, GL_DEPTH_BUFFER_BIT),
    GLTAPE_FRAGMENT(DEPTH_WRITEMASK, kBoolean, depth.write_mask, GL_DEPTH_BUFFER_BIT),
    GLTAPE_FRAGMENT(DEPTH_CLEAR_VALUE, kColor, clear.depth, GL_DEPTH_BUFFER_BIT),

    GLTAPE_FRAGMENT_SWITCH(ALPHA_TEST, alpha_test.enabled, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(ALPHA_TEST_FUNC, kEnum, alpha_test.function, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(ALPHA_TEST_REF, kColor, alpha_test.reference, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT_SWITCH(BLEND, blend.enabled, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(BLEND_SRC_RGB, kEnum, blend.source_rgb, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(BLEND_DST_RGB, kEnum, blend.target_rgb, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(BLEND_SRC_ALPHA, kEnum, blend.source_alpha, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(BLEND_DST_ALPHA, kEnum, blend.target_alpha, GL_COLOR_BUFFER_BIT),
    GLTAPE_DERIVED(GL_BLEND_SRC, kEnum, gl.fragment.blend.source_rgb),
    GLTAPE_DERIVED(GL_BLEND_DST, kEnum, gl.fragment.blend.target_rgb),
    GLTAPE_FRAGMENT(BLEND_EQUATION_RGB, kEnum, blend.equation_rgb, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(BLEND_EQUATION_ALPHA, kEnum, blend.equation_alpha, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(BLEND_COLOR, kColor, blend.color, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT_SWITCH(DITHER, dither, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT_SWITCH(COLOR_LOGIC_OP, logic_op.color_enabled, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT_SWITCH(INDEX_LOGIC_OP, logic_op.index_enabled, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(LOGIC_OP_MODE, kEnum, logic_op.operation, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(COLOR_WRITEMASK, kBoolean, color_mask, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(INDEX_WRITEMASK, kMask, index_mask, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(COLOR_CLEAR_VALUE, kColor, clear.color, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(INDEX_CLEAR_VALUE, kFloat, clear.index, GL_COLOR_BUFFER_BIT),
    GLTAPE_FRAGMENT(ACCUM_CLEAR_VALUE, kColor, clear.accumulation, GL_ACCUM_BUFFER_BIT),

    GLTAPE_COMPUTED(GL_DRAW_BUFFER, kEnum, gl.framebuffers.draw->draw_buffer),
    GLTAPE_COMPUTED(GL_READ_BUFFER, kEnum, gl.framebuffers.read->read_buffer),
    GLTAPE_COMPUTED(GL_DRAW_FRAMEBUFFER_BINDING, kInteger, gl.framebuffers.draw->name),
    GLTAPE_COMPUTED(GL_READ_FRAMEBUFFER_BINDING, kInteger, gl.framebuffers.read->name),
    GLTAPE_COMPUTED(GL_RENDERBUFFER_BINDING, kInteger, NameOf(gl.framebuffers.renderbuffer)),

    GLTAPE_PIXEL_STORE(SWAP_BYTES, kBoolean, swap_bytes),
    GLTAPE_PIXEL_STORE(LSB_FIRST, kBoolean, lsb_first),
    GLTAPE_PIXEL_STORE(ROW_LENGTH, kInteger, row_length),
    GLTAPE_PIXEL_STORE(IMAGE_HEIGHT, kInteger, image_height),
    GLTAPE_PIXEL_STORE(SKIP_PIXELS, kInteger, skip_pixels),
    GLTAPE_PIXEL_STORE(SKIP_ROWS, kInteger, skip_rows),
    GLTAPE_PIXEL_STORE(SKIP_IMAGES, kInteger, skip_images),
    GLTAPE_PIXEL_STORE(ALIGNMENT, kInteger, alignment),

    GLTAPE_PIXEL_MODE(MAP_COLOR, kBoolean, map_color),
    GLTAPE_PIXEL_MODE(MAP_STENCIL, kBoolean, map_stencil),
    GLTAPE_PIXEL_MODE(INDEX_SHIFT, kInteger, index_shift),
    GLTAPE_PIXEL_MODE(INDEX_OFFSET, kInteger, index_offset),
    GLTAPE_PIXEL_MODE(RED_SCALE, kFloat, scale.x),
    GLTAPE_PIXEL_MODE(GREEN_SCALE, kFloat, scale.y),
    GLTAPE_PIXEL_MODE(BLUE_SCALE, kFloat, scale.z),
    GLTAPE_PIXEL_MODE(ALPHA_SCALE, kFloat, scale.w),
    GLTAPE_PIXEL_MODE(DEPTH_SCALE, kFloat, depth_scale),
    GLTAPE_PIXEL_MODE(RED_BIAS, kFloat, bias.x),
    GLTAPE_PIXEL_MODE(GREEN_BIAS, kFloat, bias.y),
    GLTAPE_PIXEL_MODE(BLUE_BIAS, kFloat, bias.z),
    GLTAPE_PIXEL_MODE(ALPHA_BIAS, kFloat, bias.w),
    GLTAPE_PIXEL_MODE(DEPTH_BIAS, kFloat, depth_bias),
    GLTAPE_PIXEL_MODE(ZOOM_X, kFloat, zoom_x),
    GLTAPE_PIXEL_MODE(ZOOM_Y, kFloat, zoom_y),
    GLTAPE_PIXEL_MAP(I_TO_I), GLTAPE_PIXEL_MAP(S_TO_S),
    GLTAPE_PIXEL_MAP(I_TO_R), GLTAPE_PIXEL_MAP(I_TO_G), GLTAPE_PIXEL_MAP(I_TO_B), GLTAPE_PIXEL_MAP(I_TO_A),
    GLTAPE_PIXEL_MAP(R_TO_R), GLTAPE_PIXEL_MAP(G_TO_G), GLTAPE_PIXEL_MAP(B_TO_B), GLTAPE_PIXEL_MAP(A_TO_A),

    GLTAPE_COMPUTED(GL_RED_BITS, kInteger, DrawFramebufferBits(gl, GL_RED)),
    GLTAPE_COMPUTED(GL_GREEN_BITS, kInteger, DrawFramebufferBits(gl, GL_GREEN)),
    GLTAPE_COMPUTED(GL_BLUE_BITS, kInteger, DrawFramebufferBits(gl, GL_BLUE)),
    GLTAPE_COMPUTED(GL_ALPHA_BITS, kInteger, DrawFramebufferBits(gl, GL_ALPHA)),
    GLTAPE_COMPUTED(GL_DEPTH_BITS, kInteger, DrawFramebufferBits(gl, GL_DEPTH)),
    GLTAPE_COMPUTED(GL_STENCIL_BITS, kInteger, DrawFramebufferBits(gl, GL_STENCIL)),
    GLTAPE_COMPUTED(GL_INDEX_BITS, kInteger, WindowConfig(gl).index_bits),
    GLTAPE_COMPUTED(GL_ACCUM_RED_BITS, kInteger, WindowConfig(gl).accum_bits),
    GLTAPE_DERIVED(GL_ACCUM_GREEN_BITS, kInteger, WindowConfig(gl).accum_bits),
    GLTAPE_DERIVED(GL_ACCUM_BLUE_BITS, kInteger, WindowConfig(gl).accum_bits),
    GLTAPE_DERIVED(GL_ACCUM_ALPHA_BITS, kInteger, WindowConfig(gl).alpha_bits > 0 ? WindowConfig(gl).accum_bits : 0),
    GLTAPE_COMPUTED(GL_SAMPLES, kInteger, DrawFramebufferSamples(gl)),
    GLTAPE_DERIVED(GL_SAMPLE_BUFFERS, kInteger, DrawFramebufferSamples(gl) > 0),
    GLTAPE_COMPUTED(GL_DOUBLEBUFFER, kBoolean, WindowConfig(gl).double_buffered),
    GLTAPE_DERIVED(GL_INDEX_MODE, kBoolean, gl.color_index_mode),
    GLTAPE_DERIVED(GL_RGBA_MODE, kBoolean, !gl.color_index_mode),
    GLTAPE_DERIVED(GL_STEREO, kBoolean, false),
    GLTAPE_DERIVED(GL_AUX_BUFFERS, kInteger, 0),

    GLTAPE_DERIVED(GL_MAX_TEXTURE_UNITS, kInteger, raster::kTextureUnits),
    GLTAPE_DERIVED(GL_MAX_TEXTURE_SIZE, kInteger, raster::kMaxSize),
    GLTAPE_DERIVED(GL_MAX_3D_TEXTURE_SIZE, kInteger, kMax3DSize),
    GLTAPE_DERIVED(GL_MAX_CUBE_MAP_TEXTURE_SIZE, kInteger, raster::kMaxSize),
    GLTAPE_DERIVED(GL_MAX_RECTANGLE_TEXTURE_SIZE, kInteger, raster::kMaxSize),
    GLTAPE_DERIVED(GL_MAX_TEXTURE_LOD_BIAS, kFloat, kMaxLodBias),
    GLTAPE_DERIVED(GL_MAX_TEXTURE_MAX_ANISOTROPY, kFloat, kMaxAnisotropy),
    GLTAPE_DERIVED(GL_NUM_COMPRESSED_TEXTURE_FORMATS, kInteger, kGeneralCompressedFormats.size()),
    GLTAPE_DERIVED(GL_COMPRESSED_TEXTURE_FORMATS, kEnum, kGeneralCompressedFormats),
    GLTAPE_DERIVED(GL_MAX_PIXEL_MAP_TABLE, kInteger, kMaxPixelMapSize),
    GLTAPE_DERIVED(GL_MAX_RENDERBUFFER_SIZE, kInteger, raster::kMaxSize),
    GLTAPE_DERIVED(GL_MAX_COLOR_ATTACHMENTS, kInteger, kColorAttachments),
    GLTAPE_DERIVED(GL_MAX_SAMPLES, kInteger, raster::kSamples),
};
// clang-format on

// GL_TEXTURE_BIT also saves the parameters of every bound texture. One that has been deleted since
// gives way to the default.
Restorer SaveBoundTextures(const Context& gl) {
  struct Binding {
    std::shared_ptr<TextureObject> texture;
    TextureParameters parameters;
  };
  std::vector<Binding> bindings;
  bindings.reserve(gl.textures.units.size() * kTextureTargets);
  for (const TextureUnitState& unit : gl.textures.units) {
    for (const auto& texture : unit.bound) bindings.push_back({texture, texture->parameters()});
  }
  return [saved = std::move(bindings)](Context& to) {
    for (size_t i = 0; i < saved.size(); ++i) {
      const auto& [texture, parameters] = saved[i];
      const bool exists = to.shared->textures.Find(texture->name) == texture;
      std::shared_ptr<TextureObject>& bound =
          to.textures.units[i / kTextureTargets].bound[texture->target];
      bound = exists ? texture : to.textures.defaults[texture->target];
      if (exists || texture->name == 0) bound->SetParameters(to, parameters);
    }
  };
}

// A buffer is not restored into a framebuffer that lacks it.
void SavePixelState(Context& gl, GLbitfield groups, GLbitfield /*client_groups*/,
                    std::vector<Restorer>& restorers) {
  if (groups & GL_TEXTURE_BIT) restorers.push_back(SaveBoundTextures(gl));
  if (groups & GL_COLOR_BUFFER_BIT) {
    restorers.emplace_back([buffer = gl.framebuffers.draw->draw_buffer](Context& to) {
      if (DrawBufferError(to, buffer) == GL_NO_ERROR) DrawBuffer(to, buffer);
    });
  }
  if (groups & GL_PIXEL_MODE_BIT) {
    restorers.emplace_back([buffer = gl.framebuffers.read->read_buffer](Context& to) {
      if (ReadBufferError(to, buffer) == GL_NO_ERROR) ReadBuffer(to, buffer);
    });
  }
}

}  // namespace

const StateTable& PixelStateTable() {
  static constexpr StateTable kTable{kPixelVariables, SavePixelState, ListPixelState};
  return kTable;
}

}  // namespace gltape::gl
