// How the program gets its memory.
#include <malloc.h>
#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace {

constexpr size_t kHugePage = size_t{2} << 20;

// Large blocks are chunks of the tape and textures. Huge pages spare them a fault every 4 KiB, and
// minified sampling its TLB misses.
void* AllocateLarge(size_t size) {
  void* memory = nullptr;
  if (posix_memalign(&memory, kHugePage, size) != 0) return nullptr;
  madvise(memory, size / kHugePage * kHugePage, MADV_HUGEPAGE);
  return memory;
}

// Tiles and chunks pass from thread to thread, so a heap for each would grow to the peak of all.
[[gnu::constructor]] void UseOneHeap() { mallopt(M_ARENA_MAX, 1); }

}  // namespace

void* operator new(size_t size) {
  void* const memory = size >= kHugePage ? AllocateLarge(size) : std::malloc(size > 0 ? size : 1);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { std::free(memory); }

// glibc trims an aligned block, which is then too small for the next request of its own size, so a
// heap of tiles keeps growing. These stay whole, and note their start in the word before the
// memory.
void* operator new(size_t size, std::align_val_t alignment) {
  const auto step = static_cast<size_t>(alignment);
  auto* const start = static_cast<std::byte*>(operator new(size + step));
  std::byte* const memory = start + step - reinterpret_cast<uintptr_t>(start) % step;
  reinterpret_cast<void**>(memory)[-1] = start;
  return memory;
}

void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  if (memory != nullptr) std::free(static_cast<void**>(memory)[-1]);
}
void operator delete(void* memory, size_t /*size*/, std::align_val_t alignment) noexcept {
  operator delete(memory, alignment);
}
