// Plays a tape, and notes its steps on the way.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "common/base/bounded_cache.h"
#include "replay/inspect/diff/objects.h"
#include "replay/inspect/diff/replay.h"
#include "replay/inspect/diff/step.h"
#include "replay/inspect/trim/plan.h"

namespace gltape::inspect {

// Notes that only tell of the recording, and so are never compared.
bool IsCommentary(CallId id);

// The stretches of a mapped buffer that a program changed. Its glUnmapBuffer has all of the buffer,
// and so would take the blame for what an earlier call put there.
using Writes = std::vector<Range::Span>;
// `call` with only these of its bytes. It points into `storage`.
Call WithWrites(Call call, const Writes& writes, std::vector<Region>& storage);

class StepReader {
 public:
  enum class Stop : uint8_t { kOver, kFull, kPaused };

  // All calls are played, but only those that the plan keeps become steps. With `bystanders`,
  // neither the calls of these contexts nor those of the window system do.
  StepReader(Replay& replay, Side side, const Plan& plan, const std::set<uint32_t>* bystanders);

  // Adds to steps() up to the end of `frame` or of the tape, until they are many, or until `pauses`
  // is true after a call. The call that ends a frame is no step.
  Stop ReadOn(uint64_t frame, const std::function<bool()>& pauses);

  // For two tapes of different formats. Format 1 has only the names of annotations, and names some
  // other calls differently, so neither kind becomes a step.
  void SpanFormats() { spans_formats_ = true; }

  std::vector<Step>& steps() { return steps_; }
  Objects& objects() { return objects_; }
  // Of what follows the last step.
  Position end() const { return end_; }
  // Of all that was read since it was last asked.
  RoundFacts TakeFacts() { return std::exchange(facts_, {}); }
  std::map<Position, Writes> TakeWrites() { return std::exchange(writes_, {}); }
  const Range& bystanders_calls() const { return bystanders_calls_; }

 private:
  bool IsBystander(uint64_t calls);
  bool PlayCall();
  void AddRun();
  void CountWork(const Call& call);
  void AddCall(const Call& call);
  void Add(Step step);
  std::shared_ptr<const ArrayPointers> PointersOf(const gl::Context& gl);

  Replay& replay_;
  TapeReader& reader_;
  const Plan& plan_;
  const std::set<uint32_t>* const bystanders_;
  bool spans_formats_ = false;
  Range bystanders_calls_;
  std::map<Position, Writes> writes_;
  Objects objects_;
  std::vector<Step> steps_;
  BoundedCache<std::shared_ptr<const StoredRun>> runs_;
  std::shared_ptr<const ArrayPointers> pointers_;
  Position end_ = 0;
  uint64_t run_bytes_ = 0;  // Since the steps were last many, or over.
  RoundFacts facts_;
};

// Appends a step, or the calls of a run as steps of their own.
void AppendCalls(const Step& step, std::vector<Step>& calls);

}  // namespace gltape::inspect
