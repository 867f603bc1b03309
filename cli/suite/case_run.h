// One case, from recording it to its verdict.
#pragma once

#include <string>

#include "cli/suite/suite.h"
#include "proto/check.pb.h"

namespace gltape::cli {

// A file that appears in the scratch folder when the recording is over.
inline constexpr char kRecordedMark[] = "recorded";

// It changes the working folder and the environment, so give it a process of its own. It writes
// only to `scratch`, an absolute path that ends in a slash. The caller adds name, index and output.
report::Check::Case RunCase(const Suite& suite, const Case& item, const std::string& scratch,
                            bool update);

// Records a case again, whose first run left a new baseline in `first_scratch`. PASSED means that
// the baseline is worth keeping.
report::Check::Case RepeatCase(const Suite& suite, const Case& item, const std::string& scratch,
                               const std::string& first_scratch);

// What the file is, if that is something other than a tape, which --update must leave alone.
absl::Status CheckReplaceable(const std::string& baseline);

}  // namespace gltape::cli
