#include "capture/deterministic/deterministic.h"

#include <atomic>

#include "capture/deterministic/clock.h"
#include "capture/deterministic/process_id.h"
#include "capture/deterministic/seeds.h"
#include "capture/process/imports.h"
#include "capture/process/libraries.h"

namespace gltape::capture::deterministic {
namespace {

constinit std::atomic<const std::vector<Replacement>*> replacements = nullptr;

// Not the driver; not what talks to servers, which have real clocks and know our real process id;
// and not cryptography, which must never get predictable bytes.
bool IsPinned(std::string_view library) {
  return !IsDriverLibrary(library) &&
         !HasPrefix(library, {"ld-",        "linux-vdso", "libc.",      "libasan",   "libtsan",
                              "libX11",     "libxcb",     "libXdmcp",   "libICE",    "libSM",
                              "libwayland", "libdbus",    "libsystemd", "libpulse",  "libpipewire",
                              "libasound",  "libjack",    "libcrypto",  "libssl",    "libgnutls",
                              "libgcrypt",  "libnss",     "libfreebl",  "libsodium", "libkrb5"});
}

void* ChooseReplacement(const Import& import) {
  if (import.own_definition != nullptr) return nullptr;
  for (const Replacement& replacement : *replacements) {
    if (replacement.name == import.name) return replacement.function;
  }
  return nullptr;
}

}  // namespace

void Start() {
  auto* const all = new std::vector(ClockReplacements());
  for (const Replacement& replacement : SeedReplacements()) all->push_back(replacement);
  for (const Replacement& replacement : ProcessIdReplacements()) all->push_back(replacement);
  replacements = all;
  PinNewLibraries();
}

void PinNewLibraries() {
  static constinit ImportRewriter rewriter(IsPinned, ChooseReplacement);
  if (replacements != nullptr) rewriter.Update();
}

void EndFrame() {
  if (replacements == nullptr) return;
  StepClock();
  PinNewLibraries();
}

}  // namespace gltape::capture::deterministic
