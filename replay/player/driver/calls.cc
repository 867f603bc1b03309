#include "replay/player/driver/calls.h"

#include <algorithm>
#include <cstring>

#include "common/calls/call_printer.h"
#include "common/calls/image_layout.h"
#include "common/calls/meaning.h"
#include "replay/gl/later.h"

namespace gltape::player::driver {
namespace {

constexpr GLsizei kRecordWords = 1 << 16;

// Later ones, such as GL_UNPACK_COMPRESSED_BLOCK_SIZE, change how much a call reads.
constexpr GLenum kStoreNames[] = {
    GL_UNPACK_SWAP_BYTES,  GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH,  GL_UNPACK_SKIP_ROWS,
    GL_UNPACK_SKIP_PIXELS, GL_UNPACK_ALIGNMENT, GL_UNPACK_SKIP_IMAGES, GL_UNPACK_IMAGE_HEIGHT,
    GL_PACK_SWAP_BYTES,    GL_PACK_LSB_FIRST,   GL_PACK_ROW_LENGTH,    GL_PACK_SKIP_ROWS,
    GL_PACK_SKIP_PIXELS,   GL_PACK_ALIGNMENT,   GL_PACK_SKIP_IMAGES,   GL_PACK_IMAGE_HEIGHT};

constexpr GLenum kWindowBuffers[] = {GL_FRONT_LEFT, GL_BACK_LEFT, GL_FRONT, GL_LEFT,
                                     GL_FRONT_AND_BACK};

uint64_t BitsOf(const void* pointer) { return reinterpret_cast<uint64_t>(pointer); }

// In the calls that come here, the pointer to an image or a buffer's data is the last pointer.
size_t DataIndex(const Call& call) {
  const std::span<const Parameter> parameters = Describe(call.id).parameters;
  size_t index = parameters.size() - 1;
  while (parameters[index].kind == ParameterKind::kScalar) --index;
  return index;
}

// Whether the call makes storage, and so has a meaning with a null pointer.
bool Allocates(const Call& call) { return VerbOf(call.id) == Verb::kFills; }

GLint ArgumentOr(const Call& call, std::string_view name, GLint otherwise) {
  const Value* const value = FindArgument(call, name);
  return value != nullptr ? value->As<GLint>() : otherwise;
}

std::optional<ImageLayout> UnpackLayout(const Functions& gl, const Call& call) {
  PixelStore store = {GetInteger(gl, GL_UNPACK_ALIGNMENT), GetInteger(gl, GL_UNPACK_ROW_LENGTH),
                      GetInteger(gl, GL_UNPACK_SKIP_PIXELS), GetInteger(gl, GL_UNPACK_SKIP_ROWS)};
  if (FindArgument(call, "depth") != nullptr) {
    store.image_height = GetInteger(gl, GL_UNPACK_IMAGE_HEIGHT);
    store.skip_images = GetInteger(gl, GL_UNPACK_SKIP_IMAGES);
  }
  return LayOutImage(EntryOf(call).image(call), store);
}

// The reference, which keeps the arrays, has refused these.
bool HasLaterFormat(const Call& call) {
  const GLint type = ArgumentOr(call, "type", 0);
  return ArgumentOr(call, "size", 0) == GL_BGRA || type == GL_HALF_FLOAT || type == GL_FIXED ||
         type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV;
}

}  // namespace

void StoreTightly(const Functions& gl) {
  for (const GLenum name : kStoreNames) {
    gl.glPixelStorei(name, name == GL_UNPACK_ALIGNMENT || name == GL_PACK_ALIGNMENT ? 1 : 0);
  }
  gl.glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  gl.glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

void Caller::Pass(const Call& call) {
  Arguments arguments;
  std::ranges::transform(call.arguments, arguments.begin(), &Value::bits);
  if (!Admit(call, arguments)) return;
  const Entry& entry = EntryOf(call);
  entry.thunk(reinterpret_cast<const std::byte*>(&gl_) + entry.offset, arguments);
}

bool Caller::Admit(const Call& call, Arguments& arguments) {
  switch (EntryOf(call).route) {
    case Route::kDirect: return true;
    case Route::kCounted: return AdmitCounted(call, arguments);
    case Route::kUnpacked: return AdmitUnpacked(call, arguments);
    case Route::kImage: return AdmitImage(call, arguments);
    case Route::kPacked:  // OpenGL has the driver check where the writing ends.
      return GetInteger(gl_, GL_PIXEL_PACK_BUFFER_BINDING) != 0 &&
             BufferHolds(gl_, GL_PIXEL_PACK_BUFFER, arguments[DataIndex(call)], 1);
    case Route::kSpecial: return AdmitSpecial(call, arguments);
    case Route::kArrayPointer:
      return HasLaterFormat(call) && Lack("vertex arrays in formats after OpenGL 1.5");
    default: return false;
  }
}

// A count of 0 stands for arguments that OpenGL refuses. Not every driver checks them before it
// copies the values into a display list.
bool Caller::AdmitCounted(const Call& call, Arguments& arguments) {
  const int64_t count = EntryOf(call).count(call);
  if (const auto* later =
          count == 0 ? gl::FindLaterConstant(ArgumentOr(call, "pname", 0)) : nullptr;
      later != nullptr && !later->is_own) {
    return Lack(NameOf(call) + "(" + later->name + ")");  // The tape has no values for it.
  }
  const std::span<const Parameter> parameters = Describe(call.id).parameters;
  size_t copies = 0;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].kind == ParameterKind::kScalar) continue;
    const Bytes memory = call.arguments[i].memory;
    if (count <= 0 || static_cast<size_t>(count) > memory.size() / SizeOf(parameters[i].scalar)) {
      arguments[i] = 0;
      return Allocates(call);
    }
    auto& copy = padded_.at(copies++);
    const bool is_short = memory.size() < sizeof copy;
    if (is_short) std::memcpy(copy.data(), memory.data(), memory.size());
    arguments[i] = is_short ? BitsOf(copy.data()) : BitsOf(memory.data());
  }
  return true;
}

bool Caller::AdmitUnpacked(const Call& call, Arguments& arguments) {
  if (GetInteger(gl_, GL_PIXEL_UNPACK_BUFFER_BINDING) == 0) return AdmitCounted(call, arguments);
  // Mesa takes the offset for a pointer there.
  if (GetInteger(gl_, GL_LIST_INDEX) != 0) {
    return Lack(NameOf(call) + " from a pixel buffer into a display list");
  }
  const size_t index = DataIndex(call);
  return BufferHolds(
      gl_, GL_PIXEL_UNPACK_BUFFER, arguments[index],
      EntryOf(call).count(call) * SizeOf(Describe(call.id).parameters[index].scalar));
}

bool Caller::AdmitImage(const Call& call, Arguments& arguments) {
  const size_t index = DataIndex(call);
  const Bytes memory = call.arguments[index].memory;
  const std::optional<ImageLayout> layout = UnpackLayout(gl_, call);
  if (GetInteger(gl_, GL_PIXEL_UNPACK_BUFFER_BINDING) != 0) {
    if (layout) return BufferHolds(gl_, GL_PIXEL_UNPACK_BUFFER, arguments[index], layout->End());
  } else if (layout && layout->End() <= memory.size()) {
    arguments[index] = BitsOf(memory.data());
    return true;
  }
  arguments[index] = 0;
  if (VerbOf(call.id) != Verb::kDrawsBitmap) return Allocates(call);
  // It still moves the raster position.
  for (const int side : {0, 1}) arguments[side] = std::min(call.arguments[side].As<GLsizei>(), 0);
  return true;
}

bool Caller::AdmitSpecial(const Call& call, Arguments& arguments) {
  const auto first = call.arguments[0].As<GLenum>();
  switch (FamilyOf(call.id)) {
    using enum Family;
    case kSelectBuffer:
    case kFeedbackBuffer:
      records_.resize(kRecordWords);
      arguments[0] = std::min(call.arguments[0].As<GLsizei>(), kRecordWords);
      arguments[FamilyOf(call.id) == kSelectBuffer ? 1 : 2] = BitsOf(records_.data());
      return true;
    case kPixelStore:
      return std::ranges::count(kStoreNames, first) != 0 ||
             Lack("parameters of glPixelStore after OpenGL 1.5");
    case kDrawBuffer:
    case kReadBuffer:  // A pbuffer has one colour buffer, which EGL calls the back one.
      if (std::ranges::count(kWindowBuffers, first) != 0) arguments[0] = GL_BACK;
      return true;
    default:  // glUnmapBuffer. The driver's buffer was never mapped.
      for (const Region& region : call.regions) {
        if (!BufferHolds(gl_, first, region.address, region.memory.size())) continue;
        gl_.glBufferSubData(first, region.address, region.memory.size(), region.memory.data());
      }
      return false;
  }
}

void Caller::DefineGlyph(const Call& note) {
  const auto list = note.arguments[0].As<GLuint>();
  if (list == 0) return;
  if (GetInteger(gl_, GL_LIST_INDEX, -1) != 0) {
    Lack("glXUseXFont inside a display list, on a driver");
    return;
  }
  Call bitmap;
  bitmap.id = CallId::kGlBitmap;
  std::copy(note.arguments.begin() + 1, note.arguments.end(), bitmap.arguments.begin());
  gl_.glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
  StoreTightly(gl_);
  gl_.glNewList(list, GL_COMPILE);
  Pass(bitmap);
  gl_.glEndList();
  gl_.glPopClientAttrib();
}

bool Caller::Lack(const std::string& feature) {
  ++missing_[feature];
  return false;
}

}  // namespace gltape::player::driver
