#include "capture/gl/memory.h"

#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

#include "capture/context/context.h"
#include "capture/context/query_scope.h"
#include "capture/loader/symbols.h"
#include "common/calls/argument_sizes.h"
#include "common/tape/format.h"

namespace gltape::capture {
namespace {

// The kernel copies the mask in before it looks at the operation, so an invalid one tells readable
// memory (EINVAL) from other (EFAULT), with no effect, descriptor or signal handler.
bool IsPageReadable(uintptr_t page) {
  constexpr int kNoOperation = -1, kMaskSize = 8;
  return page != 0 && syscall(SYS_rt_sigprocmask, kNoOperation, page, nullptr, kMaskSize) != 0 &&
         errno != EFAULT;
}

bool UsesPixelBuffer(Transfer transfer) {
  return GetInteger(transfer == Transfer::kPack ? GL_PIXEL_PACK_BUFFER_BINDING
                                                : GL_PIXEL_UNPACK_BUFFER_BINDING) != 0;
}

bool IsProxy(GLenum target) {
  return target == GL_PROXY_TEXTURE_1D || target == GL_PROXY_TEXTURE_2D ||
         target == GL_PROXY_TEXTURE_3D || target == GL_PROXY_TEXTURE_CUBE_MAP ||
         target == GL_PROXY_TEXTURE_RECTANGLE;
}

PixelStore CurrentStore(Transfer transfer, GLenum target) {
  const auto get = [transfer](GLenum unpack, GLenum pack) {
    return GetInteger(transfer == Transfer::kPack ? pack : unpack);
  };
  PixelStore store = {.alignment = get(GL_UNPACK_ALIGNMENT, GL_PACK_ALIGNMENT),
                      .row_length = get(GL_UNPACK_ROW_LENGTH, GL_PACK_ROW_LENGTH),
                      .skip_pixels = get(GL_UNPACK_SKIP_PIXELS, GL_PACK_SKIP_PIXELS),
                      .skip_rows = get(GL_UNPACK_SKIP_ROWS, GL_PACK_SKIP_ROWS)};
  if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY) {
    store.image_height = get(GL_UNPACK_IMAGE_HEIGHT, GL_PACK_IMAGE_HEIGHT);
    store.skip_images = get(GL_UNPACK_SKIP_IMAGES, GL_PACK_SKIP_IMAGES);
  }
  return store;
}

// The gaps may be unmapped, and their bytes would make equal images differ.
wire::Memory CopyRows(const ImageLayout& layout, const std::byte* pixels) {
  const bool all_readable = IsReadable(pixels + layout.start, layout.End() - layout.start);
  std::vector<std::byte>& copy = CurrentContext()->scratch;
  copy.assign(layout.End(), std::byte{0});
  for (size_t image = 0; image < layout.images; ++image) {
    for (size_t row = 0; row < layout.rows; ++row) {
      const size_t offset = layout.RowOffset(image, row);
      if (!all_readable && !IsReadable(pixels + offset, layout.row_size)) return {pixels, 0};
      std::copy_n(pixels + offset, layout.row_size, copy.data() + offset);
    }
  }
  return {copy.data(), copy.size()};
}

GLint BufferParameter(GLenum target, GLenum pname) {
  GLint value = 0;
  GLTAPE_DRIVER(glGetBufferParameteriv)(target, pname, &value);
  return value;
}

// A hit is its number of names, two depths and the names. OpenGL 1.5, section 5.2.
size_t WordsOfHits(const GLuint* words, size_t capacity, GLint hits) {
  size_t used = 0;
  for (; hits > 0 && used < capacity; --hits) used += size_t{3} + words[used];
  return std::min(used, capacity);
}

}  // namespace

bool IsReadable(const void* data, size_t size) {
  const auto begin = reinterpret_cast<uintptr_t>(data);
  const int error = errno;
  bool readable = size <= kMaxCallSize * 2 && begin + size >= begin;
  for (uintptr_t page = begin & -kSmallestPage; readable && page < begin + size;) {
    readable = IsPageReadable(page);
    page += kSmallestPage;
  }
  errno = error;
  return readable;
}

wire::Memory Annotation(const void* text, GLsizei length, bool is_terminated) {
  constexpr GLsizei kLongest = 1 << 16;
  if (!is_terminated) return {text, IfReadable(text, std::min(length, kLongest))};
  const auto* const start = static_cast<const char*>(text);
  size_t size = 0;
  while (size < kLongest && IsReadable(start + size, 1)) {
    const size_t rest = kSmallestPage - reinterpret_cast<uintptr_t>(start + size) % kSmallestPage;
    const size_t found = strnlen(start + size, rest);
    size += found;
    if (found < rest) break;
  }
  return {text, std::min<size_t>(size, kLongest)};
}

size_t PixelValues(Transfer transfer, const void* values, int64_t count) {
  return count > 0 && !UsesPixelBuffer(transfer) && IsReadable(values, count) ? count : 0;
}

wire::Memory Image(Transfer transfer, GLenum target, const ImageDescription& shape,
                   const void* pixels) {
  if (pixels == nullptr || IsProxy(target) || UsesPixelBuffer(transfer)) return {pixels, 0};
  const std::optional<ImageLayout> layout = LayOutImage(shape, CurrentStore(transfer, target));
  if (!layout || layout->End() > kMaxCallSize * 2) return {pixels, 0};
  if (layout->HasGaps()) return CopyRows(*layout, static_cast<const std::byte*>(pixels));
  return {pixels, IsReadable(pixels, layout->End()) ? layout->End() : 0};
}

wire::Memory CompressedImage(GLenum target, GLsizei size, const void* data) {
  return {data, IsProxy(target) ? 0 : PixelValues(Transfer::kUnpack, data, size)};
}

wire::Memory TexImageAnswer(GLenum target, GLint level, GLenum format, GLenum type,
                            const void* pixels) {
  const ImageDescription shape = {LevelParameter(target, level, GL_TEXTURE_WIDTH),
                                  LevelParameter(target, level, GL_TEXTURE_HEIGHT),
                                  LevelParameter(target, level, GL_TEXTURE_DEPTH), format, type};
  return Image(Transfer::kPack, target, shape, pixels);
}

size_t CompressedTexImageSize(GLenum target, GLint level, const void* data) {
  return PixelValues(Transfer::kPack, data,
                     LevelParameter(target, level, GL_TEXTURE_COMPRESSED_IMAGE_SIZE));
}

size_t PixelMapCount(GLenum map, const void* values) {
  return PixelValues(Transfer::kPack, values,
                     GetInteger(map - GL_PIXEL_MAP_I_TO_I + GL_PIXEL_MAP_I_TO_I_SIZE));
}

// The orders come from the driver, since a display list may have set them.
size_t MapAnswerCount(GLenum target, GLenum query) {
  GLint orders[2] = {};
  if (query == GL_COEFF) GLTAPE_DRIVER(glGetMapiv)(target, GL_ORDER, orders);
  return GetMapCount(target, query, orders[0], orders[1]);
}

size_t StateCount(GLenum pname) {
  switch (pname) {
    case GL_COMPRESSED_TEXTURE_FORMATS: return GetInteger(GL_NUM_COMPRESSED_TEXTURE_FORMATS);
    case GL_PROGRAM_BINARY_FORMATS: return GetInteger(GL_NUM_PROGRAM_BINARY_FORMATS);
    case GL_SHADER_BINARY_FORMATS: return GetInteger(GL_NUM_SHADER_BINARY_FORMATS);
    default: return GetCount(pname);
  }
}

wire::Regions MappedBuffer(GLenum target) {
  const QueryScope queries;
  if (!queries.possible()) return {};
  void* mapped = nullptr;
  GLTAPE_DRIVER(glGetBufferPointerv)(target, GL_BUFFER_MAP_POINTER, &mapped);
  if (mapped == nullptr || BufferParameter(target, GL_BUFFER_ACCESS) == GL_READ_ONLY) return {};
  GLint size = BufferParameter(target, GL_BUFFER_MAP_LENGTH);  // Unknown before OpenGL 3.0.
  if (size == 0) size = BufferParameter(target, GL_BUFFER_SIZE);
  Context& context = *CurrentContext();
  const auto* const bytes = static_cast<const std::byte*>(mapped);
  context.scratch.assign(bytes, bytes + std::max(size, 0));
  const uint64_t offset = BufferParameter(target, GL_BUFFER_MAP_OFFSET);
  context.regions.assign({Region{offset, context.scratch}});
  return context.regions;
}

RenderModeRecords::RenderModeRecords() {
  const QueryScope queries;
  mode_ = queries.possible() ? GetInteger(GL_RENDER_MODE) : GL_RENDER;
}

wire::Regions RenderModeRecords::Written(GLint result) {
  const bool selects = mode_ == GL_SELECT;
  if (result == 0 || (!selects && mode_ != GL_FEEDBACK)) return {};
  const auto* const words = static_cast<const GLuint*>(
      GetPointer(selects ? GL_SELECTION_BUFFER_POINTER : GL_FEEDBACK_BUFFER_POINTER));
  size_t count =
      IfReadable(words, GetInteger(selects ? GL_SELECTION_BUFFER_SIZE : GL_FEEDBACK_BUFFER_SIZE));
  // A negative result says that the buffer overflowed, and so is full.
  if (result > 0)
    count = selects ? WordsOfHits(words, count, result) : std::min<size_t>(count, result);
  region_.memory = std::as_bytes(std::span(words, count));
  return {&region_, 1};
}

}  // namespace gltape::capture
