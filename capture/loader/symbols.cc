#include "capture/loader/symbols.h"

#include <dlfcn.h>

#include <map>
#include <mutex>
#include <string>

#include "capture/process/imports.h"
#include "capture/process/libraries.h"
#include "capture/process/process.h"
#include "capture/transport/stream.h"

namespace gltape::capture {
namespace {

// The driver's answers to the program's own look-ups.
struct Offers {
  struct Offer {
    void* function = nullptr;
    bool from_osmesa = false;
  };

  void Add(const char* name, Offer offer) {
    const std::lock_guard lock(mutex);
    by_name[name] = offer;
  }

  Offer Find(const char* name) {
    const std::lock_guard lock(mutex);
    const auto found = by_name.find(name);
    return found == by_name.end() ? Offer() : found->second;
  }

  std::mutex mutex;
  std::map<std::string, Offer> by_name;
};

// Programs close libGL and open it again, which must not move what we have found.
void KeepLoaded(const void* function) {
  dlopen(LibraryAt(function).path, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

// Null if the next of that name is a variable.
void* FindNext(const char* name) {
  void* const next = RealDlsym(RTLD_NEXT, name);
  return LibraryAt(next).is_code ? next : nullptr;
}

// For a library that a plug-in opened with RTLD_LOCAL, out of RTLD_NEXT's sight.
void* FindInLocalLibraries(const char* name) {
  for (const char* library : {"libGL.so.1", "libOpenGL.so.0", "libGLX.so.0", "libEGL.so.1",
                              "libOSMesa.so.8", "libOSMesa.so.6", "libGLESv2.so.2"}) {
    void* const handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    if (handle == nullptr) continue;
    void* const function = RealDlsym(handle, name);
    dlclose(handle);
    if (function != nullptr) return function;
  }
  return nullptr;
}

void* AskWindowSystems(const char* name) {
  for (const char* asker : {"glXGetProcAddressARB", "eglGetProcAddress", "OSMesaGetProcAddress"}) {
    auto* const ask = reinterpret_cast<void* (*)(const char*)>(FindExported(asker));
    if (void* const function = ask == nullptr ? nullptr : ask(name)) return function;
  }
  return nullptr;
}

void* FindInDriver(const char* name) {
  // OSMesa's contexts are unknown to a libGL that happens to be loaded too.
  const Offers::Offer offer = Lasting<Offers>().Find(name);
  if (offer.from_osmesa) return offer.function;
  if (void* const next = FindNext(name)) return next;
  if (offer.function != nullptr) return offer.function;
  if (void* const local = FindInLocalLibraries(name)) return local;
  return AskWindowSystems(name);
}

uintptr_t DoNothing() { return 0; }

// A library preloaded after ours that wraps `name` is asking for the driver's.
bool WrapsAfterUs(const Library& library, const char* name) {
  const void* const next = FindNext(name);
  return next != nullptr && LibraryAt(next) == library;
}

// A program may test a weak reference to learn whether the driver has a function, so our wrapper
// alone must not fill one. No other thread runs yet, which lets us call the loader in the midst.
[[gnu::constructor]] void EmptyWeakReferences() {
  const auto choose = [](const Import& import) -> void* {
    const bool is_only_ours = import.is_weak && import.own_definition == nullptr &&
                              LibraryAt(import.bound_to) == OwnLibrary() &&
                              FindNext(import.name.data()) == nullptr;
    return is_only_ours ? &unbound : nullptr;
  };
  ImportRewriter([](std::string_view library) { return !IsDriverLibrary(library); }, choose)
      .Update();
  dlerror();
}

}  // namespace

void* FindExported(const char* name) {
  void* function = FindNext(name);
  if (function == nullptr) function = FindInLocalLibraries(name);
  dlerror();
  return function;
}

void* FindWrapper(const char* name) {
  static void* const self = dlopen(OwnLibrary().path, RTLD_LAZY | RTLD_NOLOAD);
  void* const function = RealDlsym(self, name);
  dlerror();
  return function != nullptr && LibraryAt(function) == OwnLibrary() ? function : nullptr;
}

void* Substitute(const char* name, void* function, const void* caller, bool from_osmesa) {
  if (function == nullptr || IsInsideCall()) return function;
  RestoreVariables();
  void* const wrapper = FindWrapper(name);
  const Library asking = LibraryAt(caller);
  const bool wanted = wrapper != nullptr && wrapper != function &&
                      !IsDriverLibrary(asking.Name()) && !WrapsAfterUs(asking, name);
  if (wanted) {
    KeepLoaded(function);
    Lasting<Offers>().Add(name, {function, from_osmesa});
  }
  dlerror();
  return wanted ? wrapper : function;
}

void RestoreVariables() {
  static constinit ImportRewriter rewriter(
      [](std::string_view library) { return !IsDriverLibrary(library); },
      [](const Import& import) {
        const bool taken = import.is_variable && import.name.starts_with("gl") &&
                           LibraryAt(import.bound_to) == OwnLibrary();
        return taken ? import.own_definition : nullptr;
      });
  rewriter.Update();
}

void* Resolve(const char* name, std::atomic<void*>& slot) {
  void* function = FindInDriver(name);
  if (function == nullptr) {
    Warn(std::string("the program called ") + name + ", which no loaded library has");
    function = reinterpret_cast<void*>(&DoNothing);
  }
  KeepLoaded(function);
  dlerror();
  slot = function;
  return function;
}

}  // namespace gltape::capture
