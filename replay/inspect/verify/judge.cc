#include "replay/inspect/verify/judge.h"

#include <algorithm>
#include <climits>
#include <cmath>

#include "common/calls/call_printer.h"
#include "common/calls/enum_names.h"
#include "common/calls/meaning.h"
#include "common/tape/call_codec.h"
#include "replay/gl/api.h"

namespace gltape::inspect {
namespace {

using enum Verdict::Outcome;

// Of the largest value of an answer. What OpenGL computed has been through many roundings.
constexpr double kComputedPrecision = 1e-4;

// Limits, bit depths and the like: section 6.2's implementation-dependent values.
bool IsLeftToImplementation(GLenum pname) {
  switch (pname) {
    case GL_AUX_BUFFERS:
    case GL_STEREO:
    case GL_SAMPLES:
    case GL_SAMPLE_BUFFERS:
    case GL_RENDERBUFFER_SAMPLES:
    case GL_POINT_SIZE_MAX:
    case GL_TEXTURE_RESIDENT:
    case GL_TEXTURE_INTERNAL_FORMAT:
    case GL_RENDERBUFFER_INTERNAL_FORMAT:
    case GL_QUERY_RESULT_AVAILABLE: return true;
    case GL_DEPTH_RANGE:
    case GL_POINT_SIZE:
    case GL_POINT_FADE_THRESHOLD_SIZE: return false;
    default: break;
  }
  const std::string name = EnumName(pname);
  const auto has = [&name](const char* part) { return name.find(part) != std::string::npos; };
  const bool is_depth_of_image = has("TEXTURE_") || has("RENDERBUFFER_") || has("ATTACHMENT_");
  return name.starts_with("GL_MAX_") || name.ends_with("_BITS") || name.ends_with("_RANGE") ||
         name.ends_with("_GRANULARITY") || has("COMPRESSED") || has("IMPLEMENTATION") ||
         (is_depth_of_image && name.ends_with("_SIZE") && !has("ARRAY"));
}

bool IsLeftOpen(const Call& call) {
  if (MeaningOf(call.id).answers == Agreement::kFreely) return true;
  if (FamilyOf(call.id) == Family::kCheckFramebufferStatus) {
    return call.result.bits == GL_FRAMEBUFFER_UNSUPPORTED;
  }
  const Value* pname = FindArgument(call, "pname");
  if (pname == nullptr) return false;
  // A proxy's answer depends on the limits.
  const Value* target = FindArgument(call, "target");
  return IsLeftToImplementation(pname->As<GLenum>()) ||
         (target != nullptr && EnumName(target->As<GLenum>()).starts_with("GL_PROXY_"));
}

// Compares the numbers of one answer.
class NumberJudge {
 public:
  NumberJudge(gl::Context& gl, const Call& call, Scalar scalar, gl::Kind kind)
      : scalar_(scalar),
        kind_(kind),
        is_material_(FamilyOf(call.id) == Family::kGetMaterial),
        is_stored_(MeaningOf(call.id).answers == Agreement::kExactly),
        is_sample_count_(MeaningOf(call.id).answers == Agreement::kRoughly) {
    if (is_material_) {
      gl::Reply reply(material_.data(), material_.size());
      gl::api::GetMaterialfv(gl, call.arguments[0].As<GLenum>(), call.arguments[1].As<GLenum>(),
                             reply);
    }
  }

  Verdict::Outcome Compare(Bytes driver, Bytes replay) const {
    if (driver.size() != replay.size()) return kDiffers;
    const size_t count = replay.size() / SizeOf(scalar_);
    double scale = 1;
    for (size_t i = 0; i < count; ++i) scale = std::max(scale, std::abs(At(replay, i)));
    Verdict::Outcome worst = kSame;
    for (size_t i = 0; i < count; ++i) {
      if (is_material_ && material_[i] == kUnknownComponent) continue;
      worst = std::max(worst, CompareOne(At(driver, i), At(replay, i), i, scale));
    }
    return worst;
  }

 private:
  double At(Bytes array, size_t i) const {
    return NumberOf(scalar_, ElementBits(array, scalar_, i));
  }

  Verdict::Outcome CompareOne(double driver, double replay, size_t index, double scale) const {
    if (driver == replay || (std::isnan(driver) && std::isnan(replay))) return kSame;
    if (scalar_ == Scalar::kInt32 && (replay == INT_MIN || replay == INT_MAX)) {
      const bool is_material_color = is_material_ && kind_ == gl::Kind::kColor;
      if (!is_material_color || std::abs(material_[index]) > 1) return kLeftOpen;  // We saturate.
      if (replay == INT_MIN && driver == INT_MIN + 1) return kDeviates;
    }
    if (kind_ == gl::Kind::kMask) {
      // Drivers differ on whether a mask keeps the bits that no buffer has.
      const auto bits = [](double mask) { return raster::Truncate<int64_t>(mask) & 0xff; };
      return bits(driver) == bits(replay) || std::abs(driver) >= INT_MAX ? kSame : kDiffers;
    }
    return std::abs(driver - replay) <= Tolerance(is_stored_ ? std::abs(replay) : scale) ? kSame
                                                                                         : kDiffers;
  }

  double Tolerance(double scale) const {
    if (is_sample_count_) return std::max(scale / 100, 2.0);
    if (kind_ != gl::Kind::kFloat && kind_ != gl::Kind::kColor) return 0;
    if (scalar_ == Scalar::kBoolean) return 0;
    const double precision = is_stored_ ? kStoredPrecision : kComputedPrecision;
    const bool is_real = scalar_ == Scalar::kFloat || scalar_ == Scalar::kDouble;
    if (kind_ == gl::Kind::kColor) return precision * (is_real ? std::max(scale, 1.0) : INT_MAX);
    return precision * scale + (is_real || is_stored_ ? 0 : 1);
  }

  Scalar scalar_;
  gl::Kind kind_;
  bool is_material_, is_stored_, is_sample_count_;
  std::array<float, 4> material_{};
};

Verdict JudgeOutput(gl::Context& gl, const Call& call, size_t index, const player::Answer& answer) {
  const Parameter& parameter = Describe(call.id).parameters[index];
  const Bytes driver = call.arguments[index].memory, replay = answer.output().memory;
  if (driver.empty()) return {kLeftOpen};  // It went to a buffer object, or was not recorded.
  Verdict verdict;
  if (FindArgument(call, "format") != nullptr) return JudgeImage(gl, call, driver, replay);
  if (parameter.kind == ParameterKind::kMemory) {
    verdict.outcome = std::ranges::equal(driver, replay) ? kSame : kDiffers;
  } else {
    verdict.outcome =
        NumberJudge(gl, call, parameter.scalar, answer.kind()).Compare(driver, replay);
  }
  if (verdict.outcome >= kDeviates) verdict.replay = FormatValue(call, parameter, answer.output());
  return verdict;
}

}  // namespace

Verdict Judge(gl::Context& gl, const Call& call, const player::Answer& answer) {
  if (IsLeftOpen(call)) return {kLeftOpen};
  const CallInfo& info = Describe(call.id);
  if (const std::optional<size_t> output = player::OutputIndex(info)) {
    return JudgeOutput(gl, call, *output, answer);
  }
  if (call.result.As<uint32_t>() == answer.result.As<uint32_t>()) return {kSame};
  return {kDiffers, FormatValue(call, *info.result, answer.result)};
}

}  // namespace gltape::inspect
