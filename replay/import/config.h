// What a trace shows of a visual, a config or a pixel format. apitrace does not record which
// buffers a drawable has, but it does record what the program asked for, and what it was told.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "replay/import/trace_call.h"

namespace gltape::apitrace {

// In the order of their calls in proto/calls.txt, and then OpenGL's own queries.
enum class Api : uint8_t { kGlx, kEgl, kOsMesa, kWgl, kGl };

class Config {
 public:
  enum Source : uint8_t { kAsked, kTold };
  enum Trait : uint8_t {
    kRed,
    kGreen,
    kBlue,
    kAlpha,
    kColor,  // All of a pixel's bits.
    kDepth,
    kStencil,
    kAccum,
    kSampleBuffers,
    kSamples,
    kDoubleBuffered,  // From here on, a request is for exactly that.
    kIndexed,
    kTraits,
  };

  // As noteDrawable has them.
  struct Buffers {
    int red, green, blue, alpha, index, depth, stencil, accum, samples;
    bool double_buffered;
  };

  void Learn(Source source, Trait trait, int value);
  void LearnAttribute(Source source, Api api, int attribute, int value);
  // Pairs of an attribute and its value, from a call that chooses configs.
  void LearnRequest(Api api, const TraceValue& attributes);
  void LearnVisualRequest(const TraceValue& attributes);  // glXChooseVisual has a form of its own.
  void LearnDescriptor(Source source, const TraceValue& descriptor);  // A PIXELFORMATDESCRIPTOR.
  void LearnAll(const Config& other);

  Buffers Decide() const;

 private:
  std::array<std::array<std::optional<int>, kTraits>, 2> known_;
};

}  // namespace gltape::apitrace
