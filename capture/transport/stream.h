// A thread's stream of calls.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "capture/transport/shared_memory.h"
#include "common/tape/wire.h"

namespace gltape::capture {

// Above the largest call of fixed size, glLoadMatrixd.
inline constexpr size_t kMaxFixedCallSize = 256;

struct Ring;

// Two segments without room, which stand in for a thread's own to keep calls off the fast path.
inline constinit Segment closed_gate{};  // The thread or its tape has not started.
inline constinit Segment busy_gate{};    // We are inside a call, so further ones are the driver's.

struct Stream {
  Segment* gate = &closed_gate;
  uint64_t ticket = 0;
  Segment* segment = nullptr;
  Ring* ring = nullptr;
  uint32_t thread = 0;  // Its number on the tape, from 1.
};

[[gnu::tls_model("initial-exec")]] inline constinit thread_local Stream stream;
inline constinit std::atomic<uint64_t> last_ticket = 0;

inline bool IsInsideCall() { return stream.gate == &busy_gate; }

// While this lives, the thread's GL calls reach the driver unrecorded.
class InsideCall {
 public:
  InsideCall() : nested_(IsInsideCall()) { stream.gate = &busy_gate; }
  InsideCall(const InsideCall&) = delete;
  InsideCall& operator=(const InsideCall&) = delete;
  ~InsideCall();

  // Whether the call came from the driver, or from a library between us and it.
  bool nested() const { return nested_; }

 private:
  bool nested_;
};

// The thread's segment, with the latest ticket and room for `size` bytes; null if it has no ring.
Segment* SegmentWithRoom(size_t size);

// In a forked child.
void ForgetRing();

// A sink for wire::PutCall that spreads one call over many segments.
class PieceSink {
 public:
  void Varint(uint64_t value);
  void Copy(const void* data, size_t size);
  void Finish();

 private:
  Segment* segment_ = nullptr;
  std::byte* at_ = nullptr;
  size_t room_ = 0;
};

// Shows the call to the writer as unfinished, until the next Append takes its place.
template <typename... Fields>
[[gnu::noinline]] void AppendStarted(CallId id, Fields... fields) {
  Segment* const segment = SegmentWithRoom(wire::Size(id, fields...));
  if (segment == nullptr) return;
  std::byte* const end = wire::Encode(segment->finished, id, fields...);
  segment->started.store(end, std::memory_order_release);
}

template <typename... Fields>
[[gnu::noinline]] void Append(CallId id, Fields... fields) {
  const size_t size = wire::Size(id, fields...);
  const bool large = size > kSegmentSize / 2;
  Segment* const segment = SegmentWithRoom(large ? 0 : size);
  if (segment == nullptr) return;
  if (large) return wire::PutCall(PieceSink(), id, fields...).Finish();
  std::byte* const end = wire::Encode(segment->finished, id, fields...);
  segment->finished.store(end, std::memory_order_release);
}

}  // namespace gltape::capture
