#include "replay/inspect/view/call_log.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/call_printer.h"
#include "common/enum_names.h"
#include "common/text.h"
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selection.h"
#include "replay/inspect/view/call_effects.h"
#include "replay/inspect/view/plan.h"

namespace gltape::inspect {
namespace {

using Cause = PictureLog::Cause;

constexpr size_t kMaxCallText = 2000;

uint64_t ShortfallCount(const gl::System& system) {
  uint64_t sum = 0;
  for (const auto& [shortfall, count] : system.shortfalls()) sum += count;
  return sum;
}

bool IsOnlyCompiled(const gl::Context& gl, CallId id) {
  const CallInfo& info = Describe(id);
  return gl.lists.open.list && gl.lists.open.mode == GL_COMPILE &&
         (info.Has(CallInfo::kList) || info.Has(CallInfo::kCopies));
}

bool IsMaterial(CallId id) { return Describe(id).name.starts_with("glMaterial"); }

}  // namespace

FrameDetail CallLog::Play(Range::Span calls) {
  const uint64_t wanted = calls.last - calls.first + 1, count = std::min(wanted, budget_.calls);
  detail_.first_call = calls.first;
  if (gl::Context* const gl = reference_.current()) {
    state_.Set(row_, "", "context", absl::StrCat(player_.binding().context));
    state_.Look(*gl, row_, kViewedState);
    LookAtTextures(*gl);
  }
  while (detail_.calls < count && calls_.input_size() + state_.text_size() < budget_.text) {
    const Call* const call = reader_.Next();
    if (call == nullptr) break;
    ++row_;
    AddRow(*call, Share(detail_.calls, count));
    if (!player_.status().ok()) return {};
  }
  if (detail_.calls < wanted) detail_.stops_at = calls.first + detail_.calls;
  LookAtResult();
  detail_.streams["calls"] = calls_.Finish();
  state_.MoveInto(detail_.streams);
  textures_.MoveInto(detail_.streams);
  pictures_.MoveInto(detail_.streams);
  return std::move(detail_);
}

void CallLog::AddRow(const Call& call, double done) {
  const Mark mark = MarkOf(call, done);
  if (mark == Mark::kDraw) LookAtTarget(Cause::kEarlier);
  const std::string fault = PlayForFault(call);
  if (mark == Mark::kDraw) LookAtTarget(Cause::kRow);
  LookAtState(call);
  if (mark == Mark::kDraw || mark == Mark::kDrawWithoutPicture) {
    LookAtTextures(*reference_.current());
    ++detail_.draws;
  }
  detail_.calls += mark != Mark::kNote;
  detail_.draws_without_picture += mark == Mark::kDrawWithoutPicture;
  detail_.faults += !fault.empty();

  calls_.Add(static_cast<char>(mark));
  calls_.Add(Shortened(FormatCall(call), kMaxCallText));
  if (!fault.empty()) calls_.Add("\t" + fault);
  calls_.Add('\n');
}

CallLog::Mark CallLog::MarkOf(const Call& call, double done) const {
  if (RoleOf(call.id) == Role::kNote) return Mark::kNote;
  const gl::Context* const gl = reference_.current();
  if (!EffectsOf(call.id).draws || gl == nullptr || call.unfinished ||
      IsOnlyCompiled(*gl, call.id) || gl->assembly.inside_begin() != (call.id == CallId::kGlEnd)) {
    return Mark::kCall;
  }
  const double spent = std::max(Share(pictures_.bytes(), budget_.picture_bytes),
                                Share(pictures_.pixels(), budget_.picture_pixels));
  return detail_.draws == 0 || IsOnPace(spent, done) ? Mark::kDraw : Mark::kDrawWithoutPicture;
}

std::string CallLog::PlayForFault(const Call& call) {
  if (!Describe(call.id).Has(CallInfo::kGl) || call.unfinished || reference_.current() == nullptr) {
    player_.Play(call);
    player::Gaps gaps;
    gaps.Note(call, reader_.call_number());
    if (gaps.unfinished) return "the program died here";
    return gaps.missing.empty() ? "" : "not replayed";
  }
  // OpenGL keeps only the first error until the program asks, so that one is set aside meanwhile.
  gl::Context& gl = *reference_.current();
  const GLenum kept = call.id == CallId::kGlGetError ? GL_NO_ERROR : std::exchange(gl.error, 0);
  const uint64_t errors = gl.error_count, shortfalls = ShortfallCount(gl.system);
  player_.Play(call);
  const GLenum raised = gl.error;
  if (kept != GL_NO_ERROR) gl.error = kept;
  if (ShortfallCount(gl.system) != shortfalls) return "not replayed in full";
  return gl.error_count != errors ? EnumName(raised, "ErrorCode") : "";
}

// Between glBegin and glEnd, the current attributes would only repeat the calls' arguments.
void CallLog::LookAtState(const Call& call) {
  const bool is_gl = Describe(call.id).Has(CallInfo::kGl);
  gl::Context* const gl = reference_.current();
  if (!is_gl)
    state_.Set(row_, "", "context", gl ? absl::StrCat(player_.binding().context) : "none");
  if (gl == nullptr || IsOnlyCompiled(*gl, call.id)) return;
  if (!is_gl || !gl->assembly.inside_begin()) {
    state_.Look(*gl, row_, EffectsOf(call.id).state);
  } else if (IsMaterial(call.id)) {
    state_.Look(*gl, row_, gl::kMaterialsPart);
  }
}

void CallLog::LookAtTextures(gl::Context& gl) {
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    std::string text = textures_.Describe(gl, unit);
    if (text == sampled_[unit]) continue;
    sampled_[unit] = text;
    state_.Set(row_, absl::StrCat("GL_TEXTURE", unit), "sampled", std::move(text));
  }
}

void CallLog::LookAtTarget(Cause cause) {
  gl::Context& gl = *reference_.current();
  const uint32_t drawable = gl.framebuffers.draw->name == 0 ? player_.binding().draw : 0;
  AddPicture(cause, drawable, gl::DrawnSurface(gl));
}

void CallLog::LookAtResult() {
  const uint32_t shown = reader_.ends_frame() ? player_.ShownDrawable() : 0;
  if (shown != 0) {
    AddPicture(Cause::kEarlier, shown, reference_.ShownSurface(shown));
  } else if (reference_.current() != nullptr) {
    LookAtTarget(Cause::kEarlier);
  }
}

// With no drawable, the surface is that of the current framebuffer object.
void CallLog::AddPicture(Cause cause, uint32_t drawable,
                         const std::shared_ptr<raster::Surface>& surface) {
  if (!surface || surface->bounds().empty()) return;
  FinishDrawing(reference_, surface);
  const std::string name =
      drawable != 0 ? absl::StrCat("drawable ", drawable)
                    : absl::StrCat("framebuffer ", reference_.current()->framebuffers.draw->name);
  if (!pictures_.Add(std::max<int64_t>(row_, 0), cause, name, *surface)) {
    detail_.has_oversized_target = true;
  }
}

void FinishDrawing(player::Reference& reference, const std::shared_ptr<raster::Surface>& surface) {
  reference.system().device().Read(surface, {0, 0, 1, 1}, 0);
}

}  // namespace gltape::inspect
