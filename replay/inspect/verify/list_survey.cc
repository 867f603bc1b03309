#include "replay/inspect/verify/list_survey.h"

#include <string>
#include <utility>
#include <vector>

#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"

namespace gltape::inspect {
namespace {

bool Evaluates(Family family) {
  using enum Family;
  return family == kEvalCoord1 || family == kEvalCoord2 || family == kEvalPoint1 ||
         family == kEvalPoint2 || family == kEvalMesh1 || family == kEvalMesh2;
}

}  // namespace

std::shared_ptr<const ListSurvey::List> ListSurvey::Add(GLuint name, const Call& call,
                                                        gl::AttributeSet sets) {
  std::shared_ptr<const List> list = open_.list;
  if (FamilyOf(call.id) == Family::kCallList)
    open_.list->callees.insert(call.arguments[0].As<GLuint>());
  if (VerbOf(call.id) == Verb::kClosesList) {
    Close(name);
  } else if (VerbOf(call.id) == Verb::kEndsPrimitive) {
    open_.inside_begin = open_.has_vertex = false;
    open_.in_vertex = 0;
  } else if (open_.inside_begin) {
    AddInsideBegin(call, sets);
  } else if (VerbOf(call.id) == Verb::kBeginsPrimitive) {
    open_.inside_begin = true;
    open_.is_points = call.arguments[0].As<GLenum>() == GL_POINTS;
  }
  return list;
}

// The need arises when earlier vertices of a primitive lack an attribute, or it is interrupted.
void ListSurvey::AddInsideBegin(const Call& call, gl::AttributeSet sets) {
  if (FamilyOf(call.id) == Family::kVertex) {
    open_.has_vertex = true;
    const size_t position = std::hash<std::string>()(FormatCall(call));
    open_.list->repeats_position |= !open_.positions.insert(position).second;
  }
  if (FamilyOf(call.id) == Family::kNormal) sets = gl::Only(raster::kNormal);
  if (FamilyOf(call.id) == Family::kTexCoord) sets = gl::Only(raster::kTexCoord0);
  const bool is_late = open_.has_vertex && !open_.is_points && (sets & ~open_.in_vertex) != 0;
  open_.needs_replay_by_vertex |=
      is_late || VerbOf(call.id) == Verb::kCallsLists || Evaluates(FamilyOf(call.id));
  open_.in_vertex |= sets;
}

void ListSurvey::Close(GLuint name) {
  const Compilation closed = std::exchange(open_, {});
  lists_[name] = closed.list;
  if (!closed.needs_replay_by_vertex) return;
  std::set<GLuint> seen;
  for (std::vector<GLuint> waiting = {name}; !waiting.empty();) {
    const auto found = lists_.find(waiting.back());
    waiting.pop_back();
    if (found == lists_.end() || !seen.insert(found->first).second) continue;
    found->second->is_replayed_by_vertex = true;
    waiting.insert(waiting.end(), found->second->callees.begin(), found->second->callees.end());
  }
}

}  // namespace gltape::inspect
