#include "capture/process/libraries.h"

#include <link.h>

#include <algorithm>

namespace gltape::capture {

std::string_view Library::Name() const {
  const std::string_view whole = path;
  return whole.substr(whole.rfind('/') + 1);
}

// Unlike dladdr, this does not search the library's symbols, which is slow.
Library LibraryAt(const void* address) {
  struct Search {
    uintptr_t address;
    Library found;
  } search = {reinterpret_cast<uintptr_t>(address), {}};
  const auto visit = [](dl_phdr_info* object, size_t /*size*/, void* data) {
    auto& [wanted, found] = *static_cast<Search*>(data);
    for (int i = 0; i < object->dlpi_phnum; ++i) {
      const ElfW(Phdr)& part = object->dlpi_phdr[i];
      if (part.p_type == PT_LOAD && wanted - object->dlpi_addr - part.p_vaddr < part.p_memsz) {
        found = {object->dlpi_name, object->dlpi_phdr, (part.p_flags & PF_X) != 0};
        return 1;
      }
    }
    return 0;
  };
  dl_iterate_phdr(visit, &search);
  return search.found;
}

Library OwnLibrary() { return LibraryAt(reinterpret_cast<const void*>(&OwnLibrary)); }

bool HasPrefix(std::string_view name, std::initializer_list<std::string_view> prefixes) {
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [name](std::string_view prefix) { return name.starts_with(prefix); });
}

bool IsGlLibrary(std::string_view name) {
  return HasPrefix(name, {"libGL.", "libOpenGL.", "libGLX.", "libEGL.", "libGLES", "libOSMesa"});
}

bool IsDriverLibrary(std::string_view name) {
  return IsGlLibrary(name) || name.ends_with("_dri.so") ||
         HasPrefix(name, {"libGLX_", "libEGL_", "libGLdispatch", "libglapi", "libgallium", "libgbm",
                          "libdrm", "libLLVM", "libnvidia", "libvulkan", "libgltape"});
}

}  // namespace gltape::capture
