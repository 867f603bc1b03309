#include "capture/process/imports.h"

#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <span>

#include "capture/process/libraries.h"

namespace gltape::capture {
namespace {

#if defined(__x86_64__)
constexpr uint32_t kJumpSlot = R_X86_64_JUMP_SLOT, kGlobalData = R_X86_64_GLOB_DAT;
#elif defined(__aarch64__)
constexpr uint32_t kJumpSlot = R_AARCH64_JUMP_SLOT, kGlobalData = R_AARCH64_GLOB_DAT;
#endif

using Choose = void* (*)(const Import&);

// One loaded program or library.
class ElfObject {
 public:
  explicit ElfObject(const dl_phdr_info& info)
      : base_(info.dlpi_addr), parts_(info.dlpi_phdr, info.dlpi_phnum) {}

  void Rewrite(Choose choose) const {
    const auto others = Relocations(DT_RELA, DT_RELASZ);
    // Those that name no symbol come first, and can run to megabytes.
    Rewrite(others.subspan(std::min<size_t>(Entry(DT_RELACOUNT), others.size())), choose);
    Rewrite(Relocations(DT_JMPREL, DT_PLTRELSZ), choose);
  }

 private:
  const Elf64_Phdr* Part(uint32_t type) const {
    const auto found = std::find_if(parts_.begin(), parts_.end(),
                                    [type](const Elf64_Phdr& part) { return part.p_type == type; });
    return found == parts_.end() ? nullptr : &*found;
  }

  uintptr_t Entry(int64_t tag) const {
    const Elf64_Phdr* const dynamic = Part(PT_DYNAMIC);
    if (dynamic == nullptr) return 0;
    const auto* entry = reinterpret_cast<const Elf64_Dyn*>(base_ + dynamic->p_vaddr);
    while (entry->d_tag != DT_NULL && entry->d_tag != tag) ++entry;
    return entry->d_tag == tag ? entry->d_un.d_val : 0;
  }

  // The loader has made the entry absolute, unless the section is read-only.
  template <typename T>
  const T* Table(int64_t tag) const {
    const uintptr_t address = Entry(tag);
    return reinterpret_cast<const T*>(address < base_ ? base_ + address : address);
  }

  std::span<const Elf64_Rela> Relocations(int64_t table, int64_t size) const {
    return {Table<Elf64_Rela>(table), Entry(size) / sizeof(Elf64_Rela)};
  }

  void Rewrite(std::span<const Elf64_Rela> relocations, Choose choose) const {
    const auto* const symbols = Table<Elf64_Sym>(DT_SYMTAB);
    const auto* const names = Table<char>(DT_STRTAB);
    for (const Elf64_Rela& relocation : relocations) {
      const uint32_t type = ELF64_R_TYPE(relocation.r_info);
      if (type != kJumpSlot && type != kGlobalData) continue;
      const Elf64_Sym& symbol = symbols[ELF64_R_SYM(relocation.r_info)];
      const uintptr_t slot = base_ + relocation.r_offset;
      const uintptr_t own = symbol.st_shndx == SHN_UNDEF ? 0 : base_ + symbol.st_value;
      const Import import = {names + symbol.st_name, ELF64_ST_TYPE(symbol.st_info) == STT_OBJECT,
                             *reinterpret_cast<void**>(slot), reinterpret_cast<void*>(own),
                             ELF64_ST_BIND(symbol.st_info) == STB_WEAK};
      if (void* const chosen = choose(import)) Store(slot, chosen == &unbound ? nullptr : chosen);
    }
  }

  void Store(uintptr_t slot, void* address) const {
    const uintptr_t page_size = getpagesize(), page = slot & -page_size;
    const Elf64_Phdr* const sealed = Part(PT_GNU_RELRO);
    // The loader seals whole pages only, rounding both ends down.
    const bool is_sealed = sealed != nullptr && page >= ((base_ + sealed->p_vaddr) & -page_size) &&
                           page < ((base_ + sealed->p_vaddr + sealed->p_memsz) & -page_size);
    void* const start = reinterpret_cast<void*>(page);
    if (is_sealed && mprotect(start, page_size, PROT_READ | PROT_WRITE) != 0) return;
    __atomic_store_n(reinterpret_cast<void**>(slot), address, __ATOMIC_RELAXED);
    if (is_sealed) mprotect(start, page_size, PROT_READ);
  }

  uintptr_t base_;
  std::span<const Elf64_Phdr> parts_;
};

template <typename Visit>
void ForEachObject(Visit visit) {
  const auto callback = [](dl_phdr_info* info, size_t /*size*/, void* data) {
    return (*static_cast<Visit*>(data))(*info) ? 0 : 1;
  };
  dl_iterate_phdr(callback, &visit);
}

}  // namespace

void ImportRewriter::Update() {
  uint64_t loads = 0;
  ForEachObject([&](const dl_phdr_info& info) { return loads = info.dlpi_adds, false; });
  if (loads == loads_done_) return;
  // A library is listed before it is relocated. This waits for any other thread's dlopen.
  dlclose(dlopen(nullptr, RTLD_LAZY));
  ForEachObject([&](const dl_phdr_info& info) {
    if (info.dlpi_adds != loads) return false;  // Yet another has begun: leave it for next time.
    if (wanted_(Library{info.dlpi_name}.Name())) ElfObject(info).Rewrite(choose_);
    loads_done_ = loads;
    return true;
  });
}

}  // namespace gltape::capture
