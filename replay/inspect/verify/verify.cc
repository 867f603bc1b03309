#include "replay/inspect/verify/verify.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/calls/call_printer.h"
#include "common/calls/enum_names.h"
#include "proto/counts.h"
#include "replay/gl/context.h"
#include "replay/inspect/common/witness.h"
#include "replay/inspect/verify/mesa_faults.h"
#include "replay/player/output_watch.h"
#include "replay/player/read_back.h"

namespace gltape::inspect {
namespace {

// Like glMaterialf(GL_FRONT, GL_AMBIENT, x), which the reference pages refuse and Mesa takes.
bool IsScalarMaterialOfVector(const Call& call) {
  if (call.id != CallId::kGlMaterialf && call.id != CallId::kGlMateriali) return false;
  const auto face = call.arguments[0].As<GLenum>();
  return (face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK) &&
         counts::Material(call.arguments[1].As<GLenum>()) > 1;
}

// A question about a later OpenGL or an extension, which the driver may or may not know.
bool ProbesBeyondReference(const Call& call) {
  constexpr GLenum kFirstAfterVersion11 = 0x8000;
  const bool is_plain_query =
      (call.id >= CallId::kGlGetBooleanv && call.id <= CallId::kGlGetString) ||
      call.id == CallId::kGlIsEnabled;
  const auto pname = call.arguments[0].As<GLenum>();
  return is_plain_query && pname >= kFirstAfterVersion11 && EnumName(pname).starts_with("GL_");
}

// One replay of the whole tape.
class Verifier {
 public:
  // Given what a `strict` one found, it follows Mesa in taking any pname for the scalar forms of
  // glMaterial, and watches for Mesa's faults, which is slower.
  Verifier(TapeReader& reader, const VerifyOptions& options, const Verification* strict)
      : reader_(reader),
        options_(options),
        reference_({.device = {},
                    .limits = options.limits,
                    .observer = strict != nullptr ? &faults_ : nullptr}),
        player_(reader, reference_, options.progress),
        strict_(strict),
        as_mesa_(strict != nullptr),
        outputs_(player_, reference_, {.frames = Range::All(), .with_witnesses = true},
                 [this](const player::Output& output) { CheckWitness(output); }) {
    reference_.SetLazy(true);
  }

  absl::StatusOr<Verification> Run() {
    reader_.Rewind();
    for (const Call* call; (call = reader_.Next()) != nullptr && Step(*call);) {
    }
    if (!player_.status().ok()) return player_.status();
    result_.gaps = player_.gaps();
    return std::move(result_);
  }

  bool suspects_mesa() const { return suspects_mesa_; }

 private:
  bool Step(const Call& call) {
    gl::Context* const gl = reference_.current();
    const CallInfo& info = Describe(call.id);
    if (call.id == CallId::kOtherCall || info.Has(CallInfo::kAnnotation)) {
      errors_unknown_.insert(player_.binding().context);
    }
    if (gl != nullptr && !call.unfinished) {
      has_tracked_color_ |=
          call.id == CallId::kGlEnable && call.arguments[0].bits == GL_COLOR_MATERIAL;
      if (as_mesa_) faults_.StartCall(*gl, player_.binding().context, call, reader_.call_number());
      if (info.result != nullptr || player::OutputIndex(info)) return Ask(*gl, call);
      if (IsScalarMaterialOfVector(call)) return PlayScalarMaterial(call);
    }
    return Play(call);
  }

  // The driver may or may not have raised an error for a later constant.
  bool Play(const Call& call) {
    gl::Context* const gl = Describe(call.id).Has(CallInfo::kGl) ? reference_.current() : nullptr;
    if (gl == nullptr) return player_.Play(call);
    const GLenum earlier_error = gl->error;
    const uint64_t later = gl->later_count;
    const bool goes_on = player_.Play(call);
    if (gl->later_count != later) {
      gl->error = earlier_error;
      errors_unknown_.insert(player_.binding().context);
    }
    return goes_on;
  }

  bool Ask(gl::Context& gl, const Call& call) {
    const GLenum earlier_error = gl.error, render_mode = gl.feedback.render_mode;
    const uint64_t errors = gl.error_count;
    if (!Play(call)) return false;
    const uint32_t context = player_.binding().context;
    if (gl.error_count != errors) {
      // The output of a failed query is garbage. Whether it failed shows at the next glGetError.
      if (gl.error == GL_INVALID_ENUM && ProbesBeyondReference(call)) {
        gl.error = earlier_error;
        errors_unknown_.insert(context);
      }
      if (player::OutputIndex(Describe(call.id)) || ProbesBeyondReference(call)) return true;
    } else if (call.id == CallId::kGlGetError && errors_unknown_.erase(context) != 0 &&
               call.result.bits != GL_NO_ERROR) {
      if (as_mesa_) faults_.Review(gl, call);
      Count({Verdict::kLeftOpen});
      return true;
    }
    const Verdict verdict = JudgeAnswer(gl, call);
    const bool has_records = call.id == CallId::kGlRenderMode && verdict.outcome == Verdict::kSame;
    Count(has_records ? JudgeRecords(gl, call, render_mode == GL_SELECT) : verdict);
    return true;
  }

  Verdict JudgeAnswer(gl::Context& gl, const Call& call) {
    Verdict verdict = Judge(gl, call, reference_.answer());
    if (FindArgument(call, "format") != nullptr) verdict = ReviewPicture(verdict);
    const std::optional<Deviation> fault = as_mesa_ ? faults_.Review(gl, call) : std::nullopt;
    if (verdict.outcome != Verdict::kDiffers) return verdict;
    suspects_mesa_ |= MesaFaults::Concern(call);
    return fault ? Verdict{Verdict::kDeviates, *fault, verdict.replay} : verdict;
  }

  // A picture that is right only when it is drawn with a fault of Mesa's shows that fault.
  Verdict ReviewPicture(const Verdict& verdict) {
    suspects_mesa_ |= verdict.outcome == Verdict::kDiffers && has_tracked_color_;
    if (verdict.outcome != Verdict::kSame || !faults_.drawn_with()) return verdict;
    const auto found =
        std::ranges::find(strict_->differences, reader_.call_number(), &Finding::call);
    if (found == strict_->differences.end()) return verdict;
    return {Verdict::kDeviates, *faults_.drawn_with(), found->replay};
  }

  bool PlayScalarMaterial(const Call& call) {
    suspects_mesa_ = true;
    if (!as_mesa_) return player_.Play(call);
    Deviate({Verdict::kDeviates, Deviation::kScalarMaterial, "GL_INVALID_ENUM"});
    std::array<float, 4> values;
    values.fill(kUnknownComponent);
    if (call.id == CallId::kGlMaterialf) values[0] = call.arguments[2].As<float>();
    Call vector = call;
    vector.id = CallId::kGlMaterialfv;
    vector.arguments[2] = {.memory = std::as_bytes(std::span(values))};
    return player_.Play(vector);
  }

  // A read-back's own answer is judged with the other answers.
  void CheckWitness(const player::Output& output) {
    if (!output.witness || output.witness->digest) return;
    const Call& call = reader_.call();
    if (player::IsReadBack(call.id) && !player::AnswerOf(call).empty()) return;
    const raster::Image& driver = output.witness->image;
    const raster::Image replay =
        reference_.system().device().Read(output.surface, output.surface->bounds());
    ++result_.snapshots;
    if (options_.show && !as_mesa_ && !driver.words.empty()) {
      options_.show(output, Viewable(driver, output.channels), Viewable(replay, output.channels));
    }
    if (replay.width == driver.width && replay.height == driver.height) {
      return Count(ReviewPicture(JudgePixels(CompareLeniently(driver, replay, output.channels))));
    }
    Count({Verdict::kDiffers,
           {},
           absl::StrCat("a frame of ", replay.width, "x", replay.height, ", not ", driver.width,
                        "x", driver.height)});
  }

  void Count(const Verdict& verdict) {
    ++(verdict.outcome == Verdict::kLeftOpen ? result_.left_open : result_.answers);
    if (verdict.outcome == Verdict::kDeviates) Deviate(verdict);
    if (verdict.outcome != Verdict::kDiffers) return;
    if (result_.difference_count == 0) result_.gaps_come_first = !player_.gaps().missing.empty();
    if (++result_.difference_count <= kMaxListedDifferences)
      result_.differences.push_back(Here(verdict));
  }

  void Deviate(const Verdict& verdict) {
    Verification::Known& known = result_.deviations[verdict.deviation];
    if (known.count++ == 0) known.first = Here(verdict);
  }

  Finding Here(const Verdict& verdict) const {
    return {reader_.frame(), reader_.call_number(), FormatCall(reader_.call()), verdict.replay};
  }

  TapeReader& reader_;
  const VerifyOptions& options_;
  MesaFaults faults_;
  player::Reference reference_;
  player::Player player_;
  const Verification* strict_;
  bool as_mesa_, suspects_mesa_ = false, has_tracked_color_ = false;
  Verification result_;
  player::OutputWatch outputs_;
  // The contexts where the driver may have raised an error that we cannot know of.
  std::set<uint32_t> errors_unknown_;
};

}  // namespace

// A tape does not say whether its driver refused a scalar glMaterial until some later answer, and a
// display list may carry the call anywhere. So where that or a fault of Mesa's may matter, we try
// it both ways.
absl::StatusOr<Verification> Verify(TapeReader& reader, const VerifyOptions& options) {
  std::optional<Verifier> verifier(std::in_place, reader, options, nullptr);
  absl::StatusOr<Verification> strict = verifier->Run();
  if (!strict.ok() || strict->difference_count == 0 || !verifier->suspects_mesa()) return strict;
  absl::StatusOr<Verification> as_mesa = verifier.emplace(reader, options, &*strict).Run();
  return as_mesa.ok() && as_mesa->difference_count < strict->difference_count ? as_mesa : strict;
}

}  // namespace gltape::inspect
