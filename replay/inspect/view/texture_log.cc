#include "replay/inspect/view/texture_log.h"

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "replay/gl/context.h"
#include "replay/gl/texture/texture_object.h"
#include "replay/gl/texture/units.h"
#include "replay/inspect/view/thumbnail.h"

namespace gltape::inspect {
namespace {

constexpr int kSide = 64;
constexpr size_t kMaxThumbnails = 512;
constexpr size_t kMaxHeldTexels = size_t{32} << 20;

}  // namespace

std::string TextureLog::Describe(gl::Context& gl, int unit) {
  const gl::TextureUnitState& state = gl.textures.units[unit];
  if (gl.color_index_mode || state.enabled == decltype(state.enabled){}) return "";
  gl::TextureObject* const object = gl::AppliedTexture(gl, state);
  if (object == nullptr) return "incomplete";
  const raster::Texture& texture = *object->Sampled(gl);
  const std::shared_ptr<const raster::Image>& image = texture.images[0];
  std::string size = absl::StrCat(image->width, " x ", image->height);
  if (!numbers_.contains(image)) {
    if (count_ == kMaxThumbnails || texture.content != raster::Texture::Content::kColor)
      return size;
    if (held_texels_ > kMaxHeldTexels) {
      numbers_.clear();
      held_texels_ = 0;
    }
    held_texels_ += image->words.size();
    numbers_[image] = count_++;
    const raster::Image thumbnail = Thumbnail(*image, kSide);
    thumbnails_.Add(static_cast<char>(thumbnail.width));
    thumbnails_.Add(static_cast<char>(thumbnail.height));
    thumbnails_.Add(AsText(std::as_bytes(std::span(thumbnail.words))));
  }
  return absl::StrCat(size, ", image ", numbers_[image]);
}

}  // namespace gltape::inspect
