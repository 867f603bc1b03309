#include "replay/inspect/verify/mesa_faults.h"

#include <algorithm>
#include <cmath>

#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"
#include "common/tape/call_codec.h"
#include "proto/counts.h"
#include "replay/gl/context.h"
#include "replay/inspect/common/named_materials.h"
#include "replay/player/answer.h"

namespace gltape::inspect {
namespace {

bool IsQuery(const Call& call) {
  return Describe(call.id).result != nullptr || player::OutputIndex(Describe(call.id));
}

// Like glIsEnabled and glIsList.
bool AsksWhether(const Call& call) {
  const CallInfo& info = Describe(call.id);
  return VerbOf(call.id) == Verb::kAsks && info.parameters.size() == 1 && info.result != nullptr &&
         info.result->scalar == Scalar::kBoolean;
}

bool AsksForColor(const Call& call) {
  return FamilyOf(call.id) == Family::kGet && call.arguments[0].As<GLenum>() == GL_CURRENT_COLOR &&
         Describe(call.id).parameters[1].scalar != Scalar::kBoolean;
}

struct Output {
  std::vector<double> numbers;
  bool is_integer;
};

Output OutputOf(const Call& call, size_t index) {
  const Scalar scalar = Describe(call.id).parameters[index].scalar;
  const Bytes memory = call.arguments[index].memory;
  Output output{std::vector<double>(memory.size() / SizeOf(scalar)), scalar == Scalar::kInt32};
  for (size_t i = 0; i < output.numbers.size(); ++i) {
    output.numbers[i] = NumberOf(scalar, ElementBits(memory, scalar, i));
  }
  return output;
}

}  // namespace

Answers MesaFaults::KindOfAnswer(const Call& call) {
  if (FamilyOf(call.id) == Family::kGetMaterial || AsksForColor(call)) return kMaterialAnswers;
  if (FamilyOf(call.id) == Family::kGetMap) return kMapAnswers;
  if (AsksWhether(call)) return kIsAnswers;
  return FamilyOf(call.id) == Family::kGetError ? kErrorAnswers : 0;
}

// A list keeps a packed copy of the points, which hides a stride that is too short. For an unknown
// target it keeps none, and glMap1 complains of that first.
MesaFaults::Map MesaFaults::MapOf(const Call& call) {
  const auto number = [&call](size_t i) {
    return NumberOf(Describe(call.id).parameters[i].scalar, call.arguments[i].bits);
  };
  Map map;
  map.target = call.arguments[0].As<GLenum>();
  const int components = counts::MapComponents(map.target);
  const bool is_curve = FamilyOf(call.id) == Family::kMap1;
  bool is_short = false;
  for (size_t first = 1; first < (is_curve ? 5 : 9); first += 4) {
    const float from = static_cast<float>(number(first)),
                to = static_cast<float>(number(first + 1));
    const GLint order = call.arguments[first + 3].As<GLint>();
    if (from == to || order < 1 || order > gl::kMaxEvalOrder) return map;
    is_short |= call.arguments[first + 2].As<GLint>() < components;
    map.domain.insert(map.domain.end(), {from, to});
    map.orders.push_back(order);
  }
  if (components == 0) {
    if (is_curve) map.listed_error = GL_INVALID_VALUE;
  } else if (is_short) {
    map.listed_error = is_curve == (map.target < GL_MAP2_COLOR_4) ? GL_NO_ERROR : GL_INVALID_ENUM;
  }
  return map;
}

MesaFaults::CallSummary MesaFaults::Summarize(const Call& call) {
  CallSummary summary;
  if (FamilyOf(call.id) == Family::kMaterial) summary.sets = NamedMaterials(call);
  if (FamilyOf(call.id) == Family::kColor) summary.sets = gl::Only(raster::kColor);
  if (FamilyOf(call.id) == Family::kMap1 || FamilyOf(call.id) == Family::kMap2)
    summary.map = MapOf(call);
  summary.calls_list = VerbOf(call.id) == Verb::kCallsLists;
  summary.pops = VerbOf(call.id) == Verb::kPopsAttributes;
  summary.stores_vertices = FamilyOf(call.id) == Family::kRect;
  summary.changes_state = !BelongsInRun(RoleOf(call.id)) && !summary.stores_vertices;
  return summary;
}

void MesaFaults::StartCall(const gl::Context& gl, uint32_t context, const Call& call,
                           uint64_t number) {
  doubts_ = &contexts_.try_emplace(context, gl).first->second;
  error_ = gl.error;
  error_count_ = gl.error_count;
  summary_ = Summarize(call);
  doubts_->materials.StartCall(
      summary_.calls_list || summary_.map || summary_.sets == gl::Only(raster::kColor) ||
      VerbOf(call.id) == Verb::kClosesList || VerbOf(call.id) == Verb::kEnables ||
      VerbOf(call.id) == Verb::kDisables || FamilyOf(call.id) == Family::kColorMaterial);
  if (!gl.lists.open.list) return;
  summary_.list = doubts_->lists.Add(gl.lists.open.name, call, summary_.sets);
  if (summary_.sets != 0 || summary_.calls_list || summary_.pops || summary_.map) {
    compiled_[number] = summary_;
  }
  if (gl.lists.open.mode == GL_COMPILE) summary_ = {};
  // Whether Mesa takes a query to be inside glBegin depends on how much of the primitive has run.
  const bool checks_begin = Describe(call.id).result != nullptr;
  if (doubts_->materials.is_deferring() && IsQuery(call) &&
      (checks_begin || gl.assembly.inside_begin())) {
    doubts_->error = {Departure::kDeferredPrimitive, std::nullopt, gl.error_count};
  }
}

void MesaFaults::AfterCommand(gl::Context& gl, const gl::Origin& origin) {
  if (doubts_ == nullptr) return;
  const bool is_listed = origin.compiled_at.has_value();
  CallSummary summary;
  if (!is_listed) {
    summary = std::exchange(summary_, {});
  } else if (const auto found = compiled_.find(*origin.compiled_at); found != compiled_.end()) {
    summary = found->second;
  }
  if (summary.map) FollowMap(gl, *summary.map, is_listed);
  const bool failed = gl.error_count != error_count_;
  const bool is_misread = is_listed && summary.list && summary.list->is_misread();
  const gl::AttributeSet sets = failed ? 0 : summary.sets;
  const gl::AttributeStack& stack = gl.stacks.server;
  const GLbitfield popped = summary.pops && !failed ? stack.entries[stack.depth].groups.server : 0;
  doubts_->materials.Follow(gl, {sets, summary.calls_list, is_listed, is_misread, popped});
  doubts_->stale.Follow(gl, {sets, popped, summary.changes_state, summary.stores_vertices});
  error_ = gl.error;
  error_count_ = gl.error_count;
}

gl::AttributeSet MesaFaults::HoldMaterials(const gl::Context& gl, const raster::Mesh& mesh,
                                           raster::Attributes& constants) {
  if (doubts_ == nullptr) return 0;
  StaleMaterials& stale = doubts_->stale;
  const gl::AttributeSet held = stale.Hold(gl, !mesh.streams[raster::kColor].empty(), constants);
  if (stale.drawn_with()) drawn_with_ = stale.drawn_with();
  return held;
}

void MesaFaults::FollowMap(const gl::Context& gl, const Map& map, bool is_listed) {
  if (gl.error_count == error_count_) doubts_->maps.erase(map.target);
  if (!is_listed || !map.listed_error || gl.assembly.inside_begin()) return;
  if (map.listed_error == GLenum{GL_NO_ERROR}) doubts_->maps[map.target] = map;
  if (error_ == GL_NO_ERROR && !doubts_->error) {
    doubts_->error = {Departure::kListedMap, map.listed_error, gl.error_count};
  }
}

std::optional<Departure> MesaFaults::Review(const gl::Context& gl, const Call& call) {
  if (FamilyOf(call.id) == Family::kGetError) return ReviewError(gl, call.result.As<GLenum>());
  if (FamilyOf(call.id) == Family::kGetMaterial) return ReviewMaterial(call);
  if (FamilyOf(call.id) == Family::kGetMap) return ReviewMap(call);
  if (AsksForColor(call)) {
    const Output output = OutputOf(call, 1);
    if (output.numbers.size() != 4) return std::nullopt;
    return doubts_->materials.Explain(raster::kColor, output.numbers, output.is_integer);
  }
  // Inside glBegin these give false, and Mesa may be on the other side of it.
  if (AsksWhether(call) && doubts_->materials.is_deferring() &&
      (gl.assembly.inside_begin() || call.result.bits == GL_FALSE)) {
    return Departure::kDeferredPrimitive;
  }
  return std::nullopt;
}

std::optional<Departure> MesaFaults::ReviewError(const gl::Context& gl, GLenum answer) {
  const std::optional<ErrorDoubt> doubt = doubts_->error;
  if (!doubts_->materials.is_deferring()) {
    if (gl.assembly.inside_begin()) return std::nullopt;
    doubts_->error.reset();
  }
  if (!doubt) return std::nullopt;
  // An error that Mesa left out makes room for a later one.
  const bool is_open = !doubt->error || (doubt->error == GLenum{GL_NO_ERROR} &&
                                         gl.error_count != doubt->error_count);
  const bool is_usual =
      answer == GL_NO_ERROR || (answer >= GL_INVALID_ENUM && answer <= GL_INVALID_OPERATION);
  if (is_open ? is_usual : doubt->error == answer) return doubt->fault;
  return std::nullopt;
}

std::optional<Departure> MesaFaults::ReviewMaterial(const Call& call) {
  MaterialDoubts& materials = doubts_->materials;
  materials.Settle();
  const Output output = OutputOf(call, 2);
  if (std::ssize(output.numbers) != counts::Material(call.arguments[1].As<GLenum>())) {
    return std::nullopt;
  }
  const int attribute = std::countr_zero(NamedMaterials(call));
  const std::optional<Departure> fault =
      materials.Explain(attribute, output.numbers, output.is_integer);
  if (fault && !output.is_integer) materials.Learn(attribute, output.numbers);
  return fault;
}

std::optional<Departure> MesaFaults::ReviewMap(const Call& call) const {
  const auto found = doubts_->maps.find(call.arguments[0].As<GLenum>());
  if (found == doubts_->maps.end()) return std::nullopt;
  const Map& map = found->second;
  const Output output = OutputOf(call, 2);
  const auto query = call.arguments[1].As<GLenum>();
  // The tape has no points for a call that is invalid, so only their number is known.
  double size = counts::MapComponents(map.target);
  for (const double order : map.orders) size *= order;
  const auto same = [&output](double answer, double value) {
    return answer == (output.is_integer ? std::round(value) : value);
  };
  const bool fits =
      query == GL_COEFF
          ? static_cast<double>(output.numbers.size()) == size
          : std::ranges::equal(output.numbers, query == GL_ORDER ? map.orders : map.domain, same);
  return fits ? std::optional(Departure::kListedMap) : std::nullopt;
}

}  // namespace gltape::inspect
