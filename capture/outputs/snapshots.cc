#include "capture/outputs/snapshots.h"

#include <algorithm>
#include <vector>

#include "capture/context/borrowed_context.h"
#include "capture/gl/memory.h"
#include "capture/gl/record.h"
#include "capture/process/process.h"
#include "capture/transport/session.h"
#include "capture/window/foreign_pixels.h"
#include "capture/window/framebuffer.h"
#include "common/tape/format.h"

namespace gltape::capture {
namespace {

// What follows a frame's end belongs to that frame if it turns out to be the last.
bool WantsOutputsOf(uint64_t frame) {
  const Range& wanted = Settings().snapshots;
  return wanted.Contains(frame) || (frame > 0 && wanted.Contains(frame - 1));
}

// The most that a read of this shape can write, whether or not it heeds the state for 3D images.
size_t RoomFor(const Api& api, const ImageDescription& shape) {
  PixelStore store = {.alignment = GetInteger(GL_PACK_ALIGNMENT),
                      .row_length = GetInteger(GL_PACK_ROW_LENGTH),
                      .skip_pixels = GetInteger(GL_PACK_SKIP_PIXELS),
                      .skip_rows = GetInteger(GL_PACK_SKIP_ROWS)};
  if (!api.embedded) {
    store.image_height = std::max(GetInteger(GL_PACK_IMAGE_HEIGHT), shape.height);
    store.skip_images = GetInteger(GL_PACK_SKIP_IMAGES);
  }
  const std::optional<ImageLayout> layout = LayOutImage(shape, store);
  return layout ? layout->End() : 0;
}

// If a pack buffer is bound, repeats the coming read into memory of our own. `room` gives the size
// of that memory, and `read` fills it and gives what the tape would have kept of it.
template <typename Room, typename Read>
void SnapshotPacked(Room room, Read read) {
  if (Settings().snapshots.empty() || IsInsideCall() || CurrentContext() == nullptr) return;
  const InsideCall inside;
  if (!WantsOutputsOf(CurrentFrame())) return;
  BorrowedContext gl;
  if (!gl.possible()) return;
  Attend(/*draws=*/true);
  if (!gl.api().pixel_buffers || GetInteger(GL_PIXEL_PACK_BUFFER_BINDING) == 0) return;
  const size_t size = room(gl.api());
  if (gl.Failed() || size == 0 || size > kMaxCallSize / 2) return;
  gl.UnbindPixelBuffers();
  std::vector<std::byte>& memory = CurrentContext()->pixels;
  memory.assign(size, std::byte{0});
  const wire::Memory pixels = read(memory.data());
  if (gl.Failed()) return;
  Append(CallId::kNotePackedPixels, pixels);
}

// Only a drawable that has the buffer lets a program draw on it.
void NameLackedBuffer(GLenum buffer) {
  const InsideCall inside;
  const BorrowedContext gl;
  if (!gl.possible() || !gl.api().compatible) return;
  if (buffer >= GL_AUX0 && static_cast<GLint>(buffer - GL_AUX0) < GetInteger(GL_AUX_BUFFERS)) {
    NameOnTape("an auxiliary buffer");
  } else if (buffer < GL_AUX0 && GetInteger(GL_STEREO) != 0) {
    NameOnTape("a stereo drawable");
  }
}

}  // namespace

void BeforeDrawBuffer(GLenum buffer) {
  if (IsInsideCall() || CurrentContext() == nullptr) return;
  // A display list or glPopAttrib may select it again unseen, so this is never taken back.
  if (buffer == GL_FRONT || buffer == GL_FRONT_LEFT || buffer == GL_LEFT ||
      buffer == GL_FRONT_AND_BACK) {
    CurrentContext()->names_front = true;
  } else if (buffer == GL_RIGHT || buffer == GL_FRONT_RIGHT || buffer == GL_BACK_RIGHT ||
             (buffer >= GL_AUX0 && buffer <= GL_AUX3)) {
    NameLackedBuffer(buffer);
  }
}

void BeforeReadPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type) {
  const ImageDescription shape = {width, height, 1, format, type};
  SnapshotPacked([&](const Api& api) { return RoomFor(api, shape); },
                 [&](void* pixels) {
                   GLTAPE_DRIVER(glReadPixels)(x, y, width, height, format, type, pixels);
                   return Image(Transfer::kPack, 0, shape, pixels);
                 });
}

void BeforeGetTexImage(GLenum target, GLint level, GLenum format, GLenum type) {
  const auto room = [=](const Api& api) {
    return RoomFor(api, {LevelParameter(target, level, GL_TEXTURE_WIDTH),
                         LevelParameter(target, level, GL_TEXTURE_HEIGHT),
                         LevelParameter(target, level, GL_TEXTURE_DEPTH), format, type});
  };
  SnapshotPacked(room, [=](void* pixels) {
    GLTAPE_DRIVER(glGetTexImage)(target, level, format, type, pixels);
    return TexImageAnswer(target, level, format, type, pixels);
  });
}

void BeforeGetCompressedTexImage(GLenum target, GLint level) {
  const auto room = [=](const Api& api) -> size_t {
    // With a block size, the pixel store spreads the image out.
    if (api.DesktopFrom(42) && GetInteger(GL_PACK_COMPRESSED_BLOCK_SIZE) != 0) return 0;
    return LevelParameter(target, level, GL_TEXTURE_COMPRESSED_IMAGE_SIZE);
  };
  SnapshotPacked(room, [=](void* pixels) {
    GLTAPE_DRIVER(glGetCompressedTexImage)(target, level, pixels);
    return wire::Memory{pixels, CompressedTexImageSize(target, level, pixels)};
  });
}

uint64_t CurrentFrame() {
  const uint64_t swaps = Session::Get().swaps;
  return swaps != 0 ? swaps : Session::Get().flushes.load();
}

void SnapshotFront(const Canvas& canvas, uint64_t frame) {
  // A process that has no tape yet has drawn nothing.
  if (CurrentContext() == nullptr || !WantsOutputsOf(frame) || !Session::Get().has_tape()) return;
  if (canvas.config.double_buffered && !CurrentContext()->names_front) return;
  // Some drivers fetch a front buffer from the X server, where it may be gone.
  if (canvas.kind != SurfaceKind::kPbuffer && !DrawableExists(canvas.handle)) return;
  const std::optional<Picture> front = ReadDrawable(canvas, GL_FRONT);
  if (!front) return;
  Append(CallId::kNoteFrontSnapshot, canvas.number, front->size.width, front->size.height,
         front->pixels);
}

void AppendSnapshot(const Picture& picture) {
  Append(CallId::kNoteSnapshot, picture.size.width, picture.size.height, picture.pixels);
}

}  // namespace gltape::capture
