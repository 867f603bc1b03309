// Pixels on which llvmpipe departs from the OpenGL 1.5 specification, as docs/limits.md lists them.
// Each case prints the value that it finds, and the specified one if that is another.
#define GL_GLEXT_PROTOTYPES
#include <GL/glut.h>
#include <stdio.h>
#include <stdlib.h>

enum { kSide = 32 };

static int GreenAt(int x, int y) {
  GLubyte pixel[4];
  glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
  return pixel[1];
}

static void Fill(void) { glRecti(0, 0, kSide, kSide); }

// 3.8.6, 3.8.8: at a face's edge, the filter takes half from the texel at its other edge.
static int CubeSeam(void) {
  const GLubyte texels[2][4] = {{200, 0}, {200, 0}};
  for (int face = 0; face < 6; ++face) {
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_LUMINANCE, 2, 2, 0, GL_LUMINANCE,
                 GL_UNSIGNED_BYTE, texels);
  }
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glEnable(GL_TEXTURE_CUBE_MAP);
  glTexCoord3f(-0.99999f, 0, 1);
  Fill();
  return GreenAt(0, 0);
}

// 3.4.2: the pattern moves on by a bit a fragment, however the strip is divided.
static int StippledStrip(void) {
  glLineStipple(1, 0x00FF);
  glEnable(GL_LINE_STIPPLE);
  glBegin(GL_LINE_STRIP);
  for (int i = 0; i <= 12; ++i) glVertex2f(0.25f + 1.25f * (float)i, 0.5f);
  glEnd();
  int drawn = 0;
  for (int x = 0; x < kSide; ++x) drawn += GreenAt(x, 0) != 0;
  return drawn;
}

// 3.5.5: GL_POLYGON_OFFSET_LINE is for polygons that are drawn as lines.
static int LineOffsetOnFill(void) {
  glEnable(GL_DEPTH_TEST);
  Fill();
  glEnable(GL_POLYGON_OFFSET_LINE);
  glPolygonOffset(0, -1000);
  glColor3f(0, 0, 0);
  Fill();
  return GreenAt(0, 0);
}

// 3.9: the sum is clamped, and then fogged.
static int SumBeforeFog(void) {
  glEnable(GL_COLOR_SUM);
  glSecondaryColor3f(1, 1, 1);
  glEnable(GL_FOG);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  glTranslatef(0, 0, -0.6f);
  Fill();
  return GreenAt(0, 0);
}

// 3.6.4: skipping applies to swapped bytes as to any.
static int SwappedAndSkipped(void) {
  const GLushort pixels[] = {0, 0, 0x00FF, 0};
  glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 4);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
  glWindowPos2i(0, 0);
  glDrawPixels(2, 1, GL_LUMINANCE, GL_UNSIGNED_SHORT, pixels);
  return GreenAt(1, 0);
}

// 3.6.5: a component is scaled by one less than the map's size, and rounded.
static int MappedColor(void) {
  const GLubyte pixel[] = {0, 56, 0, 255};
  glPixelMapfv(GL_PIXEL_MAP_G_TO_G, 4, (const GLfloat[]){0, 0.2f, 0.4f, 0.6f});
  glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
  glWindowPos2i(0, 0);
  glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
  glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
  return GreenAt(0, 0);
}

// 5.1: evaluation leaves the current values alone.
static int NormalAfterMesh(void) {
  glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2,
          (const GLfloat[]){0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1});
  glEnable(GL_MAP2_VERTEX_3);
  glEnable(GL_AUTO_NORMAL);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glEvalMesh2(GL_FILL, 0, 1, 0, 1);
  Fill();
  return GreenAt(kSide - 1, kSide - 1);
}

// 2.14.1: a side that faces away from the light has only the scene's ambient light.
static int TrackedBackMaterial(void) {
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glEnable(GL_LIGHT0);
  glEnable(GL_LIGHTING);
  glColorMaterial(GL_BACK, GL_DIFFUSE);
  glEnable(GL_COLOR_MATERIAL);
  glBegin(GL_TRIANGLES);
  glVertex2i(0, 0);
  glColor3f(0.5f, 0.5f, 0.5f);
  glVertex2i(0, kSide);
  glVertex2i(kSide, 0);
  glEnd();
  return GreenAt(0, 0);
}

// 4.2.4: the accumulation buffer scales the stored values, with no change of encoding.
static int ScaledAccumulation(void) {
  Fill();
  glAccum(GL_LOAD, 0.4f);
  glAccum(GL_RETURN, 1);
  return GreenAt(0, 0);
}

static const struct {
  const char* name;
  int (*find)(void);
  int specified;
} kCases[] = {{"CubeSeam", CubeSeam, 100},
              {"StippledStrip", StippledStrip, 8},
              {"LineOffsetOnFill", LineOffsetOnFill, 255},
              {"SumBeforeFog", SumBeforeFog, 102},
              {"SwappedAndSkipped", SwappedAndSkipped, 254},
              {"MappedColor", MappedColor, 51},
              {"NormalAfterMesh", NormalAfterMesh, 214},
              {"TrackedBackMaterial", TrackedBackMaterial, 10},
              {"ScaledAccumulation", ScaledAccumulation, 102}};

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH | GLUT_ACCUM);
  glutInitWindowSize(kSide, kSide);
  int status = EXIT_SUCCESS;
  for (size_t i = 0; i < sizeof kCases / sizeof *kCases; ++i) {
    glutCreateWindow(kCases[i].name);
    glViewport(0, 0, kSide, kSide);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, kSide, 0, kSide, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    const int found = kCases[i].find();
    printf("%s: %d", kCases[i].name, found);
    if (found != kCases[i].specified) {
      printf(", not %d", kCases[i].specified);
      status = EXIT_FAILURE;
    }
    putchar('\n');
  }
  return status;
}
