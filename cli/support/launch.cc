#include "cli/support/launch.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace gltape::cli {

absl::StatusOr<std::string> LibraryFile(const std::string& name, const char* separators) {
  char self[PATH_MAX];
  if (!realpath("/proc/self/exe", self)) {
    return absl::NotFoundError("cannot find gltape's own folder; is /proc mounted?");
  }
  std::string prefix = self;
  for (int level = 0; level < 2 && !prefix.empty(); ++level) prefix.resize(prefix.rfind('/'));
  const std::string path = absl::StrCat(prefix, "/lib/", name);
  if (access(path.c_str(), R_OK) != 0) {
    return absl::NotFoundError(
        absl::StrCat("cannot read ", path, ": ", std::strerror(errno), "; reinstall gltape"));
  }
  if (const size_t at = path.find_first_of(separators); at != std::string::npos) {
    return absl::FailedPreconditionError(absl::StrCat("the loader cannot take the '",
                                                      path.substr(at, 1), "' in ", path,
                                                      "; move gltape to another folder"));
  }
  return path;
}

void PrependToVariable(const char* variable, const std::string& entry) {
  const char* rest = std::getenv(variable);
  setenv(variable, (rest && *rest ? absl::StrCat(entry, ":", rest) : entry).c_str(), 1);
}

std::string FindOnPath(const std::string& program) {
  if (program.find('/') != std::string::npos) return program;
  const char* const folders = std::getenv("PATH");
  for (const absl::string_view folder : absl::StrSplit(folders ? folders : "/bin:/usr/bin", ':')) {
    std::string path = absl::StrCat(folder.empty() ? "." : folder, "/", program);
    struct stat file {};
    if (stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) &&
        access(path.c_str(), X_OK) == 0) {
      return path;
    }
  }
  return "";
}

absl::Status Become(std::vector<std::string> command) {
  std::vector<char*> words(command.size() + 1);
  for (size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  execvp(words[0], words.data());
  return absl::NotFoundError(absl::StrCat("cannot run ", command[0], ": ", std::strerror(errno)));
}

}  // namespace gltape::cli
