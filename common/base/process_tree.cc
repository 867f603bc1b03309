#include "common/base/process_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace gltape {
namespace {

std::vector<pid_t> NumbersIn(const std::string& folder) {
  std::vector<pid_t> numbers;
  DIR* const entries = opendir(folder.c_str());
  if (entries == nullptr) return numbers;
  while (const dirent* entry = readdir(entries)) {
    if (const pid_t number = std::atoi(entry->d_name); number > 0) numbers.push_back(number);
  }
  closedir(entries);
  return numbers;
}

std::vector<pid_t> Threads(pid_t pid) {
  return NumbersIn("/proc/" + std::to_string(pid) + "/task");
}

std::string ThreadFile(pid_t thread, const char* name) {
  return "task/" + std::to_string(thread) + "/" + name;
}

// The fields are those of proc(5). The state stays 0 if the process is gone.
ProcessFacts ReadFacts(pid_t pid, const std::string& file = "stat") {
  ProcessFacts facts;
  facts.pid = pid;
  const std::string line = ReadProcessFile(pid, file);
  const size_t name_start = line.find('(') + 1, name_end = line.rfind(')');
  if (name_end == std::string::npos) return facts;
  facts.name = line.substr(name_start, name_end - name_start);
  long ticks[4] = {};
  std::sscanf(&line[name_end + 1], " %c %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %ld %ld %ld %ld",
              &facts.state, &facts.parent, &ticks[0], &ticks[1], &ticks[2], &ticks[3]);
  facts.processor_seconds =
      static_cast<double>(ticks[0] + ticks[1] + ticks[2] + ticks[3]) / sysconf(_SC_CLK_TCK);
  return facts;
}

std::vector<pid_t> Children(pid_t pid) {
  static const bool kernel_lists_them = access("/proc/thread-self/children", R_OK) == 0;
  std::vector<pid_t> children;
  if (!kernel_lists_them) {
    children = NumbersIn("/proc");
    std::erase_if(children, [pid](pid_t other) { return ReadFacts(other).parent != pid; });
    return children;
  }
  for (const pid_t thread : Threads(pid)) {
    std::string list = ReadProcessFile(pid, ThreadFile(thread, "children"));
    char* rest = list.data();
    while (const long child = std::strtol(rest, &rest, 10)) children.push_back(child);
  }
  return children;
}

// A process whose first thread has ended looks like a zombie while the others run.
bool HasEnded(const ProcessFacts& process) {
  return process.state == 0 || (process.state == 'Z' && Threads(process.pid).size() <= 1);
}

}  // namespace

std::vector<ProcessFacts> ProcessTree(pid_t root) {
  std::vector<ProcessFacts> tree = {ReadFacts(root)};
  for (size_t next = 0; next < tree.size(); ++next) {
    for (const pid_t child : Children(tree[next].pid)) tree.push_back(ReadFacts(child));
  }
  std::erase_if(tree, HasEnded);
  return tree;
}

bool IsBusy(pid_t pid) {
  return std::ranges::any_of(Threads(pid), [pid](pid_t thread) {
    const char state = ReadFacts(pid, ThreadFile(thread, "stat")).state;
    return state == 'R' || state == 'D';
  });
}

std::string ReadProcessFile(pid_t pid, const std::string& name) {
  const int fd = open(("/proc/" + std::to_string(pid) + "/" + name).c_str(), O_RDONLY | O_CLOEXEC);
  std::string text;
  if (fd < 0) return text;
  char block[4096];
  for (ssize_t count = 0; (count = read(fd, block, sizeof block)) > 0;) text.append(block, count);
  close(fd);
  return text;
}

}  // namespace gltape
