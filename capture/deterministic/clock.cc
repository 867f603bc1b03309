#include "capture/deterministic/clock.h"

#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/time.h>
#include <sys/times.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdint>
#include <ctime>

#include "capture/deterministic/process_id.h"
#include "capture/process/process.h"
#include "capture/transport/stream.h"

namespace gltape::capture::deterministic {
namespace {

using Nanoseconds = int64_t;
constexpr Nanoseconds kMicrosecond = 1000, kMillisecond = 1000 * kMicrosecond;
constexpr Nanoseconds kSecond = 1000 * kMillisecond;

constexpr Nanoseconds kFrameStep = 33'333 * kMicrosecond;
constexpr Nanoseconds kCalendarStart = 1'700'000'000 * kSecond;  // 14 November 2023.
constexpr Nanoseconds kUptimeStart = 1000 * kSecond;
constexpr Nanoseconds kLongestWait = 1'000'000'000 * kSecond;

// How often a frame asks may depend on when events arrive, so the first askings are free.
constexpr int kFreeReadings = 500;
constexpr Nanoseconds kReadingStep = 20 * kMicrosecond;

struct ThreadTime {
  Nanoseconds now = 0;
  int readings = 0;
  Nanoseconds watched = 0;  // What readings have taken since the last frame or wait.
};

constinit std::atomic<Nanoseconds> frame_start = 0;
[[gnu::tls_model("initial-exec")]] constinit thread_local ThreadTime thread_time;

Nanoseconds& Elapsed() {
  if (thread_time.now < frame_start) thread_time = {frame_start, 0};
  return thread_time.now;
}

Nanoseconds StartOf(clockid_t clock) {
  if (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI) {
    return kCalendarStart;
  }
  return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID ? 0 : kUptimeStart;
}

// A loop that watches the clock may do real work in each turn, such as fading a splash screen. At
// the least step, a second of that could take minutes. So after a frame's worth, the step grows.
Nanoseconds ReadingStep() {
  constexpr Nanoseconds kLongestStep = kMillisecond;
  constexpr int kGrowthDivisor = 64;
  const Nanoseconds beyond_frame = thread_time.watched - kFrameStep;
  if (beyond_frame <= 0 || Settings().as_format_1) return kReadingStep;
  return std::min(kReadingStep + beyond_frame / kGrowthDivisor, kLongestStep);
}

Nanoseconds Read(clockid_t clock) {
  Nanoseconds& elapsed = Elapsed();
  if (thread_time.readings < kFreeReadings) {
    ++thread_time.readings;
  } else {
    const Nanoseconds step = ReadingStep();
    elapsed += step;
    thread_time.watched += step;
  }
  return StartOf(clock) + elapsed;
}

Nanoseconds FromTimespec(const timespec& time) {
  constexpr time_t kFurthest = INT64_MAX / kSecond - 1;
  return std::clamp(time.tv_sec, -kFurthest, kFurthest) * kSecond + time.tv_nsec % kSecond;
}

timespec ToTimespec(Nanoseconds time) { return {time / kSecond, time % kSecond}; }

// Runs `wait`, and lets `length` pass if its result is `timed_out`.
template <typename Wait>
int Waiting(Nanoseconds length, int timed_out, Wait wait) {
  const Nanoseconds start = Elapsed();
  if (length != 0) thread_time.watched = 0;
  const int result = wait();
  if (result == timed_out && length > 0) {
    Elapsed() = std::max(Elapsed(), start + std::min(length, kLongestWait));
  }
  return result;
}

// The same for a deadline on our clock, which `wait` gets on the real one.
template <typename Wait>
int WaitingUntil(clockid_t clock, const timespec& deadline, int timed_out, Wait wait) {
  const Nanoseconds now = StartOf(clock) + Elapsed();
  const Nanoseconds length = std::min(std::max(FromTimespec(deadline), now) - now, kLongestWait);
  timespec real{};
  clock_gettime(clock, &real);
  real = ToTimespec(FromTimespec(real) + length);
  return Waiting(length, timed_out, [&] { return wait(&real); });
}

int ClockGettime(clockid_t clock, timespec* time) {
  // The C++ library asks on the driver's behalf too.
  if (IsInsideCall()) return clock_gettime(clock, time);
  *time = ToTimespec(Read(clock));
  return 0;
}

int Gettimeofday(timeval* time, void* zone) {
  timeval real{};
  const int result = gettimeofday(&real, zone);
  const timespec now = ToTimespec(Read(CLOCK_REALTIME));
  if (time != nullptr) *time = {now.tv_sec, now.tv_nsec / kMicrosecond};
  return result;
}

int TimespecGet(timespec* time, int base) {
  return base == TIME_UTC && ClockGettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

time_t Time(time_t* out) {
  const time_t now = Read(CLOCK_REALTIME) / kSecond;
  if (out != nullptr) *out = now;
  return now;
}

clock_t Clock() { return Read(CLOCK_PROCESS_CPUTIME_ID) / (kSecond / CLOCKS_PER_SEC); }

clock_t Times(tms* times) {
  const Nanoseconds tick = kSecond / sysconf(_SC_CLK_TCK), used = Read(CLOCK_PROCESS_CPUTIME_ID);
  if (times != nullptr) *times = {used / tick, 0, 0, 0};
  return (kUptimeStart + used) / tick;
}

int Sleep(unsigned seconds) {
  return Waiting(seconds * kSecond, 0, [=] { return static_cast<int>(sleep(seconds)); });
}

int Usleep(useconds_t length) {
  return Waiting(length * kMicrosecond, 0, [=] { return usleep(length); });
}

int Nanosleep(const timespec* length, timespec* left) {
  return Waiting(FromTimespec(*length), 0, [=] { return nanosleep(length, left); });
}

int ClockNanosleep(clockid_t clock, int flags, const timespec* time, timespec* left) {
  const auto wait = [=](const timespec* real) { return clock_nanosleep(clock, flags, real, left); };
  if ((flags & TIMER_ABSTIME) != 0) return WaitingUntil(clock, *time, 0, wait);
  return Waiting(FromTimespec(*time), 0, [=] { return wait(time); });
}

int Select(int count, fd_set* read, fd_set* write, fd_set* except, timeval* limit) {
  const Nanoseconds length =
      limit == nullptr ? 0 : FromTimespec({limit->tv_sec, 0}) + limit->tv_usec * kMicrosecond;
  return Waiting(length, 0, [=] { return select(count, read, write, except, limit); });
}

int Pselect(int count, fd_set* read, fd_set* write, fd_set* except, const timespec* limit,
            const sigset_t* mask) {
  return Waiting(limit == nullptr ? 0 : FromTimespec(*limit), 0,
                 [=] { return pselect(count, read, write, except, limit, mask); });
}

int Poll(pollfd* fds, nfds_t count, int limit) {
  return Waiting(limit * kMillisecond, 0, [=] { return poll(fds, count, limit); });
}

int Ppoll(pollfd* fds, nfds_t count, const timespec* limit, const sigset_t* mask) {
  return Waiting(limit == nullptr ? 0 : FromTimespec(*limit), 0,
                 [=] { return ppoll(fds, count, limit, mask); });
}

int EpollWait(int fd, epoll_event* events, int count, int limit) {
  return Waiting(limit * kMillisecond, 0, [=] { return epoll_wait(fd, events, count, limit); });
}

int CondClockwait(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                  const timespec* deadline) {
  return WaitingUntil(clock, *deadline, ETIMEDOUT, [=](const timespec* real) {
    return pthread_cond_clockwait(condition, mutex, clock, real);
  });
}

// A condition does not tell its clock, but our two are decades apart.
int CondTimedwait(pthread_cond_t* condition, pthread_mutex_t* mutex, const timespec* deadline) {
  const bool calendar = FromTimespec(*deadline) > kCalendarStart / 2;
  return CondClockwait(condition, mutex, calendar ? CLOCK_REALTIME : CLOCK_MONOTONIC, deadline);
}

int MutexClocklock(pthread_mutex_t* mutex, clockid_t clock, const timespec* deadline) {
  return WaitingUntil(clock, *deadline, ETIMEDOUT, [=](const timespec* real) {
    return pthread_mutex_clocklock(mutex, clock, real);
  });
}

int MutexTimedlock(pthread_mutex_t* mutex, const timespec* deadline) {
  return MutexClocklock(mutex, CLOCK_REALTIME, deadline);
}

int SemClockwait(sem_t* semaphore, clockid_t clock, const timespec* deadline) {
  const int error = WaitingUntil(clock, *deadline, ETIMEDOUT, [=](const timespec* real) {
    return sem_clockwait(semaphore, clock, real) == 0 ? 0 : errno;
  });
  return error == 0 ? 0 : -1;
}

int SemTimedwait(sem_t* semaphore, const timespec* deadline) {
  return SemClockwait(semaphore, CLOCK_REALTIME, deadline);
}

// How the C++ library's futures, and Qt's conditions, wait for a deadline.
long Syscall(long number, long a, long b, long c, long d, long e, long f) {
  if (number != SYS_futex || (b & FUTEX_CMD_MASK) != FUTEX_WAIT_BITSET || d == 0) {
    return SyscallWithShownPid(number, {a, b, c, d, e, f});
  }
  long result = 0;
  const clockid_t clock = (b & FUTEX_CLOCK_REALTIME) != 0 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
  WaitingUntil(clock, *reinterpret_cast<const timespec*>(d), ETIMEDOUT, [&](const timespec* real) {
    result = syscall(number, a, b, c, real, e, f);
    return result == 0 ? 0 : errno;
  });
  return result;
}

}  // namespace

std::vector<Replacement> ClockReplacements() {
  return {{"clock_gettime", ClockGettime},
          {"gettimeofday", Gettimeofday},
          {"timespec_get", TimespecGet},
          {"time", Time},
          {"clock", Clock},
          {"times", Times},
          {"sleep", Sleep},
          {"usleep", Usleep},
          {"nanosleep", Nanosleep},
          {"clock_nanosleep", ClockNanosleep},
          {"select", Select},
          {"pselect", Pselect},
          {"poll", Poll},
          {"__poll_chk", Poll},
          {"ppoll", Ppoll},
          {"__ppoll_chk", Ppoll},
          {"epoll_wait", EpollWait},
          {"pthread_cond_clockwait", CondClockwait},
          {"pthread_cond_timedwait", CondTimedwait},
          {"pthread_mutex_clocklock", MutexClocklock},
          {"pthread_mutex_timedlock", MutexTimedlock},
          {"sem_clockwait", SemClockwait},
          {"sem_timedwait", SemTimedwait},
          {"syscall", Syscall}};
}

void StepClock() {
  const Nanoseconds steps = (Elapsed() - frame_start + kFrameStep - 1) / kFrameStep;
  frame_start += std::max<Nanoseconds>(steps, 1) * kFrameStep;
  thread_time = {frame_start, 0};
}

}  // namespace gltape::capture::deterministic
