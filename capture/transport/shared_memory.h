// The memory through which calls pass from the program to the writer process.
//
// Each thread has a ring, which it fills with segments of wire bytes. A segment carries a ticket,
// and a thread takes a new one whenever another has called GL since its own last call. The writer
// takes segments in the order of their tickets, which therefore respects every way in which the
// program synchronises its threads.
//
// It is System V memory: that needs no descriptor, which a program might close, and its count of
// attachments tells either side when the other has died or called exec.
#pragma once

#include <linux/futex.h>
#include <sys/shm.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <ctime>

#include "proto/call_id.h"

namespace gltape::capture {

inline constexpr size_t kRingCount = 128;  // Only the pages in use cost memory.
inline constexpr size_t kRingSize = size_t{4} << 20;
inline constexpr size_t kSegmentSize = size_t{64} << 10;  // The most, with its head.

// The head of a segment. Its bytes follow, and its pointers are the program's.
struct Segment {
  // A call too large for one segment comes in pieces.
  enum class Kind : uint32_t { kCalls, kPiece, kLastPiece };

  // For `started`, while a wrapper reads the call's array, which is where a bad pointer crashes.
  static std::byte* Reading(CallId id) { return reinterpret_cast<std::byte*>(id); }

  std::byte* Begin() { return reinterpret_cast<std::byte*>(this + 1); }

  std::atomic<std::byte*> finished;  // The end of the calls that have returned.
  std::atomic<std::byte*> started;   // Past `finished` while a call is in the driver.
  std::byte* limit;                  // A call of fixed size may start before this.
  std::atomic<uint64_t> next;        // The position of the next segment; 0 while this one grows.
  uint64_t ticket;
  uint32_t thread;
  std::atomic<Kind> kind;
};

// One side sleeps here until the other has news for it.
class Doorbell {
 public:
  // Sleeps unless `ready()`. It may also return early.
  template <typename Condition>
  void Wait(int milliseconds, Condition ready) {
    sleeping_ = 1;
    const timespec patience = {0, milliseconds * 1'000'000L};
    if (!ready()) syscall(SYS_futex, &sleeping_, FUTEX_WAIT, 1, &patience);
  }

  void Ring() {
    if (sleeping_.exchange(0) != 0) syscall(SYS_futex, &sleeping_, FUTEX_WAKE, INT32_MAX);
  }

 private:
  std::atomic<uint32_t> sleeping_;
};

// Starts as zeros, and is never constructed.
struct SharedMemory {
  // A position counts the bytes that a ring has ever held.
  Segment& At(size_t ring, uint64_t position) {
    return *reinterpret_cast<Segment*>(rings[ring] + position % kRingSize);
  }

  uintptr_t address;  // Of this object in the program.
  char command_line[2048];
  char level[8];
  bool refuses_newer_contexts;
  char path[PATH_MAX];
  bool is_draft;  // As in TapeFile.
  char draft_name[PATH_MAX];
  pid_t idle_root;  // The top of the processes whose rest ends the tape. 0 if none does.
  std::atomic<bool> has_frame;
  std::atomic<bool> is_idle, is_spinning;
  std::atomic<uint32_t> rings_in_use;
  std::atomic<uint64_t> consumed[kRingCount];  // The position of the writer's segment.
  std::atomic<bool> program_ends;
  std::atomic<bool> is_stopped;  // By the recorder, so a call that is under way is no crash.
  std::atomic<bool> tape_complete;
  std::atomic<int> write_error;  // An errno.
  Doorbell writer, program;
  alignas(4096) std::byte rings[kRingCount][kRingSize];
};

inline bool BothAttached(int memory_id) {
  shmid_ds status{};
  return shmctl(memory_id, IPC_STAT, &status) == 0 && status.shm_nattch >= 2;
}

// The descriptors with which the writer process starts. The last two may be closed.
inline constexpr int kWriterTapeFd = 3;
inline constexpr int kWriterReadyFd = 4;  // It writes a byte here once it has attached the memory.
inline constexpr int kWriterNewsFd = 5;   // To `gltape record`.
inline constexpr int kWriterOldTapeFd = 6;  // Only held, for its lock.

}  // namespace gltape::capture
