// Apart from files.h, so that the interposer can use it without Abseil.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <string_view>

namespace gltape {

// False, with errno set, unless all is written.
inline bool WriteAll(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(fd, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

}  // namespace gltape
