// Whether two recordings of a case agree. One that does not repeat would fail at random.
#pragma once

#include <string>

#include "cli/suite/suite.h"
#include "proto/check.pb.h"

namespace gltape::cli {

// Works in the current folder, where kNewTape is the second recording and kOldTape the baseline
// made from `first_tape`. The verdict is PASSED, with a warning if only calls differ, or BROKEN.
report::Check::Case JudgeRepetition(const Case& item, const std::string& first_tape);

}  // namespace gltape::cli
