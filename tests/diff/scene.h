// Small tapes for diff and explain. Their window is 16x16, and opens with calls 0 and 1.
#pragma once

#include <functional>
#include <string>

#include "tests/common/tape_builder.h"

namespace gltape::testing {

class Scene : public TapeBuilder {
 public:
  explicit Scene(int size = 16) { OpenWindow(size, size); }

  // Three calls. Light 0 shines straight on, so a quad has its diffuse colour.
  void LightUp() {
    Add(kGlEnable, GL_LIGHTING);
    Add(kGlEnable, GL_LIGHT0);
    Add(kGlLightModelfv, GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1});
  }

  void Diffuse(float red) { Add(kGlMaterialfv, GL_FRONT, GL_DIFFUSE, Floats{red, 0.2f, 0.2f, 1}); }
  void Color(float red) { Add(kGlColor3f, red, 0.2f, 0.2f); }

  // One of the window's four columns, of 64 pixels each.
  void Column(int index) {
    const float left = static_cast<float>(index) / 2 - 1;
    Add(kGlRectf, left, -1.0f, left + 0.5f, 1.0f);
  }

  // Each is cleared to black first, with two calls.
  void Frames(int count, const std::function<void(int frame)>& draw) {
    for (int frame = 0; frame < count; ++frame) {
      Clear(0, 0, 0);
      draw(frame);
      Swap();
    }
  }

  void Texture(GLuint name, const Data& texel) {
    Add(kGlBindTexture, GL_TEXTURE_2D, name);
    Add(kGlTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
  }
};

inline Outcome Gltape(std::vector<std::string> words) {
  words.insert(words.begin(), BuiltFile("bin/gltape"));
  return RunProgram(words);
}

}  // namespace gltape::testing
