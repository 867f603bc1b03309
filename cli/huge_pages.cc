// The program's operator new, which asks for huge pages under large blocks. Those are chunks of the
// tape and textures: it spares them a fault every 4 KiB, and minified sampling its TLB misses.
#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace {

constexpr size_t kHugePage = size_t{2} << 20;

void* AllocateLarge(size_t size) {
  void* memory = nullptr;
  if (posix_memalign(&memory, kHugePage, size) != 0) return nullptr;
  madvise(memory, size / kHugePage * kHugePage, MADV_HUGEPAGE);
  return memory;
}

}  // namespace

void* operator new(size_t size) {
  void* const memory = size >= kHugePage ? AllocateLarge(size) : std::malloc(size > 0 ? size : 1);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { std::free(memory); }
