#include "common/base/draft.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace gltape {
namespace {

constexpr mode_t kAsTheUmaskAllows = 0666;

// Tries `take` on TARGET.part0, TARGET.part1 and so on. Empty if it fails on a free name.
template <typename Take>
std::string TakeFreeName(const std::string& target, Take take) {
  for (int attempt = 0;; ++attempt) {
    std::string name = target + ".part" + std::to_string(attempt);
    if (take(name.c_str())) return name;
    if (errno != EEXIST) return "";
  }
}

}  // namespace

int CreateDraft(const std::string& target, std::string& name) {
  const std::string folder = target.substr(0, target.rfind('/') + 1) + ".";
  int fd = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kAsTheUmaskAllows);
  name.clear();
  if (fd >= 0 && access(PathOfDescriptor(fd).c_str(), F_OK) == 0) return fd;
  if (fd >= 0) close(fd);  // Without /proc, it could never be given a name.
  name = TakeFreeName(target, [&fd](const char* path) {
    fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, kAsTheUmaskAllows);
    return fd >= 0;
  });
  return fd;
}

bool PublishDraft(int fd, const std::string& name, const std::string& target) {
  if (!name.empty()) return std::rename(name.c_str(), target.c_str()) == 0;
  const auto link_as = [fd](const char* path) {
    return linkat(AT_FDCWD, PathOfDescriptor(fd).c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  };
  if (link_as(target.c_str())) return true;
  // A link cannot replace a file, so the draft has a name of its own for an instant.
  const std::string linked = errno == EEXIST ? TakeFreeName(target, link_as) : "";
  if (linked.empty()) return false;
  if (std::rename(linked.c_str(), target.c_str()) == 0) return true;
  const int error = errno;
  unlink(linked.c_str());
  errno = error;
  return false;
}

std::string PathOfDescriptor(int fd) { return "/proc/self/fd/" + std::to_string(fd); }

}  // namespace gltape
