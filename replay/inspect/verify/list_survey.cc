#include "replay/inspect/verify/list_survey.h"

#include <string>
#include <utility>
#include <vector>

#include "common/calls/call_info.h"
#include "common/calls/call_printer.h"

namespace gltape::inspect {

bool IsNamed(const Call& call, std::string_view prefix) {
  return std::string_view(Describe(call.id).name).starts_with(prefix);
}

std::shared_ptr<const ListSurvey::List> ListSurvey::Add(GLuint name, const Call& call,
                                                        gl::AttributeSet sets) {
  std::shared_ptr<const List> list = open_.list;
  if (call.id == CallId::kGlCallList) open_.list->callees.insert(call.arguments[0].As<GLuint>());
  if (call.id == CallId::kGlEndList) {
    Close(name);
  } else if (call.id == CallId::kGlEnd) {
    open_.inside_begin = open_.has_vertex = false;
    open_.in_vertex = 0;
  } else if (open_.inside_begin) {
    AddInsideBegin(call, sets);
  } else if (call.id == CallId::kGlBegin) {
    open_.inside_begin = true;
    open_.is_points = call.arguments[0].As<GLenum>() == GL_POINTS;
  }
  return list;
}

// The need arises when earlier vertices of a primitive lack an attribute, or it is interrupted.
void ListSurvey::AddInsideBegin(const Call& call, gl::AttributeSet sets) {
  if (IsNamed(call, "glVertex")) {
    open_.has_vertex = true;
    const size_t position = std::hash<std::string>()(FormatCall(call));
    open_.list->repeats_position |= !open_.positions.insert(position).second;
  }
  if (IsNamed(call, "glNormal")) sets = gl::Only(raster::kNormal);
  if (IsNamed(call, "glTexCoord")) sets = gl::Only(raster::kTexCoord0);
  const bool is_late = open_.has_vertex && !open_.is_points && (sets & ~open_.in_vertex) != 0;
  open_.needs_replay_by_vertex |= is_late || IsNamed(call, "glCallList") || IsNamed(call, "glEval");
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
