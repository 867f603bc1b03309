// What happens to vertices and primitives.
#include "tests/tapes/scenes/scenes.h"

static void LightBothSides(void) {
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glMaterialfv(GL_FRONT, GL_DIFFUSE, FLOATS(0.8f, 0.2f, 0.1f, 1));
  glMaterialiv(GL_BACK, GL_EMISSION, (const GLint[]){0, 1 << 30, 1 << 29, 0});
  glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, FLOATS(0.5f, 0.6f, 0.9f, 1));
  glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 2.5f);
}

static void Materials(int cell) {
  const GLenum tracked[] = {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION};
  LightBothSides();
  glEnable(cell % 2 ? GL_NORMALIZE : GL_RESCALE_NORMAL);
  glScalef(1.1f, 1.1f, 1.1f);
  if (cell < COUNT(tracked)) {
    glColorMaterial(GL_FRONT, tracked[cell]);
    glEnable(GL_COLOR_MATERIAL);
  } else {
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, cell == 4);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glLightfv(GL_LIGHT0, GL_POSITION, FLOATS(0.3f, -0.4f, 2, 1));
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 60);
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 1.5f);
    glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.05f);
  }
  DrawSlope();
  glScalef(-0.5f, 0.5f, 1);
  DrawTriangle();
  GLfloat answer[4];
  glGetMaterialfv(GL_FRONT, GL_DIFFUSE, answer);
}

static void Maps(int cell) {
  static const GLfloat kNet[] = {-0.9f, -0.8f, 0, 0, -0.4f, 0.9f,  0.8f, -0.9f, 0,
                                 -0.7f, 0.9f,  0, 0, 0.5f,  -0.8f, 0.9f, 0.7f,  0.3f};
  const GLenum modes[] = {GL_FILL, GL_LINE, GL_POINT};
  glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 3, 0, 1, 9, 2, kNet);
  glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 6, kNet);
  glMap1f(GL_MAP1_COLOR_4, 0, 1, 4, 2, FLOATS(1, 1, 0, 1, 0, 0.5f, 1, 1));
  glEnable(GL_MAP2_VERTEX_3);
  glEnable(GL_MAP1_VERTEX_3);
  glEnable(GL_MAP1_COLOR_4);
  glEnable(GL_AUTO_NORMAL);
  if (cell < 3) LightBothSides();
  glMapGrid2f(5, 0, 1, 4, 0, 1);
  glEvalMesh2(modes[cell % 3], 0, 5, 0, 4);
  glDisable(GL_LIGHTING);
  glMapGrid1f(9, 0, 1);
  glEvalMesh1(GL_LINE, 0, 9);
  GLfloat answer[COUNT(kNet)];
  glGetMapfv(GL_MAP2_VERTEX_3, GL_COEFF, answer);
}

static void FogAndClipping(int cell) {
  const GLint modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
  glEnable(GL_FOG);
  glFogi(GL_FOG_MODE, modes[cell % 3]);
  glFogfv(GL_FOG_COLOR, FLOATS(0.8f, 0.8f, 0.7f, 1));
  glFogi(GL_FOG_COORD_SRC, cell < 3 ? GL_FRAGMENT_DEPTH : GL_FOG_COORD);
  glFogCoordfEXT(0.45f);
  glClipPlane(GL_CLIP_PLANE0 + cell, (const GLdouble[]){1, 0.3 * cell - 0.7, 0.2, 0.4});
  glEnable(GL_CLIP_PLANE0 + cell);
  glTranslatef(0, 0, -0.75f);
  DrawSlope();
}

static void Polygons(int cell) {
  glEnable(GL_DEPTH_TEST);
  glShadeModel(cell == 0 ? GL_FLAT : GL_SMOOTH);
  glPolygonOffset(3, 20);
  if (cell == 1) glEnable(GL_POLYGON_OFFSET_FILL);
  DrawSlope();
  glDisable(GL_POLYGON_OFFSET_FILL);
  if (cell == 3) glEnable(GL_POLYGON_OFFSET_LINE);
  if (cell == 5) glEnable(GL_COLOR_SUM);
  glSecondaryColor3fEXT(0.1f, 0, 0.6f);
  glPolygonStipple(Pattern());
  if (cell == 2) glEnable(GL_POLYGON_STIPPLE);
  if (cell == 3 || cell == 4) glPolygonMode(GL_FRONT, cell == 3 ? GL_LINE : GL_POINT);
  if (cell == 5) glEnable(GL_CULL_FACE);
  DrawTriangle();
  glDisable(GL_COLOR_SUM);
  glScalef(0.6f, -0.6f, 1);
  DrawTriangle();
}

static void DrawZigzag(GLenum mode) {
  glBegin(mode);
  for (int i = 0; i < 4; ++i) {
    glColor3f(1, 0.3f * (GLfloat)i, 0.4f);
    glVertex2f(0.43f * (GLfloat)i - 0.7f, i % 2 ? 0.62f : 0.21f * (GLfloat)i - 0.66f);
  }
  glEnd();
}

static void Blend(void) {
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void Lines(int cell) {
  const GLenum modes[] = {GL_LINES, GL_LINE_STRIP, GL_LINE_LOOP};
  Blend();
  glLineWidth((GLfloat)(1 + cell % 3));
  glLineStipple(2, 0x3f27);
  if (cell == 0) glEnable(GL_LINE_STIPPLE);
  if (cell > 3) glEnable(GL_LINE_SMOOTH);
  DrawZigzag(modes[cell % 3]);
}

static void Points(int cell) {
  Blend();
  glPointSize((GLfloat)(1 + 2 * cell));
  if (cell == 2 || cell == 3) glEnable(GL_POINT_SMOOTH);
  if (cell == 4) glPointParameterfvARB(GL_POINT_DISTANCE_ATTENUATION, FLOATS(0.5f, 1, 2));
  if (cell == 5) {
    NewPatternTexture(GL_RGB);
    glEnable(GL_POINT_SPRITE);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
  }
  DrawZigzag(GL_POINTS);
}

// For GL_C3F_V3F.
static const GLfloat kCorners[][6] = {{1, 0, 0, -0.8f, -0.7f, 0},
                                      {0, 1, 0, 0.7f, -0.9f, 0},
                                      {0, 0, 1, -0.6f, 0.8f, 0},
                                      {1, 1, 0, 0.9f, 0.6f, 0}};

static void ArraysAndLists(int cell) {
  const GLushort ring[] = {0, 1, 3, 2};
  const GLuint list = glGenLists(1);
  glInterleavedArrays(GL_C3F_V3F, 0, kCorners);
  glNewList(list, cell % 2 ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
  glRotatef(10 * (GLfloat)cell, 0, 0, 1);
  glDrawArrays(cell < 3 ? GL_TRIANGLE_STRIP : GL_QUAD_STRIP, 0, 4);
  glEndList();
  glCallLists(1, GL_UNSIGNED_INT, &list);
  glDeleteLists(list, 1);
  glScalef(-0.6f, 0.6f, 1);
  glLockArraysEXT(0, 4);
  glDrawElements(cell < 3 ? GL_TRIANGLE_FAN : GL_POLYGON, 4, GL_UNSIGNED_SHORT, ring);
  glUnlockArraysEXT();
}

static void Buffers(int cell) {
  const GLubyte indexes[] = {0, 1, 2, 3};
  GLuint buffers[2];
  glGenBuffersARB(2, buffers);
  glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
  glBufferData(GL_ARRAY_BUFFER, sizeof kCorners, kCorners, GL_DYNAMIC_DRAW);
  glBufferSubData(GL_ARRAY_BUFFER, 0, 3 * sizeof(GLfloat), FLOATS(1, 1, 1));
  ((GLfloat*)glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE))[3] += 0.2f * (GLfloat)cell;
  glUnmapBuffer(GL_ARRAY_BUFFER);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indexes, indexes, GL_STATIC_DRAW);
  glInterleavedArrays(GL_C3F_V3F, 0, NULL);
  if (cell % 2) {
    glDrawRangeElements(GL_TRIANGLE_STRIP, 0, 3, 4, GL_UNSIGNED_BYTE, NULL);
  } else {
    glMultiDrawArrays(GL_TRIANGLES, (const GLint[]){0, 1}, (const GLsizei[]){3, 3}, 2);
  }
  glDeleteBuffers(2, buffers);
}

// The answers are on the tape, for `gltape verify`.
static void SelectionFeedbackAndQueries(int cell) {
  static GLuint hits[16];
  static GLfloat feedback[64];
  glSelectBuffer(COUNT(hits), hits);
  glFeedbackBuffer(COUNT(feedback), GL_3D_COLOR, feedback);
  glRenderMode(cell % 2 ? GL_SELECT : GL_FEEDBACK);
  glInitNames();
  glPushName(cell);
  glPassThrough(7);
  DrawTriangle();
  glRenderMode(GL_RENDER);

  GLuint query = 0, samples = 0;
  glEnable(GL_DEPTH_TEST);
  DrawSlope();
  glRotatef(50 * (GLfloat)cell, 0, 0, 1);
  glGenQueries(1, &query);
  glBeginQuery(GL_SAMPLES_PASSED, query);
  DrawTriangle();
  glEndQuery(GL_SAMPLES_PASSED);
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
}

const Scene kGeometryScenes[] = {{"materials", Materials},
                                 {"maps", Maps},
                                 {"fog-and-clipping", FogAndClipping},
                                 {"polygons", Polygons},
                                 {"lines", Lines},
                                 {"points", Points},
                                 {"arrays-and-lists", ArraysAndLists},
                                 {"buffers", Buffers},
                                 {"selection-feedback-and-queries", SelectionFeedbackAndQueries},
                                 {NULL, NULL}};
