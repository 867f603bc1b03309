// record --deterministic: gives the program clocks, a process id and random bytes that are the same
// in every run. The driver keeps the real ones.
#pragma once

namespace gltape::capture::deterministic {

void Start();

// These do nothing before Start.
void PinNewLibraries();
void EndFrame();

}  // namespace gltape::capture::deterministic
