// The writer process: libgltape.so run as a program. It moves calls from the rings to the tape,
// and outlives the recorded program however that ends.
#include <sys/prctl.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <vector>

#include "capture/transport/shared_memory.h"
#include "common/base/draft.h"
#include "common/base/process_tree.h"
#include "common/recording/idle_watch.h"
#include "common/recording/tape_news.h"
#include "common/tape/tape_writer.h"
#include "common/tape/wire.h"

namespace gltape::capture {
namespace {

// Walks the segments of one ring.
class RingReader {
 public:
  RingReader(SharedMemory& memory, size_t ring) : memory_(memory), ring_(ring) {}

  Segment& Current() const { return memory_.At(ring_, position_); }

  // The finished bytes of the first segment that has any left.
  Bytes Peek() {
    while (true) {
      // Read first, so that `finished` is final if there is a next segment.
      const uint64_t next = Current().next.load(std::memory_order_acquire);
      if (next == 0 && Current().kind != Segment::Kind::kCalls) return {};
      const Bytes bytes = UpTo(Current().finished.load(std::memory_order_acquire));
      if (!bytes.empty() || next == 0) return bytes;
      position_ = next;
      offset_ = 0;
      memory_.consumed[ring_] = next;
    }
  }

  void Consume(Bytes bytes) { offset_ += bytes.size(); }

  // After the last Peek: the call that never returned, if any.
  Bytes Unfinished() {
    if (Current().kind != Segment::Kind::kCalls) return {};
    const auto reading = reinterpret_cast<uintptr_t>(Current().started.load());
    if (reading >= kCallIdLimit) return UpTo(Current().started);
    return {bare_call_, wire::Encode(bare_call_, static_cast<CallId>(reading))};
  }

  double Backlog() const {
    uint64_t last = position_;
    for (size_t i = 0; i < kRingSize / kSegmentSize; ++i) {
      last = std::max<uint64_t>(last, memory_.At(ring_, last).next);
    }
    return static_cast<double>(last - position_) / kRingSize;
  }

  std::vector<std::byte> pieces;  // Of the large call under way.

 private:
  // A stray write of the program's may have hit the pointer, so it is checked.
  Bytes UpTo(const std::byte* end_in_program) const {
    const std::byte* const begin = Current().Begin() + offset_;
    const uintptr_t begin_in_program =
        memory_.address + (begin - reinterpret_cast<const std::byte*>(&memory_));
    const size_t size = reinterpret_cast<uintptr_t>(end_in_program) - begin_in_program;
    return {begin, size <= kSegmentSize - offset_ ? size : 0};
  }

  SharedMemory& memory_;
  size_t ring_;
  uint64_t position_ = 0;
  size_t offset_ = 0;
  std::byte bare_call_[8] = {};
};

class Drain {
 public:
  Drain(SharedMemory& memory, int memory_id)
      : memory_(memory),
        memory_id_(memory_id),
        tape_(kWriterTapeFd, {memory.command_line, {memory.level, memory.refuses_newer_contexts}}) {
  }

  void Run() {
    while (!memory_.program_ends) {
      const size_t moved = MoveSome();
      if (memory_.idle_root != 0 && IsIdle(/*has_called=*/moved != 0)) break;
      if (moved < kSegmentSize && !Rest()) break;
    }
    // Bounded, since other threads may go on drawing while one exits.
    for (size_t moved = 0, step = 1; step != 0 && moved < kRingSize * readers_.size() + 1;) {
      moved += step = MoveSome();
    }
    for (RingReader& reader : readers_) {
      if (memory_.is_stopped || !reader.Peek().empty() || reader.Unfinished().empty()) continue;
      SwitchTo(reader.Current().thread);
      Check(tape_.AppendUnfinished(reader.Unfinished()));
    }
    Check(tape_.Finish());
    if (memory_.is_draft) ReplaceOldTape();
    TellRecorder();
    memory_.tape_complete = true;
    memory_.program.Ring();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr int kRestMilliseconds = 20;
  // Only matters if this process is killed too, or the machine stops.
  static constexpr auto kFlushInterval = std::chrono::seconds(2);

  bool IsIdle(bool has_called) {
    const auto is_in_call = [](RingReader& reader) { return !reader.Unfinished().empty(); };
    if (has_called || std::ranges::any_of(readers_, is_in_call)) idle_watch_.Restart();
    idle_watch_.Look();
    memory_.is_spinning = memory_.has_frame && idle_watch_.IsSpinning();
    const auto rest = memory_.has_frame ? IdleWatch::kRestAfterFrame : IdleWatch::kRestWithoutFrame;
    memory_.is_idle = memory_.is_spinning || idle_watch_.HasRested(rest);
    return memory_.is_idle;
  }

  void ReplaceOldTape() {
    // Some file systems tell of a full disk only when they are asked.
    if (memory_.write_error == 0 && ((fdatasync(kWriterTapeFd) != 0 && errno != EINVAL) ||
                                     !PublishDraft(kWriterTapeFd, draft_name_, path_))) {
      memory_.write_error = errno;
    }
    if (memory_.write_error != 0 && !draft_name_.empty()) unlink(draft_name_.c_str());
    close(kWriterOldTapeFd);
  }

  void TellRecorder() const {
    if (const int error = memory_.write_error) {
      TellTapeEnd(kWriterNewsFd, TapeEnd::kFailed, std::strerror(error));
    } else {
      TellTapeEnd(kWriterNewsFd, memory_.is_idle ? TapeEnd::kIdle : TapeEnd::kWhole);
    }
  }

  // Returns whether the program is still there.
  bool Rest() {
    if (Clock::now() - flushed_ > kFlushInterval) {
      Check(tape_.Flush());
      flushed_ = Clock::now();
    }
    memory_.program.Ring();
    memory_.writer.Wait(kRestMilliseconds, [this] { return memory_.program_ends.load(); });
    return BothAttached(memory_id_);
  }

  // Returns the bytes moved: a segment's worth or more, unless the rings ran dry.
  size_t MoveSome() {
    size_t moved = 0;
    Bytes bytes;
    for (RingReader* reader = nullptr; moved < kSegmentSize && (reader = Earliest(bytes));) {
      if (moved == 0) tape_.SetBacklog(reader->Backlog());
      Write(*reader, bytes);
      reader->Consume(bytes);
      moved += bytes.size();
    }
    memory_.program.Ring();
    return moved;
  }

  // Finds the waiting bytes with the lowest ticket. Whatever had to precede them was published
  // before they were, so it is enough to look at every other ring once after seeing them.
  RingReader* Earliest(Bytes& bytes) {
    RingReader* earliest = nullptr;
    for (bool changed = true; changed;) {
      changed = false;
      const size_t rings = std::min<size_t>(memory_.rings_in_use, kRingCount);
      for (size_t ring = 0; ring < rings; ++ring) {
        if (ring == readers_.size()) readers_.emplace_back(memory_, ring);
        RingReader& reader = readers_[ring];
        const Bytes waiting = &reader == earliest ? Bytes() : reader.Peek();
        if (waiting.empty()) continue;
        if (earliest != nullptr && earliest->Current().ticket <= reader.Current().ticket) continue;
        earliest = &reader;
        bytes = waiting;
        changed = true;
      }
    }
    return earliest;
  }

  void Write(RingReader& reader, Bytes bytes) {
    const Segment::Kind kind = reader.Current().kind;
    if (kind != Segment::Kind::kCalls) {
      reader.pieces.insert(reader.pieces.end(), bytes.begin(), bytes.end());
      if (kind == Segment::Kind::kPiece) return;
      bytes = reader.pieces;
    }
    SwitchTo(reader.Current().thread);
    Check(tape_.Append(bytes));
    reader.pieces = std::vector<std::byte>();
  }

  void SwitchTo(uint32_t thread) {
    if (thread == thread_) return;
    thread_ = thread;
    std::byte note[16];
    Check(tape_.Append(Bytes(note, wire::Encode(note, CallId::kNoteThread, thread))));
  }

  void Check(std::error_code error) {
    if (error) memory_.write_error = error.value();
  }

  SharedMemory& memory_;
  int memory_id_;
  // Copied at the start, before a stray write of the program's can reach them.
  const std::string path_ = memory_.path, draft_name_ = memory_.draft_name;
  IdleWatch idle_watch_{memory_.idle_root};
  TapeWriter tape_;
  std::deque<RingReader> readers_;
  uint32_t thread_ = 0;
  Clock::time_point flushed_ = Clock::now();
};

}  // namespace
}  // namespace gltape::capture

int main(int argc, char** argv) {
  namespace capture = gltape::capture;
  const int memory_id = argc == 2 ? std::atoi(argv[1]) : -1;
  void* const memory = shmat(memory_id, nullptr, 0);
  if (memory == reinterpret_cast<void*>(-1) || write(capture::kWriterReadyFd, "", 1) != 1) {
    std::fputs("gltape: this library is for LD_PRELOAD; see gltape record --help\n", stderr);
    return 2;
  }
  prctl(PR_SET_NAME, gltape::kWriterName);
  capture::Drain(*static_cast<capture::SharedMemory*>(memory), memory_id).Run();
  return 0;
}
