// What Mesa's faults may have left in one context's materials and current colour.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "replay/gl/geometry/assembly.h"
#include "replay/inspect/verify/departures.h"

namespace gltape::inspect {

// Mesa keeps the newest colour and materials in a vertex of its own, and copies them to the state
// when it flushes. Each fault makes an older or an overridden value win. Almost any call may flush,
// so rather than predict the winner, this keeps the values that are in the running.
class MaterialDoubts {
 public:
  // A command that has just run.
  struct Command {
    gl::AttributeSet sets = 0;  // By glColor or glMaterial.
    bool calls_list = false;
    bool is_listed = false;   // It ran from a display list.
    bool is_misread = false;  // See ListSurvey.
    GLbitfield popped = 0;    // The groups that glPopAttrib restored.
  };

  explicit MaterialDoubts(const gl::Context& gl);

  // Before each call of the tape. `ends_deferral` if it makes Mesa run the primitives that wait.
  void StartCall(bool ends_deferral);
  void Follow(const gl::Context& gl, const Command& command);

  // Whether primitives under GL_COMPILE_AND_EXECUTE may still be waiting to run.
  bool is_deferring() const { return is_deferring_; }

  // The fault, if any, that gives this answer to a query of `attribute`.
  std::optional<Departure> Explain(int attribute, std::span<const double> answer,
                                   bool is_integer) const;
  // After glGetMaterial, which flushes.
  void Settle();
  // The driver has told us the value, so no other is possible from now on.
  void Learn(int attribute, std::span<const double> answer);

 private:
  // The last few distinct values.
  struct Values {
    bool Has(gl::Vec4 value) const;
    void Add(gl::Vec4 value);

    std::vector<gl::Vec4> all;
  };

  struct Attribute {
    gl::Vec4 value;  // By the specification.
    Values possible;
    Values listed;  // Given by lists during this call.
    std::optional<Departure> fault;
  };

  void Expose(gl::AttributeSet attributes, Departure fault);
  void Garble(gl::AttributeSet attributes, Departure fault);
  void Clear(gl::AttributeSet attributes);
  void FollowPrimitive(const gl::Context& gl, const Command& command);
  void LoseTrailingValues();
  void SetInListedPrimitive(const gl::Context& gl, const Command& command);
  void Set(const gl::Context& gl, const Command& command);
  void FollowTracking(const gl::Context& gl);

  std::array<Attribute, gl::kAttributeCount> attributes_;
  Values settled_colors_;
  gl::AttributeSet tracked_ = 0;    // They follow the colour.
  gl::AttributeSet unflushed_ = 0;  // May be in Mesa's own vertex.
  gl::AttributeSet unsettled_ = 0;  // Their faults may yet strike, at the next flush.

  // Set in the list's primitives so far, before this primitive's last vertex, and after it.
  gl::AttributeSet in_primitives_ = 0, carried_ = 0, trailing_ = 0;
  size_t vertex_count_ = 0;
  bool inside_begin_ = false, in_listed_primitive_ = false, is_deferring_ = false;
};

}  // namespace gltape::inspect
