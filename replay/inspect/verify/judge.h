// Holds one answer of the reference against the driver's.
#pragma once

#include <optional>
#include <string>

#include "common/calls/call.h"
#include "replay/inspect/common/pixel_rule.h"
#include "replay/player/answer.h"

namespace gltape::inspect {

// What the program set comes back to float precision.
inline constexpr double kStoredPrecision = 0x1p-22;

// What Mesa gives the components that glMaterialf(face, GL_AMBIENT, x) leaves out is not defined.
// This stands for them: it lights as 0 does, and agrees with any answer.
inline constexpr float kUnknownComponent = 0x1.badcap-100f;

struct Verdict {
  enum Outcome { kSame, kLeftOpen, kDeviates, kDiffers };

  Outcome outcome = kSame;
  std::string replay = {};  // What the reference answered, or how it differs.
};

// For a call with an output or a result, which `gl` has just executed without an error.
Verdict Judge(gl::Context& gl, const Call& call, const player::Answer& answer);

// These three are parts of it.
Verdict JudgePixels(const PixelVerdict& pixels);
Verdict JudgeImage(gl::Context& gl, const Call& call, Bytes driver, Bytes replay);
// For glRenderMode: the selection or feedback records.
Verdict JudgeRecords(const gl::Context& gl, const Call& call, bool is_selection);

}  // namespace gltape::inspect
