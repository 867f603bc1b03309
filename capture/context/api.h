// What the driver's current context truly is, whatever the program asked for and is shown. We ask
// a context only what it knows, since a program's debug callback would hear of our errors.
#pragma once

namespace gltape::capture {

struct Api {
  bool DesktopFrom(int least) const { return !embedded && version >= least; }
  bool EmbeddedFrom(int least) const { return embedded && version >= least; }

  int version = 0;          // 45 for 4.5.
  bool embedded = false;    // OpenGL ES.
  bool compatible = false;  // It has all of OpenGL 1, such as display lists and pixel transfer.
  bool framebuffer_objects = false;
  bool read_framebuffers = false;  // Bound apart from those for drawing.
  bool pixel_buffers = false;
  bool rectangle_textures = false;
  bool srgb_switch = false;  // GL_FRAMEBUFFER_SRGB.
  bool pack_invert = false;
};

// Needs a QueryScope that is possible.
const Api& CurrentApi();

}  // namespace gltape::capture
