// Textures: their kinds, coordinates, sampling and environments.
#include "tests/tapes/scenes/scenes.h"

// Each level has other colours.
static void NewMipmaps(GLint filter) {
  NewTexture(GL_TEXTURE_2D, filter);
  const GLubyte* texels = Pattern();
  for (int level = 0, side = 2 * kPatternSide; side > 0; ++level, side /= 2, texels += 100) {
    glTexImage2D(GL_TEXTURE_2D, level, GL_RGB, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  }
}

static void Filters(int cell) {
  const GLint filters[] = {GL_NEAREST,
                           GL_LINEAR,
                           GL_NEAREST_MIPMAP_NEAREST,
                           GL_LINEAR_MIPMAP_NEAREST,
                           GL_NEAREST_MIPMAP_LINEAR,
                           GL_LINEAR_MIPMAP_LINEAR};
  NewMipmaps(filters[cell]);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filters[cell % 2]);
  DrawSlope();
}

static void LevelsOfDetail(int cell) {
  const GLenum names[] = {GL_TEXTURE_BASE_LEVEL_SGIS, GL_TEXTURE_MAX_LEVEL,
                          GL_TEXTURE_MIN_LOD,         GL_TEXTURE_LOD_BIAS,
                          GL_GENERATE_MIPMAP_SGIS,    GL_TEXTURE_MAX_ANISOTROPY_EXT};
  NewMipmaps(GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, names[cell], cell == 5 ? 4 : 1);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 3, 2, 8, 8, GL_BGRA, GL_UNSIGNED_BYTE, Pattern());
  // Anisotropic filters are each driver's own, and agree only where the contrast is low.
  glBlendColor(0.2f, 0.2f, 0.2f, 1);
  glBlendFunc(GL_CONSTANT_COLOR, GL_ONE);
  if (cell == 5) glEnable(GL_BLEND);
  DrawSlope();
}

static void Wraps(int cell) {
  const GLint wraps[] = {GL_REPEAT,          GL_CLAMP,           GL_CLAMP_TO_EDGE,
                         GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE};
  const int border = cell == 5, side = kPatternSide + 2 * border;
  NewTexture(GL_TEXTURE_2D, GL_LINEAR);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, side, side, border, GL_RGBA, GL_UNSIGNED_BYTE, Pattern());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[cell]);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[cell]);
  glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, FLOATS(1, 0.8f, 0, 1));
  DrawSlope();
}

static void NewCubeMap(void) {
  NewTexture(GL_TEXTURE_CUBE_MAP, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  for (size_t face = 0; face < 6; ++face) {
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB, 4, 4, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, Pattern() + 64 * face);
  }
}

static void TextureKinds(int cell) {
  switch (cell) {
    case 0:
      NewTexture(GL_TEXTURE_1D, GL_LINEAR);
      glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, Pattern());
      break;
    case 1:
      NewTexture(GL_TEXTURE_3D, GL_LINEAR);
      glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, Pattern());
      break;
    case 2: NewCubeMap(); break;
    case 3:
    case 4: {
      const GLenum target = cell == 3 ? GL_TEXTURE_RECTANGLE : GL_TEXTURE_2D;
      NewTexture(target, GL_LINEAR);
      glTexImage2D(target, 0, GL_RGB, 5, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, Pattern());
      break;
    }
    default:
      NewTexture(GL_TEXTURE_2D, GL_LINEAR);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 4, 4, 0, GL_DEPTH_COMPONENT,
                   GL_UNSIGNED_BYTE, Pattern());
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
  }
  DrawSlope();
}

static void GeneratedCoordinates(int cell) {
  const GLint modes[] = {GL_OBJECT_LINEAR, GL_EYE_LINEAR,     GL_SPHERE_MAP,
                         GL_NORMAL_MAP,    GL_REFLECTION_MAP, GL_OBJECT_LINEAR};
  const int is_cube = cell == 3 || cell == 4;
  NewPatternTexture(GL_RGB);
  if (is_cube) NewCubeMap();
  for (int i = 0; i < 2 + is_cube; ++i) {
    glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, modes[cell]);
    glEnable(GL_TEXTURE_GEN_S + i);
  }
  glTexGenfv(GL_S, GL_EYE_PLANE, FLOATS(0.5f, 0.2f, 0.1f, 0));
  glMatrixMode(GL_TEXTURE);
  if (cell == 5) glFrustum(-1, 1, -1, 1, 1, 4);
  if (cell == 5) glTranslatef(0, 0, -2);
  DrawSlope();
  glLoadIdentity();
}

static void Environments(int cell) {
  const GLint modes[] = {GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD, GL_MODULATE};
  const GLint formats[] = {GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_RGBA, GL_INTENSITY, GL_RGB,
                           GL_ALPHA};
  NewPatternTexture(formats[cell]);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, modes[cell]);
  glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, FLOATS(0.1f, 0.9f, 0.5f, 0.8f));
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE);
  DrawSlope();
}

static void Combiners(int cell) {
  const GLint functions[] = {GL_MODULATE, GL_ADD_SIGNED, GL_INTERPOLATE,
                             GL_SUBTRACT, GL_DOT3_RGB,   GL_ADD};
  const GLuint texture = NewPatternTexture(GL_RGBA);
  for (int unit = 1; unit < 4; ++unit) {
    glActiveTextureARB(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
    glEnable(GL_TEXTURE_2D);
    glMultiTexCoord2fARB(GL_TEXTURE0 + unit, 0.2f * (GLfloat)unit, 0.1f);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, unit == 3 ? GL_COMBINE : GL_DECAL);
  }
  glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, functions[cell]);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, cell % 2 ? GL_TEXTURE0 : GL_PRIMARY_COLOR);
  glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND1_RGB, cell % 3 ? GL_SRC_COLOR : GL_ONE_MINUS_SRC_COLOR);
  glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, cell == 0 ? 2 : 1);
  DrawSlope();
}

// Any bytes are a valid S3TC image.
static void CompressedAndCopied(int cell) {
  NewTexture(GL_TEXTURE_2D, GL_LINEAR);
  if (cell < 4) {
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT + cell, 8, 8, 0,
                           cell < 2 ? 32 : 64, Pattern() + 1);
  } else {
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 10, 5, 16, 16, 0);
    if (cell == 5) glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 2, 50, 10, 8, 8);
  }
  DrawSlope();
}

const Scene kTextureScenes[] = {{"filters", Filters},
                                {"levels-of-detail", LevelsOfDetail},
                                {"wraps", Wraps},
                                {"texture-kinds", TextureKinds},
                                {"generated-coordinates", GeneratedCoordinates},
                                {"environments", Environments},
                                {"combiners", Combiners},
                                {"compressed-and-copied", CompressedAndCopied},
                                {NULL, NULL}};
