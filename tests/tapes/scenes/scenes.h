// Scenes that each show a few features of OpenGL, side by side in the cells of a small window.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stddef.h>

// The window lies on four of the renderer's tiles.
enum { kCell = 36, kColumns = 3, kRows = 2, kWidth = kCell * kColumns, kHeight = kCell * kRows };
enum { kPatternSide = 8 };

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define FLOATS(...) ((const GLfloat[]){__VA_ARGS__})

// `draw` is called for each cell, with its viewport and scissor box set. All that the attribute
// stacks hold is put back afterwards.
typedef struct {
  const char* name;
  void (*draw)(int cell);
} Scene;

// Each list ends with a null name.
extern const Scene kGeometryScenes[], kTextureScenes[], kPixelScenes[];

// A quad in perspective, with a colour, a normal and texture coordinates at each corner.
void DrawSlope(void);
// It cuts through the slope.
void DrawTriangle(void);
// RGBA bytes: a chequered square of kPatternSide, and then more of them in other colours.
const GLubyte* Pattern(void);
// Makes, binds and enables a texture.
GLuint NewTexture(GLenum target, GLint filter);
// The same, for a 2D texture that holds the pattern.
GLuint NewPatternTexture(GLint format);
