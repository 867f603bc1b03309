#include "replay/import/config.h"

#include <GL/gl.h>

#include <algorithm>

namespace gltape::apitrace {
namespace {

struct TraitNames {
  Config::Trait trait;
  int glx, egl, wgl, gl;
  const char* descriptor;
};

// The values are those of GLX_RED_SIZE, EGL_RED_SIZE, WGL_RED_BITS_ARB and so on.
constexpr TraitNames kTraitNames[] = {
    {Config::kRed, 8, 0x3024, 0x2015, GL_RED_BITS, "cRedBits"},
    {Config::kGreen, 9, 0x3023, 0x2017, GL_GREEN_BITS, "cGreenBits"},
    {Config::kBlue, 10, 0x3022, 0x2019, GL_BLUE_BITS, "cBlueBits"},
    {Config::kAlpha, 11, 0x3021, 0x201B, GL_ALPHA_BITS, "cAlphaBits"},
    {Config::kColor, 2, 0x3020, 0x2014, 0, "cColorBits"},
    {Config::kDepth, 12, 0x3025, 0x2022, GL_DEPTH_BITS, "cDepthBits"},
    {Config::kStencil, 13, 0x3026, 0x2023, GL_STENCIL_BITS, "cStencilBits"},
    {Config::kAccum, 14, 0, 0x201E, GL_ACCUM_RED_BITS, "cAccumRedBits"},
    {Config::kSampleBuffers, 100000, 0x3032, 0x2041, GL_SAMPLE_BUFFERS, nullptr},
    {Config::kSamples, 100001, 0x3031, 0x2042, GL_SAMPLES, nullptr},
    {Config::kDoubleBuffered, 5, 0, 0x2011, GL_DOUBLEBUFFER, nullptr},
    {Config::kIndexed, 0, 0, 0, GL_INDEX_MODE, "iPixelType"},
};

constexpr int kGlxUseGl = 1, kGlxRgba = 4, kGlxDoubleBuffer = 5, kGlxStereo = 6;
constexpr int kGlxRenderType = 0x8011, kGlxColorIndexBit = 2;
constexpr int kWglPixelType = 0x2013, kWglColorIndex = 0x202C, kPfdDoubleBuffer = 1;

int AttributeOf(const TraitNames& names, Api api) {
  switch (api) {
    case Api::kGlx: return names.glx;
    case Api::kEgl: return names.egl;
    case Api::kWgl: return names.wgl;
    default: return names.gl;
  }
}

}  // namespace

void Config::Learn(Source source, Trait trait, int value) {
  if (value < 0) return;  // Any will do.
  std::optional<int>& known = known_[source][trait];
  // Each size in a request that led to a config is a least value.
  const bool is_least = source == kAsked && trait < kDoubleBuffered;
  known = is_least ? std::max(known.value_or(0), value) : value;
}

void Config::LearnAttribute(Source source, Api api, int attribute, int value) {
  if (api == Api::kGlx && attribute == kGlxRgba) return Learn(source, kIndexed, value == 0);
  if (api == Api::kGlx && attribute == kGlxRenderType) {
    return Learn(source, kIndexed, value == kGlxColorIndexBit);
  }
  if (api == Api::kWgl && attribute == kWglPixelType) {
    return Learn(source, kIndexed, value == kWglColorIndex);
  }
  for (const TraitNames& names : kTraitNames) {
    if (attribute != 0 && attribute == AttributeOf(names, api)) Learn(source, names.trait, value);
  }
}

// GLX and EGL put the configs with the fewest unwanted buffers first. Windows' drivers are freer.
void Config::LearnRequest(Api api, const TraceValue& attributes) {
  Learn(kAsked, kAlpha, 0);
  if (api != Api::kWgl) {
    for (const Trait trait : {kDepth, kStencil, kAccum}) Learn(kAsked, trait, 0);
  }
  for (size_t i = 0; i + 1 < attributes.size(); i += 2) {
    LearnAttribute(kAsked, api, attributes[i].AsInt(), attributes[i + 1].AsInt());
  }
}

void Config::LearnVisualRequest(const TraceValue& attributes) {
  bool is_rgba = false;
  for (const Trait trait : {kAlpha, kDepth, kStencil, kAccum, kDoubleBuffered}) {
    Learn(kAsked, trait, 0);
  }
  for (size_t i = 0; i < attributes.size(); ++i) {
    const int name = attributes[i].AsInt();
    const bool stands_alone =
        name == kGlxUseGl || name == kGlxRgba || name == kGlxDoubleBuffer || name == kGlxStereo;
    is_rgba |= name == kGlxRgba;
    LearnAttribute(kAsked, Api::kGlx, name, stands_alone ? 1 : attributes[++i].AsInt());
  }
  Learn(kAsked, kIndexed, !is_rgba);
}

void Config::LearnDescriptor(Source source, const TraceValue& descriptor) {
  // Programs that chose by other means pass wglSetPixelFormat any descriptor.
  if (descriptor.kind() != Kind::kStruct || (source == kAsked && known_[kAsked][kAlpha])) return;
  Learn(source, kDoubleBuffered, descriptor.Field("dwFlags").AsInt() & kPfdDoubleBuffer);
  for (const TraitNames& names : kTraitNames) {
    if (names.descriptor == nullptr) continue;
    const int value = descriptor.Field(names.descriptor).AsInt();
    if (source == kTold || value != 0 || names.trait == kAlpha) Learn(source, names.trait, value);
  }
}

void Config::LearnAll(const Config& other) {
  for (const Source source : {kAsked, kTold}) {
    for (uint8_t trait = 0; trait < kTraits; ++trait) {
      Learn(source, Trait{trait}, other.known_[source][trait].value_or(-1));
    }
  }
}

Config::Buffers Config::Decide() const {
  // A buffer has its usual size, unless the program did without it.
  const auto bits = [this](Trait trait, int usual) {
    return known_[kTold][trait].value_or(known_[kAsked][trait] == 0 ? 0 : usual);
  };
  const auto value = [this](Trait trait, int otherwise) {
    return known_[kTold][trait].value_or(known_[kAsked][trait].value_or(otherwise));
  };
  const bool is_indexed = value(kIndexed, 0) != 0;
  const auto channel = [&](Trait trait) {
    return is_indexed ? 0 : known_[kTold][trait].value_or(8);
  };
  const bool fills_a_word = value(kColor, 0) >= 32;  // Which leaves 8 bits for alpha.
  const int alpha = fills_a_word ? known_[kTold][kAlpha].value_or(8) : bits(kAlpha, 8);
  const int stencil = bits(kStencil, 8);  // Drivers keep it in one buffer with depth.
  const int samples = value(kSamples, 0);
  return {.red = channel(kRed),
          .green = channel(kGreen),
          .blue = channel(kBlue),
          .alpha = is_indexed ? 0 : alpha,
          .index = is_indexed ? 8 : 0,
          .depth = stencil != 0 ? known_[kTold][kDepth].value_or(24) : bits(kDepth, 24),
          .stencil = stencil,
          .accum = bits(kAccum, 16),
          .samples = samples > 1 ? samples : (value(kSampleBuffers, 0) != 0 ? 4 : 0),
          .double_buffered = value(kDoubleBuffered, 1) != 0};
}

}  // namespace gltape::apitrace
