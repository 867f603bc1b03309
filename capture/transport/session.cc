#include "capture/transport/session.h"

#include <pthread.h>
#include <sys/mman.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "capture/process/process.h"
#include "capture/transport/spawn.h"
#include "capture/transport/stream.h"
#include "capture/transport/tape_file.h"

namespace gltape::capture {
namespace {

constexpr int kPatienceMilliseconds = 100;  // Between looks at whether the writer lives.
constexpr size_t kBacklogWorthWaking = 4 * kSegmentSize;

constinit std::atomic<Session*> current_session = nullptr;
constinit std::mutex creation_mutex;

// The child has no access to the parent's rings.
void ForgetSessionInChild() {
  current_session = nullptr;
  creation_mutex.unlock();
  ForgetRing();
}

void FinishAtExit(int /*status*/, void* /*unused*/) {
  if (Session* const session = current_session) session->FinishTape();
}

[[gnu::constructor]] void WatchForks() {
  pthread_atfork([] { creation_mutex.lock(); }, [] { creation_mutex.unlock(); },
                 ForgetSessionInChild);
}

// A handler registered this late runs after the destructors of all libraries, which may draw.
[[gnu::destructor]] void FinishLast() { on_exit(FinishAtExit, nullptr); }

Segment& Open(Segment& segment, uint64_t ticket, uint32_t thread, Segment::Kind kind) {
  segment.finished.store(segment.Begin(), std::memory_order_relaxed);
  segment.started.store(segment.Begin(), std::memory_order_relaxed);
  segment.limit = reinterpret_cast<std::byte*>(&segment) + kSegmentSize - kMaxFixedCallSize;
  segment.next.store(0, std::memory_order_relaxed);
  segment.ticket = ticket;
  segment.thread = thread;
  segment.kind = kind;
  return segment;
}

// The program's signals stay with its own threads.
void StartThread(void* (*function)(void*), void* argument) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_t thread{};
  if (pthread_create(&thread, nullptr, function, argument) == 0) pthread_detach(thread);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

size_t RoundUp(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

}  // namespace

Session& Session::Get() {
  if (Session* const session = current_session.load(std::memory_order_acquire)) return *session;
  const std::lock_guard lock(creation_mutex);
  if (current_session == nullptr) current_session = new Session;
  return *current_session;
}

Session::Session() {
  constexpr int kOwnerOnly = 0600;
  memory_id_ = shmget(IPC_PRIVATE, sizeof(SharedMemory), kOwnerOnly | SHM_NORESERVE);
  void* const memory = memory_id_ < 0 ? MAP_FAILED : shmat(memory_id_, nullptr, 0);
  const int error = errno;
  shmctl(memory_id_, IPC_RMID, nullptr);  // It then lasts as long as it is attached.
  if (memory == MAP_FAILED) {
    has_tape_ = true;
    Fail(std::string("cannot get shared memory: ") + std::strerror(error));
    return;
  }
  madvise(memory, sizeof(SharedMemory), MADV_DONTFORK);
  madvise(memory, sizeof(SharedMemory), MADV_DONTDUMP);
  memory_ = static_cast<SharedMemory*>(memory);
  memory_->address = reinterpret_cast<uintptr_t>(memory);
}

void Session::StartTape() {
  const std::lock_guard lock(mutex_);
  if (has_tape_) return;
  const auto& process = Lasting<Process>();
  if (!process.settings.mistake.empty()) Warn(process.settings.mistake);
  process.command_line.copy(memory_->command_line, sizeof memory_->command_line - 1);
  process.settings.level.name.copy(memory_->level, sizeof memory_->level - 1);
  memory_->refuses_newer_contexts = process.settings.level.refuses_newer_contexts;
  if (process.settings.until_idle) {
    memory_->idle_root = process.recorder.pid != 0 ? process.recorder.pid : process_;
  }
  StartWriter();
  has_tape_ = true;
  if (!process.settings.until_idle) return;
  StartThread([](void* self) -> void* { static_cast<Session*>(self)->EndProgramWhenIdle(); }, this);
}

void Session::StartWriter() {
  const auto& process = Lasting<Process>();
  const TapeFile file = CreateTapeFile();
  const int error = errno;
  path_ = file.path;
  file.path.copy(memory_->path, sizeof memory_->path - 1);
  file.draft_name.copy(memory_->draft_name, sizeof memory_->draft_name - 1);
  memory_->is_draft = file.is_draft;
  const int news = file.fd < 0 ? -1 : process.recorder.Announce(path_);
  if (file.fd < 0) {
    Fail("cannot create " + path_ + ": " + std::strerror(error));
  } else if (!SpawnWriter(process.library.c_str(), memory_id_, file.fd, news, file.old_fd)) {
    const std::string& created = file.is_draft ? file.draft_name : file.path;
    if (!FileIdentity(created).empty()) unlink(created.c_str());
    Fail("cannot start the writer process from " + process.library);
  }
  for (const int fd : {file.fd, news, file.old_fd}) {
    if (fd >= 0) close(fd);
  }
}

// The writer sees the calls and the processes, so it decides. Only the program can end with 0.
void Session::EndProgramWhenIdle() {
  constexpr int kPauseMicroseconds = 20'000;
  while (!memory_->is_idle && BothAttached(memory_id_)) {
    usleep(kPauseMicroseconds);
    if (swaps + flushes != 0) memory_->has_frame = true;
  }
  while (!memory_->is_idle && memory_->program_ends) pause();  // It is on its own way out.
  if (memory_->is_spinning) Warn("the program is still busy, but has long stopped drawing");
  EndProgram();
}

// Without the program's exit handlers: they would run in the middle of its work, and may draw.
void Session::EndProgram() {
  constexpr int kUnwrittenStatus = 2;
  if (memory_ != nullptr && getpid() == process_) memory_->is_stopped = true;
  FinishTape();
  fcloseall();  // Unlike fflush, it does not wait for a thread that is reading standard input.
  _exit(has_failed_ ? kUnwrittenStatus : 0);
}

void Session::FinishTape() {
  // A child that was cloned without fork() has not forgotten us, and has no memory.
  if (!has_tape() || memory_ == nullptr || getpid() != process_) return;
  memory_->program_ends = true;
  memory_->writer.Ring();
  const auto complete = [this] { return memory_->tape_complete.load(); };
  while (!complete() && BothAttached(memory_id_)) {
    memory_->program.Wait(kPatienceMilliseconds, complete);
  }
  WriterIsWell();
}

Ring* Session::AcquireRing() {
  const std::lock_guard lock(mutex_);
  if (memory_ == nullptr) return nullptr;
  if (!free_rings_.empty()) {
    Ring* const ring = free_rings_.back();
    free_rings_.pop_back();
    return ring;
  }
  const uint32_t index = memory_->rings_in_use;
  if (index == kRingCount) {
    Fail("more than " + std::to_string(kRingCount) + " threads use OpenGL");
    memory_->write_error = EOVERFLOW;
    memory_->program_ends = true;
    return nullptr;
  }
  Open(memory_->At(index, 0), 0, 0, Segment::Kind::kCalls);
  memory_->rings_in_use = index + 1;
  return new Ring{index, 0, {}};
}

void Session::ReleaseRing(Ring* ring) {
  const std::lock_guard lock(mutex_);
  free_rings_.push_back(ring);
}

Segment& Session::NextSegment(Ring& ring, uint64_t ticket, uint32_t thread, Segment::Kind kind) {
  Segment& last = memory_->At(ring.index, ring.position);
  const size_t used = last.finished.load() - reinterpret_cast<std::byte*>(&last);
  uint64_t next = ring.position + RoundUp(used, alignof(Segment));
  if (next % kRingSize + kSegmentSize > kRingSize) next = RoundUp(next, kRingSize);
  if (!discarding_) WaitForRoom(ring, next + kSegmentSize);
  if (discarding_) {
    // The writer may still be reading, so its chain of segments must not change.
    ring.waste.resize(kSegmentSize);
    return Open(*reinterpret_cast<Segment*>(ring.waste.data()), ticket, thread, kind);
  }
  Segment& segment = Open(memory_->At(ring.index, next), ticket, thread, kind);
  last.next.store(ring.position = next, std::memory_order_release);
  return segment;
}

void Session::WaitForRoom(const Ring& ring, uint64_t end) {
  const auto backlog = [&] { return end - memory_->consumed[ring.index]; };
  const auto has_room = [&] { return backlog() <= kRingSize; };
  if (backlog() > kBacklogWorthWaking) memory_->writer.Ring();
  if (memory_->write_error != 0) WriterIsWell();
  while (!has_room()) {
    StartTape();
    if (!WriterIsWell()) return;
    memory_->writer.Ring();
    memory_->program.Wait(kPatienceMilliseconds, has_room);
  }
}

bool Session::WriterIsWell() {
  // Asked first, since the writer leaves right after it completes the tape.
  const bool attached = BothAttached(memory_id_);
  if (const int error = memory_->write_error) {
    Fail("cannot write " + path_ + ": " + std::strerror(error));
  } else if (memory_->tape_complete) {
    discarding_ = true;
  } else if (!attached) {
    Fail("the process that writes " + path_ + " has died");
  }
  return !discarding_;
}

void Session::Fail(const std::string& message) {
  if (discarding_.exchange(true)) return;
  has_failed_ = true;
  const bool keeps_old_tape = memory_ != nullptr && memory_->is_draft;
  Warn(message + (keeps_old_tape ? "; the old tape is kept, and" : ";") +
       " the program runs on unrecorded");
  const int news = Lasting<Process>().recorder.Announce(path_);
  TellTapeEnd(news, TapeEnd::kFailedAloud);
  if (news >= 0) close(news);
}

}  // namespace gltape::capture
