// Puts the driver's own pictures on the tape, for the frames that the settings name.
#pragma once

#include <GL/gl.h>

#include <cstdint>

namespace gltape::capture {

struct Canvas;
struct Picture;

// The program may come to draw on the front buffer.
void BeforeDrawBuffer(GLenum buffer);

// Each of these may read into a pack buffer, which leaves no answer on the tape.
void BeforeReadPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type);
void BeforeGetTexImage(GLenum target, GLint level, GLenum format, GLenum type);
void BeforeGetCompressedTexImage(GLenum target, GLint level);

// The rest are for use inside an InsideCall.

// The frame that the program is in, as far as can be told before its end.
uint64_t CurrentFrame();

// Before a call in `frame` that shows whatever was drawn on the drawable's front buffer.
void SnapshotFront(const Canvas& canvas, uint64_t frame);

void AppendSnapshot(const Picture& picture);

}  // namespace gltape::capture
