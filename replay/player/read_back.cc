#include "replay/player/read_back.h"

#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/calls/call_printer.h"
#include "common/calls/enum_names.h"
#include "common/calls/meaning.h"
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/handlers.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/pixels/packing.h"
#include "replay/gl/texture/specification.h"
#include "replay/player/answer.h"

namespace gltape::player {
namespace {

using raster::Image;

// While it lives, images are packed tightly into our own memory, and errors are dropped.
class OwnReading {
 public:
  explicit OwnReading(gl::Context& gl)
      : gl_(gl),
        buffer_(std::exchange(gl.buffers.pixel_pack, nullptr)),
        storage_(std::exchange(gl.pixels.pack, {.alignment = 1})),
        error_(gl.error),
        error_count_(gl.error_count) {}
  OwnReading(const OwnReading&) = delete;
  ~OwnReading() {
    gl_.buffers.pixel_pack = buffer_;
    gl_.pixels.pack = storage_;
    gl_.error = error_;
    gl_.error_count = error_count_;
  }

  const gl::PixelStorage& programs_storage() const { return storage_; }

 private:
  gl::Context& gl_;
  const std::shared_ptr<gl::Buffer> buffer_;
  const gl::PixelStorage storage_;
  const GLenum error_;
  const uint64_t error_count_;
};

Channels ChannelsOf(const gl::PixelFormat& format) {
  switch (format.kind) {
    case gl::PixelKind::kColor: return Channels::kRgba;
    case gl::PixelKind::kIndex: return Channels::kBytes;
    case gl::PixelKind::kStencil: return Channels::kStencil;
    default: return Channels::kDepth;
  }
}

// A program that gets the same pixels in another layout writes another image.
std::string PackingOf(const gl::PixelLayout& layout) {
  return absl::StrCat(
      EnumName(layout.format.name), " and ", EnumName(layout.format.type),
      layout.size.height > 1 ? absl::StrCat(" in rows of ", layout.row_stride, " bytes") : "",
      layout.start != 0 ? absl::StrCat(" from byte ", layout.start) : "",
      layout.swap_bytes && layout.format.element_size > 1 ? ", swapped" : "");
}

// Slices lie one above the other, and rows side by side where a surface could not hold them all.
Image Flattened(Image image) {
  const int rows = image.height * image.depth;
  const int abreast = (rows + raster::kMaxSize - 1) / raster::kMaxSize;
  image.width *= abreast;
  image.height = (rows + abreast - 1) / abreast;
  image.depth = 1;
  image.words.resize(image.Offset(0, 0, 1));
  return image;
}

Image Unpacked(const gl::PixelLayout& layout, Bytes memory) {
  Image image(layout.size.width, layout.size.height, layout.size.depth);
  gl::Unpack(layout, memory.data(), {}, layout.format.kind, image);
  return Flattened(std::move(image));
}

// For what we cannot take apart: four bytes to a pixel.
Image ImageOfBytes(Bytes bytes) {
  constexpr size_t kWidth = 256, kRowBytes = kWidth * sizeof(uint32_t);
  Image image(kWidth, static_cast<int>(bytes.size() / kRowBytes + 1));
  std::ranges::copy(bytes, reinterpret_cast<std::byte*>(image.words.data()));
  return Flattened(std::move(image));
}

gl::PixelFormat FormatOf(const Call& call) {
  return gl::ParsePixelFormat(FindArgument(call, "format")->As<GLenum>(),
                              FindArgument(call, "type")->As<GLenum>());
}

class ReadBack {
 public:
  ReadBack(gl::Context& gl, const Call& call, bool with_pixels, Bytes driver, Output& output)
      : gl_(gl),
        own_(gl),
        call_(call),
        with_pixels_(with_pixels),
        driver_(driver),
        output_(output) {}

  // Outside the framebuffer the program's memory stays as it was, so that is no part of the
  // picture.
  void FromFramebuffer() {
    output_.kind = OutputInfo::Kind::kReadPixels;
    output_.framebuffer = gl_.framebuffers.read->name;
    const gl::PixelFormat format = FormatOf(call_);
    const std::optional<gl::SelectedBuffers> source =
        format.error == GL_NO_ERROR ? gl::SelectForReading(gl_, format.kind) : std::nullopt;
    if (!source) return SetBytes({}, driver_);
    const raster::Rect asked = gl::RectAt(Number(0), Number(1), Number(2), Number(3));
    const raster::Rect area = Intersect(asked, source->traits.area);
    if (area.empty()) return SetBytes({}, {});

    output_.area = area;
    output_.rows_above = source->traits.area.y1 - area.y1;
    const gl::PixelLayout layout(format, own_.programs_storage(), {Number(2), Number(3)});
    SetImage(layout, {area.x0 - asked.x0, area.y0 - asked.y0}, {area.width(), area.height()},
             [&](gl::Reply& reply) {
               gl::ReadPixels(gl_, area.x0, area.y0, area.width(), area.height(), format.name,
                              format.type, reply);
             });
    // Once the program has read all of a buffer's colours, none of its drawing is left unshown.
    gl_.device();
    if (area == source->traits.area && gl::IsColorOrIndex(format.kind)) {
      source->colors[0]->TakeDrawnOn();
    }
  }

  void FromTexture() {
    output_.kind = OutputInfo::Kind::kTexture;
    const auto target = call_.arguments[0].As<GLenum>();
    const GLint level = Number(1);
    const std::optional<gl::ImageSlot> slot = gl::FindSlot(gl_, gl::kAnyDimensions, target, level);
    if (!slot || !slot->shape().format) return SetBytes({}, driver_);
    const gl::Extent size = slot->shape().size;
    output_.texture = slot->texture->name;
    output_.area = {0, 0, size.width, size.height};
    if (FindArgument(call_, "format") == nullptr) return SetBytes(slot->Edit().blocks(), driver_);

    const gl::PixelFormat format = FormatOf(call_);
    if (format.error != GL_NO_ERROR) return SetBytes({}, driver_);
    const int dimensions = target == GL_TEXTURE_3D ? 3 : 2;
    SetImage({format, own_.programs_storage(), size, dimensions}, {}, size, [&](gl::Reply& reply) {
      gl::GetTexImage(gl_, target, level, format.name, format.type, reply);
    });
  }

 private:
  int Number(int index) const { return call_.arguments[index].As<int>(); }

  // `read` writes the reference's pixels of a part of the program's image.
  template <typename Read>
  void SetImage(const gl::PixelLayout& layout, gl::Offset offset, gl::Extent size, Read read) {
    output_.channels = ChannelsOf(layout.format);
    output_.packing = PackingOf(layout);
    if (!with_pixels_) return;
    if (size.empty() || !gl::AffordPixels(gl_, size)) return SetBytes({}, driver_);
    const gl::PixelLayout tight(layout.format, gl_.pixels.pack, size, 3);
    std::vector<std::byte> memory(tight.Bytes());
    gl::Reply reply(memory.data(), memory.size());
    read(reply);
    output_.surface = raster::SurfaceOf(Unpacked(tight, memory));
    const gl::PixelLayout part = layout.Part(offset, size);
    if (driver_.size() >= part.Bytes()) output_.witness.emplace().image = Unpacked(part, driver_);
  }

  // Where the reference has nothing to read, the driver's answer is all that there is.
  void SetBytes(Bytes replay, Bytes driver) {
    output_.channels = Channels::kBytes;
    if (!with_pixels_) return;
    output_.surface = raster::SurfaceOf(ImageOfBytes(replay));
    if (!driver.empty()) output_.witness.emplace().image = ImageOfBytes(driver);
  }

  gl::Context& gl_;
  const OwnReading own_;
  const Call& call_;
  const bool with_pixels_;
  const Bytes driver_;
  Output& output_;
};

}  // namespace

bool IsReadBack(CallId id) { return VerbOf(id) == Verb::kReadsBack; }

bool HasUnknownFormat(const Call& call) {
  return IsReadBack(call.id) && FindArgument(call, "format") != nullptr &&
         FormatOf(call).error != GL_NO_ERROR;
}

Bytes AnswerOf(const Call& read_back) {
  return read_back.arguments[OutputIndex(Describe(read_back.id)).value_or(0)].memory;
}

bool DescribeReadBack(gl::Context& gl, const Call& call, bool with_pixels, Bytes driver,
                      Output& output) {
  ReadBack read_back(gl, call, with_pixels, driver, output);
  const bool is_of_texture = MeaningOf(call.id).object == ObjectClass::kTexture;
  is_of_texture ? read_back.FromTexture() : read_back.FromFramebuffer();
  return !output.area.empty() &&
         (!output.packing.empty() || FindArgument(call, "format") == nullptr);
}

}  // namespace gltape::player
