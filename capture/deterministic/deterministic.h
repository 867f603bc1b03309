// record --deterministic: gives the program clocks, a process id and random bytes that are the same
// in every run. The driver keeps the real ones.
//
// It rewrites each library's table of imports, rather than export the C library's names: so a plain
// recording leaves those alone, and the driver need not be told apart at each call.
#pragma once

namespace gltape::capture::deterministic {

void Start();

// These do nothing before Start.
void PinNewLibraries();
void EndFrame();

}  // namespace gltape::capture::deterministic
