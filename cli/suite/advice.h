// What a case's result tells the user to do next.
#pragma once

#include <string>
#include <vector>

#include "cli/suite/suite.h"
#include "proto/check.pb.h"

namespace gltape::cli {

// The words as a line for a shell.
std::string ShellLine(const std::vector<std::string>& words);

// As the suite gives it.
std::string CommandLine(const Case& item);

// A sentence, or nothing for a case that passed. `invocation` is the line that runs the suite.
std::string NextStep(const Case& item, const report::Check::Case& result,
                     const std::string& invocation);

// How far a case had come when its time was up, and which key would help. `frames` is how many its
// tape has.
std::string DescribeTimeOut(const Case& item, uint64_t frames, bool was_recording);

}  // namespace gltape::cli
