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

std::unique_ptr<Command> MakeRecord();
std::unique_ptr<Command> MakeRun();

inline std::vector<CommandEntry> Commands() {
  return {
      {"record", "Record a program's OpenGL calls to a tape", MakeRecord},
      {"run", "Run a program live on the reference renderer", MakeRun},
  };
}

}  // namespace gltape::cli
