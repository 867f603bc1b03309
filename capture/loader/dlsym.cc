// dlsym, for programs that open their OpenGL at run time.
//
// Sanitizers and allocators call it before any library is initialised, so a name that is not
// OpenGL's goes straight on, with no call into the C library.
#include <dlfcn.h>

#include "capture/deterministic/deterministic.h"
#include "capture/loader/symbols.h"
#include "capture/process/libraries.h"

namespace gltape::capture {
namespace {

using Dlsym = void* (*)(void*, const char*) noexcept;  // Or no call to it could be a tail call.

[[gnu::noinline]] Dlsym NextDlsym() {
  static constinit std::atomic<void*> next = nullptr;
  // The versions of glibc 2.34 and later, and the first ones of x86-64 and arm64.
  for (const char* version : {"GLIBC_2.34", "GLIBC_2.2.5", "GLIBC_2.17"}) {
    if (next == nullptr) next = dlvsym(RTLD_NEXT, "dlsym", version);
  }
  return reinterpret_cast<Dlsym>(next.load());
}

bool Begins(const char* name, const char* prefix) {
  for (; *prefix != '\0'; ++name, ++prefix) {
    if (*name != *prefix) return false;
  }
  return *name >= 'A' && *name <= 'Z';
}

bool IsGlName(const char* name) {
  return Begins(name, "gl") || Begins(name, "egl") || Begins(name, "OSMesa");
}

// Programs probe for an API in this way, so our wrapper alone must not count as one.
[[gnu::noinline]] bool ExistsOnlyAsWrapper(const char* name) {
  const void* const wrapper = FindWrapper(name);
  return wrapper != nullptr && RealDlsym(RTLD_DEFAULT, name) == wrapper &&
         FindExported(name) == nullptr;
}

[[gnu::noinline]] void* FindInHandle(void* handle, const char* name, const void* caller) {
  void* const found = RealDlsym(handle, name);
  const std::string_view library = LibraryAt(found).Name();
  if (!IsGlLibrary(library)) return found;
  return Substitute(name, found, caller, library.starts_with("libOSMesa"));
}

}  // namespace

[[gnu::noinline]] void* RealDlsym(void* handle, const char* name) {
  void* const found = NextDlsym()(handle, name);
  asm volatile("");  // No tail call: RTLD_NEXT is to mean what follows this library.
  return found;
}

GLTAPE_EXPORT void* dlsym(void* handle, const char* name) noexcept {
  const bool is_library = handle != RTLD_NEXT && handle != RTLD_DEFAULT;
  if (is_library) {
    // We do not wrap dlopen, which would break the caller's RUNPATH. This comes right after it.
    RestoreVariables();
    deterministic::PinNewLibraries();
  }
  if (IsGlName(name)) {
    if (is_library) return FindInHandle(handle, name, __builtin_return_address(0));
    if (ExistsOnlyAsWrapper(name)) return RealDlsym(RTLD_NEXT, name);  // Fails, and sets dlerror.
  }
  // A tail call: glibc finds the meaning of RTLD_NEXT and RTLD_DEFAULT from the return address.
  return NextDlsym()(handle, name);
}

}  // namespace gltape::capture
