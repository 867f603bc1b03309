#include "capture/deterministic/seeds.h"

#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdio>

#include "capture/deterministic/process_id.h"

namespace gltape::capture::deterministic {
namespace {

// Steele, Lea and Flood's SplitMix64. Each thread has a sequence, so that none disturbs another's.
uint64_t NextRandom() {
  static constinit std::atomic<uint64_t> threads = 0;
  [[gnu::tls_model("initial-exec")]] static constinit thread_local uint64_t state = 0;
  if (state == 0) state = gettid() == getpid() ? 1 : ++threads << 32;
  uint64_t mixed = (state += 0x9e3779b97f4a7c15) + ShownPid();
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
  return mixed ^ mixed >> 31;
}

void FillRandom(void* buffer, size_t size) {
  std::generate_n(static_cast<uint8_t*>(buffer), size, NextRandom);
}

ssize_t Getrandom(void* buffer, size_t size, unsigned /*flags*/) {
  FillRandom(buffer, size);
  return static_cast<ssize_t>(size);
}

int Getentropy(void* buffer, size_t size) {
  FillRandom(buffer, size);
  return 0;
}

uint32_t Random32() { return NextRandom(); }
uint32_t RandomBelow(uint32_t bound) { return bound == 0 ? 0 : NextRandom() % bound; }

// /dev/random and /dev/urandom, however they were opened.
bool IsRandomDevice(int fd) {
  struct stat file {};
  return fd >= 0 && fstat(fd, &file) == 0 && S_ISCHR(file.st_mode) &&
         (file.st_rdev == makedev(1, 8) || file.st_rdev == makedev(1, 9));
}

ssize_t ReadFile(int fd, void* buffer, size_t size) {
  return IsRandomDevice(fd) ? Getrandom(buffer, size, 0) : read(fd, buffer, size);
}

// The C library's streams do not read through a table of imports, so they get another source.
FILE* OpenStream(const char* path, const char* mode) {
  FILE* const stream = std::fopen(RealPath(path).get(), mode);
  if (stream == nullptr || !IsRandomDevice(fileno(stream))) return stream;
  const auto fill = [](void* /*cookie*/, char* buffer, size_t size) {
    return Getrandom(buffer, size, 0);
  };
  const auto close = [](void* real) { return std::fclose(static_cast<FILE*>(real)); };
  FILE* const pinned = fopencookie(stream, mode, {fill, nullptr, nullptr, close});
  if (pinned != nullptr) pinned->_fileno = fileno(stream);  // std::ifstream reads the descriptor.
  return pinned;
}

}  // namespace

std::vector<Replacement> SeedReplacements() {
  return {{"getrandom", Getrandom},
          {"getentropy", Getentropy},
          {"arc4random", Random32},
          {"arc4random_buf", FillRandom},
          {"arc4random_uniform", RandomBelow},
          {"read", ReadFile},
          {"__read_chk", ReadFile},
          {"fopen", OpenStream},
          {"fopen64", OpenStream},
          // std::random_device::_M_getval(), which would use the processor's own source.
          {"_ZNSt13random_device9_M_getvalEv", Random32}};
}

}  // namespace gltape::capture::deterministic
