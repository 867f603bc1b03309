// A suite file: the cases that `gltape check` runs. docs/ci.md describes the keys.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "replay/inspect/diff/diff.h"

namespace gltape::cli {

// Paths are as the file has them: absolute, or relative to the suite's folder.
struct Case {
  std::string name;
  uint32_t line = 0;
  std::vector<std::string> command;  // It has this or `tape`.
  bool is_shell_line = false;        // The command's last word is what the suite has.
  std::string tape;
  std::string baseline;
  std::string baseline_directory = "baselines";
  std::string directory = ".";
  std::map<std::string, std::string> environment;
  std::string level;  // Empty unless newer contexts are refused.
  bool until_idle = false;
  bool deterministic = true;
  bool on_reference = false;
  bool allow_incomplete = false;
  double timeout = 60;
  inspect::DiffOptions comparison;
};

// Whether the case names its last frame, after which its command is ended.
bool HasLastFrame(const Case& item);
// The least that its tape must have.
uint64_t FramesNeeded(const Case& item);

struct Suite {
  // The absolute path of a file that the suite names, with links followed.
  std::string Resolve(const std::string& file) const;

  std::string path, text;
  std::string folder;  // Absolute.
  std::vector<Case> cases;
};

// An error starts with "PATH:LINE: ".
absl::StatusOr<Suite> ReadSuite(const std::string& path);

// The cases that any of the names or shell patterns match, in order. With none, all of them.
absl::StatusOr<std::vector<Case>> ChooseCases(const Suite& suite,
                                              const std::vector<std::string>& patterns);

// A case's name as part of a file's. What some file system forbids becomes %XX.
std::string FileStem(const std::string& name);

}  // namespace gltape::cli
