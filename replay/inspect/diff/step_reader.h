// Plays a tape, and notes its steps on the way.
#pragma once

#include <vector>

#include "common/bounded_cache.h"
#include "replay/inspect/diff/objects.h"
#include "replay/inspect/diff/replay.h"
#include "replay/inspect/diff/step.h"
#include "replay/inspect/trim/plan.h"

namespace gltape::inspect {

class StepReader {
 public:
  // All calls are played, but only those that the plan keeps become steps.
  StepReader(Replay& replay, Side side, const Plan& plan);

  // Adds to steps() up to the end of the frame, or until they are many. Returns whether the frame,
  // or the tape, is over. The call that ends a frame is no step.
  bool ReadOn();

  std::vector<Step>& steps() { return steps_; }
  Objects& objects() { return objects_; }
  // Of what follows the last step.
  Position end() const { return end_; }
  // Of all that was read since it was last asked.
  FrameFacts TakeFacts() { return std::exchange(facts_, {}); }

 private:
  void AddRun();
  void CountWork(const Call& call);
  void AddCall(const Call& call);
  void Add(Step step);
  std::shared_ptr<const ArrayPointers> PointersOf(const gl::Context& gl);

  Replay& replay_;
  TapeReader& reader_;
  const Plan& plan_;
  Objects objects_;
  std::vector<Step> steps_;
  BoundedCache<std::shared_ptr<const StoredRun>> runs_;
  std::shared_ptr<const ArrayPointers> pointers_;
  Position end_ = 0;
  FrameFacts facts_;
};

// Appends a step, or the calls of a run as steps of their own.
void AppendCalls(const Step& step, std::vector<Step>& calls);

}  // namespace gltape::inspect
