// Recognises the answers that Mesa's known faults give: see docs/materials-and-maps.md.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "common/calls/call.h"
#include "replay/gl/observer.h"
#include "replay/inspect/verify/list_survey.h"
#include "replay/inspect/verify/material_doubts.h"
#include "replay/inspect/verify/stale_materials.h"

namespace gltape::inspect {

// It watches the reference, and changes only how stale materials light a draw there.
class MesaFaults final : public gl::Observer {
 public:
  // The kind of this call's answer, or 0 if no fault can reach it.
  static Answers KindOfAnswer(const Call& call);

  // Before the reference executes `call`, the tape's call `number`, in the tape's `context`.
  void StartCall(const gl::Context& gl, uint32_t context, const Call& call, uint64_t number);
  // After it has, for every answer, right or wrong: the fault that would give the driver's.
  std::optional<Departure> Review(const gl::Context& gl, const Call& call);

  // The fault with which something has been drawn so far, if any.
  std::optional<Departure> drawn_with() const { return drawn_with_; }

  gl::AttributeSet HoldMaterials(const gl::Context& gl, const raster::Mesh& mesh,
                                 raster::Attributes& constants) override;
  void AfterCommand(gl::Context& gl, const gl::Origin& origin) override;
  void BeforeDraw(gl::Context& /*gl*/, const raster::Mesh& /*mesh*/,
                  const raster::Attributes& /*constants*/) override {}
  void AfterDraw(gl::Context& /*gl*/, const raster::Mesh& /*mesh*/,
                 const raster::Attributes& /*constants*/) override {}

 private:
  struct Map {
    GLenum target = 0;
    std::vector<double> orders, domain;
    // What Mesa raises when the call runs from a list, if that is not what it should.
    std::optional<GLenum> listed_error;
  };

  // What matters of a call.
  struct CallSummary {
    gl::AttributeSet sets = 0;
    bool calls_list = false, pops = false;
    bool changes_state = false;  // Other than a vertex's.
    bool stores_vertices = false;
    std::optional<Map> map;
    std::shared_ptr<const ListSurvey::List> list;  // That it was compiled into.
  };

  struct ErrorDoubt {
    Departure fault;
    std::optional<GLenum> error;  // Empty if it depends on Mesa's timing.
    uint64_t error_count;         // The reference's, at the time.
  };

  struct Doubts {
    explicit Doubts(const gl::Context& gl) : materials(gl) {}

    MaterialDoubts materials;
    StaleMaterials stale;
    ListSurvey lists;
    std::map<GLenum, Map> maps;  // Those that Mesa defined and should have refused.
    std::optional<ErrorDoubt> error;
  };

  static CallSummary Summarize(const Call& call);
  static Map MapOf(const Call& call);
  void FollowMap(const gl::Context& gl, const Map& map, bool is_listed);
  std::optional<Departure> ReviewError(const gl::Context& gl, GLenum answer);
  std::optional<Departure> ReviewMaterial(const Call& call);
  std::optional<Departure> ReviewMap(const Call& call) const;

  std::map<uint32_t, Doubts> contexts_;
  Doubts* doubts_ = nullptr;  // The current context's.
  CallSummary summary_;
  std::optional<Departure> drawn_with_;
  std::unordered_map<uint64_t, CallSummary> compiled_;  // By the number of the call.
  // The reference's, before the command.
  GLenum error_ = 0;
  uint64_t error_count_ = 0;
};

}  // namespace gltape::inspect
