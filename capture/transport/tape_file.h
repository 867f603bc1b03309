// Chooses and creates the file of this process's tape.
#pragma once

#include <string>

namespace gltape::capture {

struct TapeFile {
  std::string path;
  int fd = -1;  // Locked.
  // Under GLTAPE_FORCE, `fd` is a draft (common/base/draft.h), and the old tape stays until that is
  // whole. The lock on the old one keeps readers waiting, and tells other processes that it is
  // taken.
  bool is_draft = false;
  std::string draft_name;
  int old_fd = -1;
};

// Creates GLTAPE_OUTPUT or, if that is taken, NAME.1.gltape, NAME.2.gltape and so on. On failure,
// `fd` is -1 and errno is set.
TapeFile CreateTapeFile();

}  // namespace gltape::capture
