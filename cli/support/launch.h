// Starting a program with one of our libraries in it.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace gltape::cli {

// The full path of lib/NAME, in the installation or build folder that this gltape belongs to.
// An error if it is missing, or if the path has one of the characters that the loader splits at.
absl::StatusOr<std::string> LibraryFile(const std::string& name, const char* separators);

// Puts `entry` first in a variable that holds a list, like LD_PRELOAD.
void PrependToVariable(const char* variable, const std::string& entry);

// The file that running `program` would start. Empty if there is none.
std::string FindOnPath(const std::string& program);

// Replaces this process with the command, found on PATH. Returns only to say why it could not.
absl::Status Become(std::vector<std::string> command);

}  // namespace gltape::cli
