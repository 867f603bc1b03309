#include "replay/inspect/view/call_effects.h"

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "common/calls/call_info.h"

namespace gltape::inspect {
namespace {

// A call that is not named here is taken to change any state.
gl::StateParts StateChangedBy(const CallInfo& info, const auto& is_one_of) {
  if (info.Has(CallInfo::kAnnotation)) return 0;
  if (is_one_of({"glGet", "glIs", "glGen", "glCheck", "glFlush", "glFinish"}) &&
      !is_one_of({"glGenerateMipmap"})) {
    return 0;
  }
  if (is_one_of({"glMatrixMode", "glLoadIdentity",  "glLoadMatrix",    "glMultMatrix",
                 "glPushMatrix", "glPopMatrix",     "glTranslate",     "glRotate",
                 "glScale",      "glVertexPointer", "glNormalPointer", "glTexCoordPointer",
                 "glRasterPos",  "glBitmap",        "glBlend",         "glDepth",
                 "glLine",       "glPoint",         "glFrontFace",     "glShadeModel",
                 "glBindBuffer"})) {
    return gl::kVariablesPart;
  }
  if (is_one_of({"glEnable", "glDisable", "glBindTexture", "glTexParameter", "glTexSubImage"})) {
    return kViewedState & ~gl::kSettingsPart;
  }
  if (BelongsInRun(RoleOf(info.id)) ||
      is_one_of({"glColor", "glDraw", "glMultiDraw", "glArrayElement", "glRect", "glEval"})) {
    return gl::kVariablesPart | gl::kMaterialsPart;
  }
  return kViewedState;
}

std::vector<CallEffects> TabulateEffects() {
  std::vector<CallEffects> table(kCallIdLimit);
  for (const CallInfo& info : AllCalls()) {
    const auto is_one_of = [&](std::initializer_list<std::string_view> prefixes) {
      return std::ranges::any_of(prefixes,
                                 [&](auto prefix) { return info.name.starts_with(prefix); });
    };
    const bool draws = info.id == CallId::kGlEnd || info.id == CallId::kGlClear ||
                       is_one_of({"glCallList", "glRect", "glDrawArrays", "glDrawElements",
                                  "glDrawRangeElements", "glMultiDraw", "glEvalMesh", "glBitmap",
                                  "glDrawPixels", "glCopyPixels", "glAccum", "glBlitFramebuffer"});
    table[static_cast<size_t>(info.id)] = {draws, StateChangedBy(info, is_one_of)};
  }
  return table;
}

}  // namespace

const CallEffects& EffectsOf(CallId id) {
  static const std::vector<CallEffects> table = TabulateEffects();
  return table[static_cast<size_t>(id)];
}

}  // namespace gltape::inspect
