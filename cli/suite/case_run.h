// One case, from recording it to its verdict.
#pragma once

#include <string>

#include "cli/suite/suite.h"
#include "proto/check.pb.h"

namespace gltape::cli {

// It changes the working folder and the environment, so give it a process of its own. It writes
// only to `scratch`, an absolute path that ends in a slash. The caller adds name, index and output.
report::Check::Case RunCase(const Suite& suite, const Case& item, const std::string& scratch,
                            bool update);

}  // namespace gltape::cli
