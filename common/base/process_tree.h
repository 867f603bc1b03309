// The processes below one, as /proc shows them. The interposer uses this too, so it has no Abseil.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace gltape {

// What `ps` calls a tape's writer process.
inline constexpr char kWriterName[] = "gltape-writer";

struct ProcessFacts {
  pid_t pid = 0, parent = 0;
  std::string name;
  char state = 0;
  double processor_seconds = 0;  // With those of the children that it has waited for.
};

// `root` and all that descend from it, but for those that have ended.
std::vector<ProcessFacts> ProcessTree(pid_t root);

// Whether one of its threads is running, or waiting for a processor or a disk.
bool IsBusy(pid_t pid);

// A file of /proc/PID. Empty if the process is gone, or does not let us look.
std::string ReadProcessFile(pid_t pid, const std::string& name);

}  // namespace gltape
