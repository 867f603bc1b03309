// Programs whose memory is hard to read at the right time, or no further than the driver does.
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

#include "tests/hazards/programs/stage.h"

namespace hazards {
namespace {

GLfloat* Square() { return Guarded<GLfloat>({-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5}); }
GLubyte* Colors() { return Guarded<GLubyte>({255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0}); }

void UseArrays(const GLfloat* vertices, const GLubyte* colors) {
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_COLOR_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, vertices);
  glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors);
}

GLuint MakeBuffer(GLenum target, GLsizeiptr size, const void* data) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, size, data, GL_DYNAMIC_DRAW);
  return buffer;
}

// Bytes that differ from row to row.
GLubyte* Pattern(size_t size) {
  auto* const bytes = static_cast<GLubyte*>(GuardedBytes(size));
  for (size_t i = 0; i < size; ++i) bytes[i] = i * 37 + i / 7;
  return bytes;
}

void Unpack(GLint row_length, GLint skip_pixels, GLint skip_rows, GLint alignment) {
  glPixelStorei(GL_UNPACK_ROW_LENGTH, row_length);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, skip_pixels);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, skip_rows);
  glPixelStorei(GL_UNPACK_ALIGNMENT, alignment);
}

HAZARD(ChangesArrayBetweenArrayElements) {
  const Stage stage;
  GLfloat* const vertex = Guarded<GLfloat>({0, 0});
  GLubyte* const color = Guarded<GLubyte>({0, 0, 0});
  UseArrays(vertex, color);
  Clear();
  glBegin(GL_TRIANGLE_FAN);
  for (int i = 0; i < 4; ++i) {
    memcpy(vertex, Square() + 2 * i, 2 * sizeof *vertex);
    memcpy(color, Colors() + 3 * i, 3);
    glArrayElement(0);
  }
  glEnd();
  stage.Present();
}

HAZARD(DrawsFromVertex1000OfArrayWithUnmappedStart) {
  const Stage stage;
  UseArrays(Square() - 2 * 1000, Colors() - 3 * 1000);
  Clear();
  glDrawArrays(GL_TRIANGLE_FAN, 1000, 4);
  stage.Present();
  Clear();
  glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, Guarded<GLushort>({1003, 1000, 1001}));
  stage.Present();
}

HAZARD(DrawsIndicesFarApart) {
  const Stage stage;
  constexpr GLuint kFar = 1'000'000;
  auto* const vertices = static_cast<GLfloat*>(GuardedBytes(8 * (kFar + 2)));
  memcpy(vertices, Square(), 16);
  memcpy(vertices + 2 * kFar, Square() + 4, 16);
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, vertices);
  Clear();
  glDrawElements(GL_TRIANGLE_FAN, 4, GL_UNSIGNED_INT, Guarded<GLuint>({0, 1, kFar, kFar + 1}));
  stage.Present();
}

HAZARD(GivesWrongRangeDrawsNothingAndUnlocks) {
  const Stage stage;
  UseArrays(Square(), Colors());
  const GLubyte* const indices = Guarded<GLubyte>({0, 1, 2, 3});
  Clear();
  glDrawRangeElements(GL_TRIANGLE_FAN, 0, 3, 0, GL_UNSIGNED_BYTE, Unreadable());
  glDrawArrays(GL_TRIANGLE_FAN, 5000, 0);
  glDrawRangeElements(GL_TRIANGLE_FAN, 0, 200, 4, GL_UNSIGNED_BYTE, indices);
  stage.Present();
  Clear();
  glLockArraysEXT(0, 4);
  glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, indices);
  glUnlockArraysEXT();
  glColorPointer(3, GL_UNSIGNED_BYTE, 0, Pattern(12));
  glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, indices + 1);
  stage.Present();
}

HAZARD(LeavesStaleArrayEnabled) {
  const Stage stage;
  UseArrays(Square(), Colors());
  glEnableClientState(GL_TEXTURE_COORD_ARRAY);
  glTexCoordPointer(2, GL_FLOAT, 0, Unreadable());
  glEnableClientState(GL_NORMAL_ARRAY);
  Clear();
  glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
  stage.Present();
}

HAZARD(InterleavesArraysAndPopsClientState) {
  const Stage stage;
  FillTexture(1, 255, 128, 0);
  glEnable(GL_TEXTURE_2D);
  glInterleavedArrays(GL_T2F_V3F, 0,
                      Guarded<GLfloat>({0, 0, -1, -1, 0, 1, 0, 1, -1, 0, 1, 1, 1, 1, 0}));
  glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
  glClientActiveTexture(GL_TEXTURE2);
  UseArrays(static_cast<GLfloat*>(Unreadable()), nullptr);
  glPopClientAttrib();
  Clear();
  const GLint first[] = {0, 0};
  const GLsizei count[] = {3, 3};
  glMultiDrawArrays(GL_TRIANGLES, first, count, 2);
  stage.Present();
}

HAZARD(MixesClientArraysWithMappedBuffers) {
  const Stage stage;
  UseArrays(nullptr, Colors());
  MakeBuffer(GL_ARRAY_BUFFER, 32, nullptr);
  glVertexPointer(2, GL_FLOAT, 0, nullptr);
  MakeBuffer(GL_ELEMENT_ARRAY_BUFFER, 10, Guarded<GLushort>({9999, 0, 1, 2, 3}));
  memcpy(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), Square(), 32);
  glUnmapBuffer(GL_ARRAY_BUFFER);
  for (int frame = 0; frame < 2; ++frame) {
    Clear();
    glDrawElements(GL_TRIANGLE_FAN, 4, GL_UNSIGNED_SHORT, reinterpret_cast<void*>(2));
    stage.Present();
    static_cast<GLfloat*>(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE))[0] = -1;
    glUnmapBuffer(GL_ARRAY_BUFFER);
  }
}

HAZARD(FreesArraysAfterCompilingList) {
  const Stage stage;
  GLfloat* const vertices = Square();
  UseArrays(vertices, Colors());
  glNewList(1, GL_COMPILE);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glVertexPointer(2, GL_FLOAT, 0, vertices + 2);
  glBegin(GL_TRIANGLES);
  for (int i = 0; i < 3; ++i) glArrayElement(i);
  glEnd();
  glEndList();
  munmap(reinterpret_cast<char*>(vertices + 8) - getpagesize(), getpagesize());
  Clear();
  glCallList(1);
  stage.Present();
}

HAZARD(UploadsImageThatEndsAtPageEnd) {
  const Stage stage;
  // Rows of 11 RGB pixels are 40 bytes apart. The skipped ones lie in the guard before the image.
  const GLubyte* const image = Pattern(7 * 40 + (2 + 8) * 3) - 500 * 40;
  Unpack(11, 2, 500, 8);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_UNSIGNED_BYTE, image);
  Clear();
  DrawTexture();
  glWindowPos2i(2, 2);
  glDrawPixels(8, 8, GL_RGB, GL_UNSIGNED_BYTE, image);
  stage.Present();
}

HAZARD(UploadsBitmapAndStippleThatEndAtPageEnd) {
  const Stage stage;
  Clear();
  Unpack(40, 5, 1, 4);  // Rows are 8 bytes apart.
  glWindowPos2i(2, 2);
  glBitmap(12, 10, 0, 0, 0, 0, Pattern(10 * 8 + 3));
  Unpack(40, 8, 1, 4);
  glPolygonStipple(Pattern(32 * 8 + 5));
  glEnable(GL_POLYGON_STIPPLE);
  glRectf(-0.5, -0.5, 1, 1);
  stage.Present();
}

HAZARD(UploadsLargeImageAndFromPixelBuffer) {
  const Stage stage;
  constexpr int kSide = 2048;  // Four times the ring.
  auto* const texels = static_cast<GLuint*>(GuardedBytes(4 * kSide * kSide));
  for (int i = 0; i < kSide * kSide; ++i) texels[i] = 0xff000000 | (i / kSide / 256 * 0x1f1f0f);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, kSide, kSide, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  Clear();
  DrawTexture();
  MakeBuffer(GL_PIXEL_UNPACK_BUFFER, 16 + 256, Pattern(16 + 256));
  glWindowPos2i(2, 2);
  glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, reinterpret_cast<void*>(16));
  stage.Present();
}

HAZARD(PassesWhatTheDriverRefuses) {
  const Stage stage;
  auto* const nothing = static_cast<GLfloat*>(Unreadable());
  UseArrays(nothing, nullptr);
#define TRY(call) call, PrintError(#call)
  TRY(glMaterialfv(GL_FRONT, GL_POSITION, nothing));
  TRY(glMaterialfv(GL_LEFT, GL_DIFFUSE, Square()));
  TRY(glGetMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, nothing));
  TRY(glLightfv(GL_TEXTURE_2D, GL_FOG, nullptr));
  TRY(glLightfv(GL_LIGHT0, GL_SPOT_EXPONENT, Guarded<GLfloat>({200})));
  TRY(glGetMapfv(GL_MAP1_VERTEX_3, GL_FOG, nothing));
  TRY(glGetMapfv(GL_FOG, GL_COEFF, nothing));
  TRY(glMap1f(GL_MAP1_VERTEX_3, 1, 1, 3, 4, nothing));
  TRY(glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, -4, 0, 1, 12, 4, nothing));
  TRY(glGetFloatv(0x1234, nothing));
  TRY(glTexImage2D(GL_FOG, 0, GL_RGB, 64, 64, 0, GL_RGB, GL_FLOAT, nothing));
  TRY(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, -1, 64, 0, GL_RGB, GL_FLOAT, nothing));
  TRY(glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, 64, 64, 0, GL_RGB, GL_FLOAT, nothing));
  TRY(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 64, 64, GL_RGB, GL_FLOAT, nothing));
  TRY(glReadPixels(0, 0, 8, 8, GL_RGB, GL_FOG, nothing));
  TRY(glDrawArrays(GL_FOG, 0, 3));
  TRY(glDrawArrays(GL_POINTS, 0, -3));
  TRY(glDrawElements(GL_POINTS, 3, GL_FLOAT, nothing));
  TRY(glCallLists(3, GL_DOUBLE, nothing));
  TRY(glDeleteTextures(-1, nullptr));
  TRY(glBufferData(GL_ARRAY_BUFFER, 64, nothing, GL_STATIC_DRAW));
  TRY(glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, nothing));
  TRY(glUnmapBuffer(GL_FOG));
  stage.PresentScenes(1);
}

HAZARD(LeavesErrorsPendingAcrossCalls) {
  const Stage stage;
  GLint value = 0;
  glEnable(0x1234);
  FillTexture(1, 1, 2, 3);
  glLineWidth(-1);
  glGetIntegerv(GL_LINE_WIDTH, &value);
  PrintError("two errors");
  PrintError("none left");
  glLineWidth(-1);
  UseArrays(Square(), Colors());
  glBegin(GL_POINTS);
  PrintError("asked between glBegin and glEnd");
  glGetIntegerv(GL_LINE_WIDTH, static_cast<GLint*>(Unreadable()));
  glEnd();
  PrintError("the first error");
  PrintError("none left");
  stage.PresentScenes(1);
  PrintError("a frame");
}

HAZARD(AsksWhileCompilingAndExecuting) {
  const Stage stage;
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  glBegin(GL_POINTS);
  glColor3f(1, 0, 0);
  glVertex2f(0, 0);
  glMaterialf(GL_BACK, GL_SHININESS, 3);
  glVertex2f(0, 0);
  glEnd();
  glGetMaterialfv(GL_BACK, GL_SHININESS, Guarded<GLfloat>({0}));
  glEndList();
  PrintError("the list");
  stage.PresentScenes(1);
}

HAZARD(AsksForMapThatListDefined) {
  const Stage stage;
  glNewList(1, GL_COMPILE);
  glMap2f(GL_MAP2_INDEX, 0, 1, 4, 2, 0, 1, 1, 3, Guarded<GLfloat>({1, 2, 3, -1, 4, 5, 6}));
  glEndList();
  glGetMapfv(GL_MAP2_INDEX, GL_COEFF, Guarded<GLfloat>({0}));
  glCallList(1);
  GLfloat* const points = Guarded<GLfloat>({0, 0, 0, 0, 0, 0});
  glGetMapfv(GL_MAP2_INDEX, GL_COEFF, points);
  printf("%g to %g\n", points[0], points[5]);
  stage.PresentScenes(1);
}

HAZARD(SelectsAndFeedsBack) {
  const Stage stage;
  glSelectBuffer(8, Guarded<GLuint>({0, 0, 0, 0, 0, 0, 0, 0}));
  glRenderMode(GL_SELECT);
  glPushName(7);
  glRectf(0, 0, 1, 1);
  printf("%d hits\n", glRenderMode(GL_RENDER));
  glFeedbackBuffer(4, GL_2D, Guarded<GLfloat>({0, 0, 0, 0}));
  glRenderMode(GL_FEEDBACK);
  glPassThrough(5);
  printf("%d values\n", glRenderMode(GL_RENDER));
  stage.PresentScenes(1);
}

}  // namespace
}  // namespace hazards
