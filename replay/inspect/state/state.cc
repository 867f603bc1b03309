#include "replay/inspect/state/state.h"

#include <algorithm>
#include <bit>

#include "absl/strings/str_cat.h"
#include "common/calls/call_printer.h"
#include "common/calls/enum_names.h"
#include "replay/gl/state/listing.h"
#include "replay/player/reference.h"

namespace gltape::inspect {
namespace {

// Which small constants a variable takes.
std::string_view GroupOf(std::string_view name) {
  if (name.starts_with("GL_BLEND_")) return "BlendingFactor";
  if (name.starts_with("GL_STENCIL_")) return "StencilOp";
  if (name == "error") return "ErrorCode";
  return name.find("PRIMITIVE") != std::string_view::npos ? "PrimitiveType" : "DrawBufferMode";
}

std::string FormatOne(const Variable& variable, double value) {
  const auto whole = [value] { return static_cast<uint64_t>(raster::Truncate<int64_t>(value)); };
  switch (variable.kind) {
    case gl::Kind::kBoolean: return value != 0 ? "GL_TRUE" : "GL_FALSE";
    case gl::Kind::kEnum: return EnumName(whole(), GroupOf(variable.name));
    case gl::Kind::kMask: return absl::StrCat("0x", absl::Hex(static_cast<uint32_t>(whole())));
    case gl::Kind::kAddress: return absl::StrCat("0x", absl::Hex(whole()));
    case gl::Kind::kInteger: return FormatNumber(Scalar::kInt64, whole());
    default:
      const auto single = static_cast<float>(value);
      if (single != value) return FormatNumber(Scalar::kDouble, std::bit_cast<uint64_t>(value));
      return FormatNumber(Scalar::kFloat, std::bit_cast<uint32_t>(single));
  }
}

}  // namespace

std::vector<Variable> ListState(gl::Context& gl) {
  std::vector<Variable> variables;
  gl::VisitState(gl, [&variables](const gl::StateEntry& entry) {
    variables.push_back({std::string(entry.owner), std::string(entry.name), entry.kind,
                         std::vector(entry.values.begin(), entry.values.end()), entry.object,
                         entry.value_class});
  });
  return variables;
}

absl::StatusOr<State> StateAt(TapeReader& reader, Moment moment, const player::Progress& progress) {
  player::Reference reference;
  reference.SetLazy(true);
  player::Player player(reader, reference, progress);
  const bool is_frame = moment.unit == Moment::Unit::kFrame;
  if (!(is_frame ? player.PlayThroughFrame(moment.number)
                 : player.PlayThroughCall(moment.number))) {
    if (!player.status().ok()) return player.status();
    return absl::OutOfRangeError(absl::StrCat(reader.summary().path, " has no ",
                                              is_frame ? "frame " : "call ", moment.number));
  }
  State state{reader.frame(), reader.call_number(), FormatCall(reader.call()), {}, player.gaps()};
  for (const auto& [id, context] : reference.contexts()) {
    const bool is_current = context.get() == reference.current();
    state.contexts.insert(is_current ? state.contexts.begin() : state.contexts.end(),
                          {id, is_current, ListState(*context)});
  }
  return state;
}

std::string FormatValues(const Variable& variable) {
  const std::vector<double>& values = variable.values;
  if (variable.kind == gl::Kind::kBytes && values.size() == 2) {
    return absl::StrCat("<", Counted(static_cast<uint64_t>(values[0]), "byte"), " #",
                        absl::Hex(static_cast<uint64_t>(values[1]), absl::kZeroPad12), ">");
  }
  std::string text;
  for (const double value : values) {
    absl::StrAppend(&text, text.empty() ? "" : ", ", FormatOne(variable, value));
  }
  return values.size() == 1 ? text : "{" + text + "}";
}

}  // namespace gltape::inspect
