#include "replay/gl/pixels/client_image.h"

#include <cstring>
#include <vector>

#include "replay/gl/context.h"
#include "replay/gl/pixels/packing.h"

namespace gltape::gl {
namespace {

// About as many pixels are moved in the time of one command.
constexpr uint64_t kPixelsPerCommand = 16;

// Null where ARB_pixel_buffer_object calls for GL_INVALID_OPERATION.
std::byte* FindInBuffer(Buffer& buffer, Address offset, const PixelLayout& layout) {
  const bool fits = buffer.Holds(offset, layout.Bytes());
  const bool aligned = offset % layout.format.element_size == 0;
  return fits && aligned && !buffer.mapped ? buffer.data.data() + offset : nullptr;
}

SourceImage FindSource(Context& gl, const PixelLayout& layout, Memory memory) {
  using Problem = SourceImage::Problem;
  if (layout.format.error != GL_NO_ERROR || layout.size.empty()) return {layout};
  if (gl.buffers.pixel_unpack) {
    const std::byte* data = FindInBuffer(*gl.buffers.pixel_unpack, memory.address, layout);
    return {layout, data, data ? Problem::kNone : Problem::kBadBuffer};
  }
  if (memory.is_null()) return {layout};
  if (memory.size < layout.Bytes()) return {layout, nullptr, Problem::kNotRecorded};
  return {layout, memory.data};
}

SourceImage CopyForList(Context& gl, const SourceImage& source) {
  struct Copy {
    std::vector<std::byte> bytes;
    Reservation reservation;
  };
  const PixelLayout compact = source.layout.Compact();
  const auto copy = std::make_shared<Copy>();
  if (!gl.Reserve(copy->reservation, compact.Bytes())) {
    return {compact, nullptr, SourceImage::Problem::kTooLarge};
  }
  copy->bytes.resize(compact.Bytes());
  ForEachRow(compact.size, [&](int y, int z) {
    std::memcpy(&copy->bytes[compact.RowOffset(y, z)], source.data + source.layout.RowOffset(y, z),
                compact.row_stride);
  });
  return {compact, copy->bytes.data(), SourceImage::Problem::kNone, copy};
}

}  // namespace

bool SourceImage::Check(Context& gl, std::string_view call) const {
  if (problem == Problem::kBadBuffer) gl.Fail(GL_INVALID_OPERATION);
  if (problem == Problem::kNotRecorded) gl.LackMemory(call);
  return problem == Problem::kNone;
}

SourceImage TakeImage(Context& gl, const PixelLayout& layout, Memory memory) {
  SourceImage source = FindSource(gl, layout, memory);
  return source.data && gl.lists.open.list ? CopyForList(gl, source) : source;
}

std::byte* ClaimImage(Context& gl, const PixelLayout& layout, Reply& reply, std::string_view call) {
  if (layout.size.empty()) return nullptr;
  if (gl.buffers.pixel_pack) {
    std::byte* data = FindInBuffer(*gl.buffers.pixel_pack, reply.address(), layout);
    if (!data) gl.Fail(GL_INVALID_OPERATION);
    return data;
  }
  // No array is that long, and Claim must not overflow in rounding up.
  std::byte* data = reply.Claim(std::min<uint64_t>(layout.Bytes(), PTRDIFF_MAX)).data();
  if (!data && reply.address() != 0) gl.LackMemory(call);
  return data;
}

PixelLayout UnpackLayout(const Context& gl, GLenum format, GLenum type, Extent size,
                         int dimensions) {
  return {ParsePixelFormat(format, type), gl.pixels.unpack, size, dimensions};
}

PixelLayout PackLayout(const Context& gl, GLenum format, GLenum type, Extent size, int dimensions) {
  return {ParsePixelFormat(format, type), gl.pixels.pack, size, dimensions};
}

PixelLayout ArrayLayout(int count, GLenum type, GLenum format) {
  return {ParsePixelFormat(format, type), {}, {count}};
}

bool SpendOnPixels(Context& gl, Extent size) { return gl.Spend(size.pixels() / kPixelsPerCommand); }

bool AffordPixels(Context& gl, Extent size) {
  Reservation scratch;
  return gl.Reserve(scratch, size.pixels() * sizeof(uint32_t)) && SpendOnPixels(gl, size);
}

}  // namespace gltape::gl
