#include "replay/inspect/verify/verify.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/calls/call_printer.h"
#include "common/calls/enum_names.h"
#include "common/calls/meaning.h"
#include "proto/counts.h"
#include "replay/gl/context.h"
#include "replay/inspect/common/witness.h"
#include "replay/inspect/verify/judge.h"
#include "replay/inspect/verify/mesa_faults.h"
#include "replay/inspect/verify/unswapped_front.h"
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
  const Family family = FamilyOf(call.id);
  const bool is_plain_query =
      family == Family::kGet || family == Family::kGetString || family == Family::kIsEnabled;
  const auto pname = call.arguments[0].As<GLenum>();
  return is_plain_query && pname >= kFirstAfterVersion11 && EnumName(pname).starts_with("GL_");
}

bool IsFrontBuffer(GLenum buffer) {
  return buffer == GL_FRONT || buffer == GL_FRONT_LEFT || buffer == GL_LEFT ||
         buffer == GL_FRONT_AND_BACK;
}

bool SelectsFrontBuffer(const Call& call) {
  return (FamilyOf(call.id) == Family::kDrawBuffer || FamilyOf(call.id) == Family::kReadBuffer) &&
         IsFrontBuffer(call.arguments[0].As<GLenum>());
}

// A picture's call, and whether it is of a front buffer: a swap can show one of each.
using PictureId = std::pair<uint64_t, bool>;

// Which departures may explain the differences that a replay found. The next one imitates them.
struct Suspicions {
  bool any() const { return materials || front; }

  bool materials = false;  // Any pname in the scalar forms of glMaterial, and MesaFaults.
  bool front = false;      // UnswappedFront.
  std::map<PictureId, std::string> pictures;  // Those that differed, and how.
};

// One replay of the whole tape.
class Verifier {
 public:
  Verifier(TapeReader& reader, const VerifyOptions& options, RecordingDriver driver,
           Suspicions imitated = {})
      : reader_(reader),
        options_(options),
        reference_({.device = {},
                    .limits = options.limits,
                    .observer = imitated.materials ? &faults_ : nullptr}),
        player_(reader, reference_, options.progress),
        imitated_(std::move(imitated)),
        outputs_(player_, reference_, {.frames = Range::All(), .with_witnesses = true},
                 [this](const player::Output& output) { CheckWitness(output); }) {
    reference_.SetLazy(true);
    result_.driver = driver;
  }

  absl::StatusOr<Verification> Run() {
    reader_.Rewind();
    for (const Call* call; (call = reader_.Next()) != nullptr && Step(*call);) {
    }
    if (!player_.status().ok()) return player_.status();
    result_.gaps = player_.gaps();
    return std::move(result_);
  }

  const Suspicions& suspicions() const { return suspicions_; }

 private:
  bool Step(const Call& call) {
    gl::Context* const gl = reference_.current();
    const CallInfo& info = Describe(call.id);
    if (call.id == CallId::kOtherCall || info.Has(CallInfo::kAnnotation)) {
      errors_unknown_.insert(player_.binding().context);
    }
    if (gl != nullptr && !call.unfinished) {
      has_tracked_color_ |=
          VerbOf(call.id) == Verb::kEnables && call.arguments[0].bits == GL_COLOR_MATERIAL;
      has_used_front_ |= SelectsFrontBuffer(call);
      if (imitated_.materials) {
        faults_.StartCall(*gl, player_.binding().context, call, reader_.call_number());
      }
      if (info.result != nullptr || player::OutputIndex(info)) return Ask(*gl, call);
      if (IsScalarMaterialOfVector(call)) return PlayScalarMaterial(call);
    }
    if (imitated_.front && RoleOf(call.id) == Role::kSwap) {
      const UnswappedFront front(reference_, player_.ShownDrawable());
      return Play(call);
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
    } else if (FamilyOf(call.id) == Family::kGetError && errors_unknown_.erase(context) != 0 &&
               call.result.bits != GL_NO_ERROR) {
      if (imitated_.materials) faults_.Review(gl, call);
      Count({Verdict::kLeftOpen});
      return true;
    }
    CheckAnswer(gl, call, render_mode);
    return true;
  }

  void CheckAnswer(gl::Context& gl, const Call& call, GLenum render_mode) {
    Verdict verdict = Judge(gl, call, reference_.answer());
    if (FindArgument(call, "format") != nullptr) {
      const GLenum buffer = gl.framebuffers.read->read_buffer;
      return CountPicture(verdict,
                          FamilyOf(call.id) == Family::kReadPixels && IsFrontBuffer(buffer));
    }
    if (FamilyOf(call.id) == Family::kRenderMode && verdict.outcome == Verdict::kSame) {
      return Count(JudgeRecords(gl, call, render_mode == GL_SELECT));
    }
    std::optional<Departure> departure;
    if (imitated_.materials) departure = faults_.Review(gl, call);
    if (verdict.outcome < Verdict::kDeviates) return Count(verdict);

    const Answers kind = MesaFaults::KindOfAnswer(call);
    if (verdict.outcome == Verdict::kDeviates) {
      departure = Departure::kLeastIntegerColor;  // The only one that shows in the answer alone.
    } else {
      suspicions_.materials |= CanShowAny(result_.driver, kind);
    }
    if (departure && CanShow(*departure, result_.driver, kind)) {
      return Excuse(*departure, verdict.replay);
    }
    verdict.outcome = Verdict::kDiffers;
    Count(verdict);
  }

  // A picture that is right only when it is drawn with a departure shows that departure.
  void CountPicture(const Verdict& verdict, bool is_of_front) {
    const PictureId id = {reader_.call_number(), is_of_front};
    if (verdict.outcome == Verdict::kDiffers && CanShowAny(result_.driver, kPictureAnswers)) {
      suspicions_.pictures[id] = verdict.replay;
      suspicions_.materials |= has_tracked_color_;
      suspicions_.front |=
          has_used_front_ && CanShow(Departure::kUnswappedFront, result_.driver, kPictureAnswers);
    }
    std::optional<Departure> departure = faults_.drawn_with();
    if (imitated_.front && (is_of_front || !departure)) departure = Departure::kUnswappedFront;
    const auto earlier = imitated_.pictures.find(id);
    if (verdict.outcome == Verdict::kSame && departure && earlier != imitated_.pictures.end()) {
      return Excuse(*departure, earlier->second);
    }
    Count(verdict);
  }

  bool PlayScalarMaterial(const Call& call) {
    suspicions_.materials |= CanShow(Departure::kScalarMaterial, result_.driver, kErrorAnswers);
    if (!imitated_.materials) return player_.Play(call);
    Note(Departure::kScalarMaterial, "GL_INVALID_ENUM");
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
    if (options_.show && !imitated_.any() && !driver.words.empty()) {
      options_.show(output, Viewable(driver, output.channels), Viewable(replay, output.channels));
    }
    if (replay.width == driver.width && replay.height == driver.height) {
      return CountPicture(JudgePixels(CompareLeniently(driver, replay, output.channels)),
                          output.kind == player::OutputInfo::Kind::kFront);
    }
    Count({Verdict::kDiffers, absl::StrCat("a frame of ", replay.width, "x", replay.height,
                                           ", not ", driver.width, "x", driver.height)});
  }

  void Count(const Verdict& verdict) {
    ++(verdict.outcome == Verdict::kLeftOpen ? result_.left_open : result_.answers);
    if (verdict.outcome != Verdict::kDiffers) return;
    if (result_.difference_count == 0) result_.gaps_come_first = !player_.gaps().missing.empty();
    if (++result_.difference_count <= kMaxListedDifferences)
      result_.differences.push_back(Here(verdict.replay));
  }

  void Excuse(Departure departure, const std::string& replay) {
    ++result_.answers;
    Note(departure, replay);
  }

  void Note(Departure departure, const std::string& replay) {
    Verification::Known& known = result_.deviations[departure];
    if (known.count++ == 0) known.first = Here(replay);
  }

  Finding Here(const std::string& replay) const {
    return {reader_.frame(), reader_.call_number(), FormatCall(reader_.call()), replay};
  }

  TapeReader& reader_;
  const VerifyOptions& options_;
  MesaFaults faults_;
  player::Reference reference_;
  player::Player player_;
  const Suspicions imitated_;
  Suspicions suspicions_;
  bool has_tracked_color_ = false, has_used_front_ = false;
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
  const RecordingDriver driver = FindRecordingDriver(reader);
  std::optional<Verifier> verifier(std::in_place, reader, options, driver);
  absl::StatusOr<Verification> strict = verifier->Run();
  const Suspicions suspicions = verifier->suspicions();
  if (!strict.ok() || strict->difference_count == 0 || !suspicions.any()) return strict;
  absl::StatusOr<Verification> as_mesa =
      verifier.emplace(reader, options, driver, suspicions).Run();
  return as_mesa.ok() && as_mesa->difference_count < strict->difference_count ? as_mesa : strict;
}

}  // namespace gltape::inspect
