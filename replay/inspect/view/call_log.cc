#include "replay/inspect/view/call_log.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "common/calls/call_printer.h"
#include "common/calls/enum_names.h"
#include "common/calls/meaning.h"
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/inspect/view/changed_state.h"
#include "replay/inspect/view/plan.h"
#include "replay/inspect/view/thumbnail.h"

namespace gltape::inspect {
namespace {

using Cause = PictureLog::Cause;
using Kind = player::OutputInfo::Kind;

constexpr size_t kMaxCallText = 2000;
constexpr int kOutputThumbnailSide = 64;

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

bool IsReadBack(const player::OutputInfo& output) {
  return output.kind == Kind::kReadPixels || output.kind == Kind::kTexture;
}

// Waits for all drawing so far.
void FinishDrawing(player::Reference& reference, const std::shared_ptr<raster::Surface>& surface) {
  reference.system().device().Read(surface, {0, 0, 1, 1}, 0);
}

// Of a debug group, a marker or a label.
std::string_view WordsOf(const Call& call) {
  const CallInfo& info = Describe(call.id);
  if (!info.Has(CallInfo::kAnnotation) || info.parameters.empty()) return {};
  const std::string_view words = AsText(call.arguments[info.parameters.size() - 1].memory);
  return words.substr(0, std::min(words.find('\0'), kMaxCallText));
}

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
  if (output_row_ != row_ && reference_.current() != nullptr) LookAtTarget(Cause::kEarlier);
  if (calls.first + detail_.calls == reader_.summary().calls) PlayEndOfTape();
  detail_.streams["calls"] = calls_.Finish();
  state_.MoveInto(detail_.streams);
  textures_.MoveInto(detail_.streams);
  pictures_.MoveInto(detail_.streams);
  return std::move(detail_);
}

void CallLog::AddRow(const Call& call, double done) {
  const Mark mark = MarkOf(call, done);
  const bool leaves_read_back =
      std::exchange(shows_read_back_, false) && reference_.current() != nullptr;
  if (mark == Mark::kDraw || leaves_read_back) LookAtTarget(Cause::kEarlier);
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
  if (const std::string_view words = WordsOf(call); !words.empty())
    calls_.Add("\v" + Printable(words));
  if (!fault.empty()) calls_.Add("\t" + fault);
  calls_.Add('\n');
}

// What was never shown leaves at the last notes, or after them.
void CallLog::PlayEndOfTape() {
  ++row_;
  player_.PlayThroughCall(Range::kNoEnd);
}

void CallLog::AddOutput(const player::Output& output) {
  // Outputs say more than draws do, so they may go past the budget for pictures.
  const bool has_room = detail_.outputs.size() < budget_.outputs && PicturesSpent() < 2;
  if (output.number != 0 && !has_room) {
    ++detail_.outputs_left_out;
    return;
  }
  const std::shared_ptr<raster::Surface> surface = ViewableSurface(reference_, output);
  if (!AddPicture(Cause::kEarlier, TargetOf(output), *surface)) return;
  detail_.outputs.push_back(
      {output, static_cast<uint64_t>(row_), Thumbnail(*surface, kOutputThumbnailSide)});
  output_row_ = row_;
  shows_read_back_ = IsReadBack(output);
  if (output.kind != Kind::kFront && output.kind != Kind::kUnshown) return;
  // One call may let several of these out, so each has a row of its own, before that call's.
  calls_.Add(static_cast<char>(Mark::kOutput));
  calls_.Add(absl::StrCat("output ", output.number, ": ", KindName(output), "\n"));
  ++row_;
}

double CallLog::PicturesSpent() const {
  return std::max(Share(pictures_.bytes(), budget_.picture_bytes),
                  Share(pictures_.pixels(), budget_.picture_pixels));
}

CallLog::Mark CallLog::MarkOf(const Call& call, double done) const {
  if (RoleOf(call.id) == Role::kNote) return Mark::kNote;
  const Meaning& meaning = MeaningOf(call.id);
  if (meaning.verb == Verb::kOpensGroup) return Mark::kGroup;
  if (meaning.verb == Verb::kClosesGroup) return Mark::kGroupEnd;
  if (meaning.verb == Verb::kAnnotates) return Mark::kMarker;
  const gl::Context* const gl = reference_.current();
  if (!meaning.draws || gl == nullptr || call.unfinished || IsOnlyCompiled(*gl, call.id) ||
      gl->assembly.inside_begin() != (call.id == CallId::kGlEnd)) {
    return Mark::kCall;
  }
  return detail_.draws == 0 || IsOnPace(PicturesSpent(), done) ? Mark::kDraw
                                                               : Mark::kDrawWithoutPicture;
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
    state_.Look(*gl, row_, StateChangedBy(call.id));
  } else if (FamilyOf(call.id) == Family::kMaterial) {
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
  const std::shared_ptr<raster::Surface> surface = gl::DrawnSurface(gl);
  if (!surface) return;
  FinishDrawing(reference_, surface);
  AddPicture(cause, TargetOf(player_.binding().draw, gl.framebuffers.draw->name, *surface),
             *surface);
}

std::string CallLog::TargetOf(uint32_t drawable, uint32_t framebuffer,
                              const raster::Surface& surface) const {
  if (framebuffer != 0) return absl::StrCat("framebuffer ", framebuffer);
  const std::shared_ptr<gl::Drawable> found = reference_.FindDrawable(drawable);
  const bool is_front = found && found->back() && found->front().get() == &surface;
  return absl::StrCat("drawable ", drawable, is_front ? ", front buffer" : "");
}

// A picture costs only what its target lacks, and after a whole swap the back buffer's has it all.
std::string CallLog::TargetOf(const player::Output& output) const {
  if (IsReadBack(output)) return KindName(output);
  const bool is_whole_swap = output.kind == Kind::kFrame && output.drawable != 0 &&
                             RoleOf(output.call_id) == Role::kSwap &&
                             !player::SwappedPart(reader_.call());
  return is_whole_swap ? absl::StrCat("drawable ", output.drawable)
                       : TargetOf(output.drawable, output.framebuffer, *output.surface);
}

bool CallLog::AddPicture(Cause cause, const std::string& target, raster::Surface& surface) {
  if (surface.bounds().empty()) return false;
  if (pictures_.Add(std::max<int64_t>(row_, 0), cause, target, surface)) return true;
  detail_.has_oversized_target = true;
  return false;
}

std::shared_ptr<raster::Surface> ViewableSurface(player::Reference& reference,
                                                 const player::Output& output) {
  using enum player::Channels;
  std::shared_ptr<raster::Surface> surface = output.surface;
  if (output.channels == kDepth || output.channels == kStencil) {
    raster::Device& device = reference.system().device();
    const raster::Image greys = Viewable(device.Read(surface, surface->bounds()), output.channels);
    surface = raster::MakeSurface(greys.width, greys.height, 1, 0);
    device.Write(surface, 0, 0, greys);
  }
  FinishDrawing(reference, surface);
  return surface;
}

}  // namespace gltape::inspect
