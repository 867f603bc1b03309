// Finds the display lists whose vertices Mesa reads wrongly.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>

#include "common/calls/call.h"
#include "replay/gl/geometry/assembly.h"

namespace gltape::inspect {

// Mesa stores equal vertices of a list once. If it later finds that the list, or one that calls it,
// has to be replayed vertex by vertex, it reads as many as there were, and so past their end.
class ListSurvey {
 public:
  struct List {
    bool is_misread() const { return repeats_position && is_replayed_by_vertex; }

    bool repeats_position = false;
    bool is_replayed_by_vertex = false;
    std::set<GLuint> callees;
  };

  // For each call while list `name` is open. `sets` are the colour or materials that it names.
  std::shared_ptr<const List> Add(GLuint name, const Call& call, gl::AttributeSet sets);

 private:
  struct Compilation {
    std::shared_ptr<List> list = std::make_shared<List>();
    std::set<size_t> positions;  // Hashed.
    gl::AttributeSet in_vertex = 0;
    bool inside_begin = false, is_points = false, has_vertex = false;
    bool needs_replay_by_vertex = false;
  };

  void AddInsideBegin(const Call& call, gl::AttributeSet sets);
  void Close(GLuint name);

  Compilation open_;
  std::map<GLuint, std::shared_ptr<List>> lists_;
};

}  // namespace gltape::inspect
