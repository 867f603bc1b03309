// One case, from recording it to its verdict.
#pragma once

#include <string>

#include "cli/suite/suite.h"
#include "proto/check.pb.h"

namespace gltape::cli {

// What RunCase may leave in its scratch folder. Messages call the tape by this name.
inline constexpr char kNewTape[] = "recording";
inline constexpr char kNewBaseline[] = "accepted";  // If the verdict is UPDATED.

// It changes the working folder and the environment, so give it a process of its own. It writes
// only to `scratch`, an absolute path that ends in a slash. The caller adds name, index and output.
report::Check::Case RunCase(const Suite& suite, const Case& item, const std::string& scratch,
                            bool update);

// Whether the case names its last frame, after which its command is ended.
bool HasLastFrame(const Case& item);

}  // namespace gltape::cli
