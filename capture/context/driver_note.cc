#include "capture/context/driver_note.h"

#include <GL/gl.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <string>
#include <utility>

#include "capture/loader/symbols.h"
#include "capture/process/lock.h"
#include "capture/process/process.h"
#include "capture/transport/session.h"
#include "capture/transport/stream.h"

namespace gltape::capture {
namespace {

// An arm64 kernel gives no name, but the number of the design.
std::string ProcessorName() {
  const int error = errno;
  std::string text(4096, '\0');
  const int fd = open("/proc/cpuinfo", O_RDONLY | O_CLOEXEC);
  text.resize(std::max<ssize_t>(read(fd, text.data(), text.size()), 0));
  if (fd >= 0) close(fd);
  errno = error;
  for (const char* key : {"\nmodel name", "\nCPU part"}) {
    const size_t colon = text.find(": ", text.find(key));
    if (colon != std::string::npos)
      return text.substr(colon + 2, text.find('\n', colon) - colon - 2);
  }
  return "unknown processor";
}

std::string DriverName() {
  std::string name;
  for (const GLenum part : {GL_VENDOR, GL_RENDERER, GL_VERSION}) {
    const GLubyte* const text = GLTAPE_DRIVER(glGetString)(part);
    name.append(text == nullptr ? "" : reinterpret_cast<const char*>(text)).append("; ");
  }
  return name + ProcessorName();
}

struct DriverNote {
  // Asked once, of the first context, which cannot be between glBegin and glEnd yet.
  std::string name;
  const Session* introduced_to = nullptr;  // A forked child has a session of its own.
};

}  // namespace

void IntroduceDriver() {
  const auto lock = LockOf<DriverNote>();
  auto& note = Lasting<DriverNote>();
  if (std::exchange(note.introduced_to, &Session::Get()) == &Session::Get()) return;
  if (note.name.empty()) note.name = DriverName();
  Append(CallId::kNoteDriver, wire::Memory{note.name.data(), note.name.size()});
}

}  // namespace gltape::capture
