// The commands, in the order of --help. Each has a file of its name that defines its function.
#pragma once

#include <memory>
#include <vector>

#include "cli/command.h"

namespace gltape::cli {

struct CommandEntry {
  const char* name;
  const char* summary;
  std::unique_ptr<Command> (*make)();
};

inline std::vector<CommandEntry> Commands() { return {}; }

}  // namespace gltape::cli
