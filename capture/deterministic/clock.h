// The program's clocks. They advance by a fixed step a frame.
//
// So that sleeps, time-outs and busy waits still end, a thread's time also moves when it has waited
// and when it keeps asking. That is private to the thread, so the timing of others cannot reach the
// one that draws; and it shows in the next frame's time only if it filled a whole step.
#pragma once

#include <vector>

#include "capture/deterministic/replacement.h"

namespace gltape::capture::deterministic {

std::vector<Replacement> ClockReplacements();
void StepClock();

}  // namespace gltape::capture::deterministic
