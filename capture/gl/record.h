// The two ways in which a wrapper records its call.
#pragma once

#include <GL/gl.h>

#include <cstdint>

#include "capture/loader/symbols.h"
#include "capture/transport/stream.h"

namespace gltape::capture {

// Starts the tape if the coming call shows that this process draws, rather than only asks or
// tidies.
void Attend(bool draws);

// The slow path of RecordFixed. Null if the call is not to be recorded.
Segment* Admit();

// Whether a call can see or change what contexts share, and so needs its place among other
// threads'.
enum class Order { kOwnThread, kAllThreads };

// For a call of bounded size without an answer, as nearly all in a program are. It is written
// before the driver runs, and counts as finished after.
template <Order kOrder, typename CallDriver, typename... Fields>
GLTAPE_INLINE void RecordFixed(CallDriver call_driver, CallId id, Fields... fields) {
  Segment* segment = stream.gate;
  if (segment->finished.load(std::memory_order_relaxed) >= segment->limit ||
      (kOrder == Order::kAllThreads &&
       stream.ticket != last_ticket.load(std::memory_order_relaxed))) [[unlikely]] {
    segment = Admit();
    if (segment == nullptr) return call_driver();
  }
  if constexpr ((std::is_class_v<Fields> || ...)) {
    segment->started.store(Segment::Reading(id), std::memory_order_relaxed);
    std::atomic_signal_fence(std::memory_order_seq_cst);
  }
  std::byte* const at = segment->finished.load(std::memory_order_relaxed);
  // The writer read these lines last, so the stores would otherwise wait for its core.
  __builtin_prefetch(at + 512, 1);
  std::byte* const end = wire::Encode(at, id, fields...);
  segment->started.store(end, std::memory_order_release);
  stream.gate = &busy_gate;
  call_driver();
  stream.gate = segment;
  segment->finished.store(end, std::memory_order_release);
}

// For any other call. It is written without its memory before the driver runs, in case the program
// dies there, and whole after, when its answer is known and whether the driver took it.
class Recording {
 public:
  template <typename... Fields>
  Recording(bool draws, CallId id, Fields... fields) : id_(id) {
    if (nested()) return;
    Attend(draws);
    AppendStarted(id, fields...);
  }

  bool nested() const { return inside_.nested(); }

  template <typename... Fields>
  void Finish(Fields... fields) {
    Append(id_, fields...);
  }

 private:
  InsideCall inside_;
  CallId id_;
};

// A call that the table lacks: only its name is kept.
class OtherCall {
 public:
  explicit OtherCall(const char* name, bool draws = false);
  ~OtherCall();

 private:
  wire::Memory name_;
  Recording recording_;
};

// Passes arguments on as the machine does, where all integers and pointers are alike.
template <typename Result, bool kDraws, typename... Arguments>
[[gnu::noinline]] Result RecordOther(const char* name, const char* recorded_as,
                                     std::atomic<void*>& slot, Arguments... arguments) {
  const OtherCall call(recorded_as, kDraws);
  return Resolved<Result(Arguments...)>(name, slot)(arguments...);
}

}  // namespace gltape::capture
