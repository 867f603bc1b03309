// Programs for --deterministic.
#include <fcntl.h>
#include <poll.h>
#include <sys/random.h>
#include <sys/time.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <csignal>
#include <fstream>
#include <random>
#include <thread>

#include "tests/hazards/programs/stage.h"

namespace hazards {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

HAZARD(PrintsSeeds) {
  timeval now{};
  gettimeofday(&now, nullptr);
  unsigned words[5] = {};
  if (getrandom(&words[0], 4, 0) != 4 || getentropy(&words[1], 4) != 0 ||
      read(open("/dev/urandom", O_RDONLY), &words[2], 4) != 4 ||
      fread(&words[3], 4, 1, fopen("/dev/urandom", "rb")) != 1 ||
      !std::ifstream("/dev/urandom").read(reinterpret_cast<char*>(&words[4]), 4)) {
    abort();
  }
  printf("%ld %ld %ld %d %u", time(nullptr), now.tv_usec, clock(), getpid(),
         std::random_device()());
  for (const unsigned word : words) printf(" %u", word);
  printf("\nsignals itself: %d\n", kill(getpid(), 0));
}

HAZARD(PrintsFrameTimes) {
  const Stage stage;
  for (int frame = 0; frame < kFrames; ++frame) {
    const Clock::time_point start = Clock::now();
    usleep(3000 * frame);
    stage.PresentScenes(1);
    printf("%ld\n", (Clock::now() - start) / 1us);
  }
}

HAZARD(WaitsInEveryWay) {
  const auto until = [](auto wait) {
    for (const Clock::time_point end = Clock::now() + 30ms; Clock::now() < end;) wait(end);
  };
  until([](auto) {});
  until([](auto) { usleep(10'000); });
  until([](auto) { poll(nullptr, 0, 10); });
  until([](auto end) { std::this_thread::sleep_until(end); });
  std::mutex mutex;
  std::condition_variable changed;
  std::unique_lock lock(mutex);
  changed.wait_for(lock, 30ms, [] { return false; });
  changed.wait_until(lock, std::chrono::system_clock::now() + 30ms, [] { return false; });
  // Nor may a time-out come early.
  bool ready = false;
  std::thread worker([&] {
    usleep(100'000);
    const std::lock_guard working(mutex);
    ready = true;
    changed.notify_one();
  });
  const auto deadline = std::chrono::system_clock::now() + 60s;
  while (!ready && changed.wait_until(lock, deadline) == std::cv_status::no_timeout) {
  }
  printf("ready %d\n", ready);
  lock.unlock();
  worker.join();
}

}  // namespace
}  // namespace hazards
