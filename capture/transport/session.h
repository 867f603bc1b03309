// The program's side of one tape: the shared memory, the file and the writer process.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

#include "capture/transport/shared_memory.h"

namespace gltape::capture {

// The producing end of a ring. It passes to another thread when its own has ended.
struct Ring {
  size_t index = 0;
  uint64_t position = 0;         // Of the open segment.
  std::vector<std::byte> waste;  // Where calls go after a failure.
};

// A session that fails says so once and then discards what it is given: the program runs on.
class Session {
 public:
  // Made on first use, and anew in a forked child.
  static Session& Get();

  // Until a process draws, its calls only wait in the rings: so helpers leave no file.
  bool has_tape() const { return has_tape_.load(std::memory_order_acquire); }
  void StartTape();
  // Returns when the tape is complete.
  void FinishTape();
  // Completes the tape, and ends the program with status 0 unless that failed.
  [[noreturn]] void EndProgram();

  // Null if there is none left.
  Ring* AcquireRing();
  void ReleaseRing(Ring* ring);

  // Closes the open segment and returns the next, waiting while the ring is full.
  Segment& NextSegment(Ring& ring, uint64_t ticket, uint32_t thread, Segment::Kind kind);

  // The calls on this tape that have ended frames.
  std::atomic<uint64_t> swaps = 0, flushes = 0;

 private:
  Session();
  void WaitForRoom(const Ring& ring, uint64_t end);
  void StartWriter();
  [[noreturn]] void EndProgramWhenIdle();
  bool WriterIsWell();
  void Fail(const std::string& message);

  SharedMemory* memory_ = nullptr;
  int memory_id_ = -1;
  pid_t process_ = getpid();
  std::atomic<bool> has_tape_ = false;
  std::atomic<bool> discarding_ = false, has_failed_ = false;
  std::mutex mutex_;
  std::string path_;
  std::vector<Ring*> free_rings_;
};

}  // namespace gltape::capture
