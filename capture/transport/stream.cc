#include "capture/transport/stream.h"

#include <pthread.h>

#include <algorithm>

#include "capture/transport/session.h"

namespace gltape::capture {
namespace {

constinit std::atomic<uint32_t> last_thread = 0;

void ReleaseRing(void* /*unused*/) {
  if (stream.ring != nullptr) Session::Get().ReleaseRing(stream.ring);
  stream = {.thread = stream.thread};
}

bool AcquireRing() {
  static const pthread_key_t at_thread_exit = [] {
    pthread_key_t key{};
    pthread_key_create(&key, ReleaseRing);
    return key;
  }();
  stream.ring = Session::Get().AcquireRing();
  if (stream.thread == 0) stream.thread = ++last_thread;
  pthread_setspecific(at_thread_exit, stream.ring);
  return stream.ring != nullptr;
}

Segment* OpenSegment(Segment::Kind kind) {
  if (stream.segment == nullptr || stream.ticket != last_ticket) stream.ticket = ++last_ticket;
  stream.segment = &Session::Get().NextSegment(*stream.ring, stream.ticket, stream.thread, kind);
  return stream.segment;
}

}  // namespace

InsideCall::~InsideCall() {
  if (nested_) return;
  const bool open = stream.segment != nullptr && Session::Get().has_tape();
  stream.gate = open ? stream.segment : &closed_gate;
}

Segment* SegmentWithRoom(size_t size) {
  Segment* const segment = stream.segment;
  if (segment != nullptr) {
    std::byte* const end = segment->finished.load(std::memory_order_relaxed);
    segment->started.store(end, std::memory_order_release);
    if (end + size < segment->limit && stream.ticket == last_ticket) return segment;
  } else if (!AcquireRing()) {
    return nullptr;
  }
  return OpenSegment(Segment::Kind::kCalls);
}

void ForgetRing() {
  stream = {};
  last_thread = 0;
}

void PieceSink::Varint(uint64_t value) {
  std::byte bytes[wire::VarintSize(UINT64_MAX)];
  wire::Cursor cursor{bytes};
  cursor.Varint(value);
  Copy(bytes, cursor.at - bytes);
}

void PieceSink::Copy(const void* data, size_t size) {
  for (Bytes rest(static_cast<const std::byte*>(data), size); !rest.empty();) {
    if (room_ == 0) {
      if (segment_ != nullptr) segment_->finished = at_;
      segment_ = OpenSegment(Segment::Kind::kPiece);
      at_ = segment_->Begin();
      room_ = kSegmentSize - sizeof(Segment);
    }
    const size_t step = std::min(room_, rest.size());
    at_ = std::copy_n(rest.data(), step, at_);
    room_ -= step;
    rest = rest.subspan(step);
  }
}

void PieceSink::Finish() {
  segment_->finished = at_;
  segment_->kind = Segment::Kind::kLastPiece;
  OpenSegment(Segment::Kind::kCalls);
}

}  // namespace gltape::capture
