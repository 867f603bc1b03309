// Fragment operations, pixel rectangles and framebuffers.
#include "tests/tapes/scenes/scenes.h"

static void FragmentTests(int cell) {
  const GLenum operations[] = {GL_REPLACE, GL_INCR, GL_INVERT, GL_DECR_WRAP, GL_INCR_WRAP, GL_DECR};
  glEnable(GL_DEPTH_TEST);
  DrawSlope();
  glEnable(GL_STENCIL_TEST);
  glStencilFunc(GL_ALWAYS, 1, ~0u);
  glStencilOp(GL_KEEP, GL_INCR, operations[cell]);
  glStencilMask(0x0f);
  glDepthFunc(GL_LESS + cell);
  glDepthMask(cell % 2);
  glEnable(GL_ALPHA_TEST);
  glAlphaFunc(GL_GREATER, 0.5f);
  DrawTriangle();
  glDisable(GL_DEPTH_TEST);
  glStencilFunc(GL_EQUAL, 1, 3);
  glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
  glColor3f(1, 1, 1);
  glRectf(-1, -1, 1, 0.3f);
}

static void Blending(int cell) {
  const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN,
                              GL_MAX};
  const GLenum sources[] = {GL_SRC_ALPHA_SATURATE, GL_CONSTANT_COLOR, GL_DST_COLOR};
  DrawSlope();
  if (cell < COUNT(equations)) {
    glEnable(GL_BLEND);
    glBlendColor(0.9f, 0.8f, 0.4f, 0.5f);
    glBlendEquationSeparate(equations[cell], GL_FUNC_ADD);
    glBlendFuncSeparate(sources[cell % 3], GL_DST_ALPHA, GL_ONE, GL_ONE_MINUS_CONSTANT_ALPHA);
  } else {
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glShadeModel(GL_FLAT);
    glClear(GL_COLOR_BUFFER_BIT);
  }
  DrawTriangle();
}

// The steps add up to the picture itself, since Mesa takes the window's colours to be sRGB here.
static void Accumulation(int cell) {
  const GLfloat share = 0.1f * (GLfloat)cell;
  DrawSlope();
  DrawTriangle();
  glClearAccum(0.25f, 0.25f, 0.25f, 0.25f);
  glClear(GL_ACCUM_BUFFER_BIT);
  glAccum(GL_ADD, -0.25f);
  glAccum(cell % 2 ? GL_LOAD : GL_ACCUM, share);
  glAccum(GL_ACCUM, 0.8f - share);
  glAccum(GL_MULT, 0.625f);
  glClear(GL_COLOR_BUFFER_BIT);
  glAccum(GL_RETURN, 2);
}

static void PixelFormats(int cell) {
  const GLenum layouts[][2] = {
      {GL_ABGR_EXT, GL_UNSIGNED_BYTE},           {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
      {GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV}, {GL_LUMINANCE_ALPHA, GL_UNSIGNED_SHORT},
      {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4},      {GL_GREEN, GL_UNSIGNED_INT}};
  if (cell == 3) {
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
  } else {
    glPixelStorei(GL_UNPACK_ROW_LENGTH, kPatternSide);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, cell);
  }
  glRasterPos2f(-0.78f, cell % 2 ? 0.78f : -0.78f);
  glPixelZoom(4, cell % 2 ? -3 : 4);
  glDrawPixels(7, 7, layouts[cell][0], layouts[cell][1], Pattern());
  GLuint answer[4 * 4];
  glReadPixels(8, 8, 4, 4, layouts[cell][0], layouts[cell][1], answer);
}

static void DrawThroughBuffers(void) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
  glBufferData(GL_PIXEL_PACK_BUFFER, sizeof(GLubyte[12][12][4]), NULL, GL_STREAM_COPY);
  glReadPixels(4, 4, 12, 12, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
  glDrawPixels(12, 12, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
  glDeleteBuffers(1, &buffer);
}

static void PixelPaths(int cell) {
  glColor3f(1, 0.9f, 0.2f);
  glWindowPos2i(cell % kColumns * kCell + 2, cell / kColumns * kCell + 2);
  glPixelZoom(2, 2);
  switch (cell) {
    case 0: glBitmap(30, 30, 0, 0, 1, 1, Pattern()); break;
    case 1:
      glPixelTransferf(GL_RED_SCALE, 0.5f);
      glPixelTransferf(GL_GREEN_BIAS, 0.3f);
      glCopyPixels(4, 4, 16, 16, GL_COLOR);
      break;
    case 2:
      for (int i = 0; i < 4; ++i) glPixelMapfv(GL_PIXEL_MAP_R_TO_R + i, 2, FLOATS(1, 0.2f));
      glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
      NewPatternTexture(GL_RGBA);
      DrawSlope();
      break;
    case 3:
      glEnable(GL_DEPTH_TEST);
      glDrawPixels(16, 16, GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE, Pattern());
      DrawSlope();
      break;
    case 4:
      glDrawPixels(16, 16, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, Pattern());
      glEnable(GL_STENCIL_TEST);
      glStencilFunc(GL_LESS, 100, ~0u);
      DrawSlope();
      break;
    default: DrawThroughBuffers();
  }
}

static void Attach(GLenum attachment, GLenum format, int samples) {
  GLuint buffer = 0;
  glGenRenderbuffersEXT(1, &buffer);
  glBindRenderbufferEXT(GL_RENDERBUFFER, buffer);
  glRenderbufferStorageMultisampleEXT(GL_RENDERBUFFER, samples, format, kWidth, kHeight);
  glFramebufferRenderbufferEXT(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

static void NewFramebuffer(int samples) {
  GLuint framebuffer = 0;
  glGenFramebuffersEXT(1, &framebuffer);
  glBindFramebufferEXT(GL_FRAMEBUFFER, framebuffer);
  Attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
  Attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples);
  glEnable(GL_DEPTH_TEST);
}

static void DrawBothOnBlack(void) {
  glClearColor(0, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  DrawSlope();
  DrawTriangle();
}

// Blits an area of the framebuffer to the window, as far as the scissor box lets it.
static void Present(int x, int y, int width, int height, GLenum filter) {
  glBindFramebufferEXT(GL_DRAW_FRAMEBUFFER, 0);
  glBlitFramebufferEXT(x, y, x + width, y + height, 0, 0, kWidth, kHeight, GL_COLOR_BUFFER_BIT,
                       filter);
  glBindFramebufferEXT(GL_FRAMEBUFFER, 0);
}

static void Framebuffers(int cell) {
  NewFramebuffer(0);
  glDisable(GL_SCISSOR_TEST);
  glViewport(0, 0, 32, 32);
  if (cell % 2) {
    DrawBothOnBlack();
    glEnable(GL_SCISSOR_TEST);
    Present(0, 0, kWidth / 3, kHeight / 3, cell == 1 ? GL_NEAREST : GL_LINEAR);
    return;
  }
  const GLuint texture = NewTexture(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
  glFramebufferTexture2DEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  glDisable(GL_TEXTURE_2D);
  DrawBothOnBlack();
  glBindFramebufferEXT(GL_FRAMEBUFFER, 0);
  glGenerateMipmapEXT(GL_TEXTURE_2D);
  glEnable(GL_TEXTURE_2D);
  glViewport(cell % kColumns * kCell, cell / kColumns * kCell, kCell, kCell);
  DrawSlope();
}

static void Multisampling(int cell) {
  NewFramebuffer(4);
  glSampleCoverage(0.5f, GL_FALSE);
  if (cell == 1) glEnable(GL_SAMPLE_COVERAGE);
  if (cell == 2) glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
  if (cell == 3) glEnable(GL_SAMPLE_ALPHA_TO_ONE);
  if (cell == 4) glDisable(GL_MULTISAMPLE);
  if (cell == 5) glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  DrawBothOnBlack();
  Present(0, 0, kWidth, kHeight, GL_NEAREST);
}

const Scene kPixelScenes[] = {{"fragment-tests", FragmentTests}, {"blending", Blending},
                              {"accumulation", Accumulation},    {"pixel-formats", PixelFormats},
                              {"pixel-paths", PixelPaths},       {"framebuffers", Framebuffers},
                              {"multisampling", Multisampling},  {NULL, NULL}};
