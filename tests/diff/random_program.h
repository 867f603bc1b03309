// Programs whose frames lean on what earlier ones left behind, in every way that OpenGL has.
#pragma once

#include <random>

#include "tests/diff/scene.h"

namespace gltape::testing {

class RandomProgram : public Scene {
 public:
  RandomProgram(uint32_t seed, int frames) : random_(seed) {
    Add(kGlBindFramebuffer, GL_FRAMEBUFFER, 1);
    Texture(kTarget, Data(4, '\x80'));
    Add(kGlFramebufferTexture2D, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, kTarget, 0);
    Add(kGlBindFramebuffer, GL_FRAMEBUFFER, 0);
    Add(kGlBindTexture, GL_TEXTURE_2D, 0);
    for (int frame = 0; frame < frames; ++frame) {
      if (Below(8) != 0) Add(kGlClear, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
      for (int i = Below(frame + 1 < frames ? 40 : 10); i > 0; --i) AnyStep();
      Strip();
      Swap();
    }
    Finish();
  }

 private:
  static constexpr GLuint kTarget = 3, kLists = 4;

  int Below(size_t count) { return static_cast<int>(random_() % count); }
  float Fraction() { return static_cast<float>(Below(9)) / 8; }
  Floats Fractions() { return {Fraction(), Fraction(), Fraction(), 1}; }
  GLenum OneOf(std::initializer_list<GLenum> values) {
    return values.begin()[Below(values.size())];
  }
  Data Texels() {
    Data bytes(64, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random_());
    return bytes;
  }

  void Strip() {
    Add(kGlBegin, GL_TRIANGLE_STRIP);
    for (const auto& [x, y] : {std::pair(-1.0f, -1.0f), {1, -1}, {-1, 1}, {Fraction(), 1}}) {
      if (Below(8) == 0) Add(kGlColor4fv, Fractions());
      if (Below(2) == 0) Add(kGlTexCoord2fv, Floats{Fraction(), Fraction()});
      Add(kGlVertex3f, x, y, Fraction() - 0.5f);
    }
    Add(kGlEnd);
  }

  void ChangeLighting() {
    const GLenum face = OneOf({GL_FRONT, GL_FRONT_AND_BACK});
    const GLenum part = OneOf({GL_DIFFUSE, GL_EMISSION, GL_AMBIENT_AND_DIFFUSE});
    switch (Below(4)) {
      case 0: return Add(kGlColor4fv, Fractions());
      case 1: return Add(kGlMaterialfv, face, part, Fractions());
      case 2: return Add(kGlColorMaterial, face, part);
      default: return Add(kGlLightfv, GL_LIGHT0, GL_POSITION, Fractions());
    }
  }

  void ChangeMatrix() {
    switch (Below(5)) {
      case 0: return Add(kGlMatrixMode, OneOf({GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE}));
      case 1: return Add(kGlLoadIdentity);
      case 2: return Add(kGlPushMatrix);
      case 3: return Add(kGlPopMatrix);
      default: return Add(kGlTranslatef, Fraction() / 4 - 0.125f, 0.0f, 0.0f);
    }
  }

  void ChangeTexture() {
    switch (Below(12)) {
      case 0: return Add(kGlActiveTexture, OneOf({GL_TEXTURE0, GL_TEXTURE1}));
      case 1:
      case 2:
        Add(kGlTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        return Add(kGlTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   Texels());
      case 3:
        return Add(kGlTexSubImage2D, GL_TEXTURE_2D, 0, Below(2), 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                   Texels());
      case 4: return Add(kGlCopyTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 7, 7, 1, 1);
      case 5: return Add(kGlPixelStorei, GL_UNPACK_SKIP_PIXELS, Below(2));
      case 6: return Add(kGlDeleteTextures, 1, Values<GLuint>{OneOf({1, 2})});
      default: return Add(kGlBindTexture, GL_TEXTURE_2D, Below(kTarget + 1));
    }
  }

  // All that may stand in a list, which calls only those with lower names.
  void ListedStep(int list) {
    const GLenum cap = OneOf({GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_TEXTURE_2D,
                              GL_TEXTURE_2D, GL_BLEND, GL_DEPTH_TEST});
    switch (Below(16)) {
      case 0: return Add(kGlEnable, cap);
      case 1: return Add(Below(2) == 0 ? kGlEnable : kGlDisable, cap);
      case 2: return Add(kGlBlendFunc, OneOf({GL_ONE, GL_SRC_COLOR}), GL_ONE_MINUS_SRC_COLOR);
      case 3:
        return Add(kGlPushAttrib, OneOf({GL_CURRENT_BIT, GL_ENABLE_BIT, GL_LIGHTING_BIT,
                                         GL_TRANSFORM_BIT, GL_ALL_ATTRIB_BITS}));
      case 4: return Add(kGlPopAttrib);
      case 5: return Add(kGlCallList, Below(list));
      case 6: return Strip();
      case 7:
        if (Below(2) == 0) return Add(kGlRasterPos2fv, Floats{0, Fraction() / 2});
        return Add(kGlBitmap, 2, 2, 0.0f, 0.0f, 1.0f, 0.0f, Texels());
      case 8:
      case 9: return ChangeLighting();
      case 10:
      case 11:
      case 12: return ChangeMatrix();
      default: return ChangeTexture();
    }
  }

  void UseBuffer() {
    const Floats corners = {-1, -1, Fraction(), -1, 0, Fraction()};
    const Data bytes(reinterpret_cast<const char*>(corners.data()), sizeof(float) * corners.size());
    Add(kGlBindBuffer, GL_ARRAY_BUFFER, 1 + Below(2));
    Add(kGlBufferData, GL_ARRAY_BUFFER, int64_t{24}, bytes, GL_STATIC_DRAW);
    if (has_array_ && Below(2) == 0) return;
    has_array_ = true;
    Add(kGlVertexPointer, 2, GL_FLOAT, 0, uint64_t{0});
    Add(kGlEnableClientState, GL_VERTEX_ARRAY);
  }

  void AnyStep() {
    const int list = 1 + Below(kLists);
    switch (Below(30)) {
      case 0:
      case 1:
        Add(kGlNewList, list, OneOf({GL_COMPILE, GL_COMPILE, GL_COMPILE_AND_EXECUTE}));
        for (int i = Below(6); i > 0; --i) ListedStep(list);
        return Add(kGlEndList);
      case 2: return Add(kGlDeleteLists, list, 1);
      case 3: return UseBuffer();
      case 4: return Add(kGlDrawArrays, GL_TRIANGLES, 0, 3);
      case 5:
        Add(kGlBindFramebuffer, GL_FRAMEBUFFER, 1);
        if (Below(2) == 0) Clear(Fraction(), 0, 1);
        Strip();
        return Add(kGlBindFramebuffer, GL_FRAMEBUFFER, 0);
      default: return ListedStep(kLists + 1);
    }
  }

  std::mt19937 random_;
  bool has_array_ = false;
};

}  // namespace gltape::testing
