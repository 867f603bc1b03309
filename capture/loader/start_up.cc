// What happens when the library is loaded, before the program's own code runs.
#include <cerrno>

#include "capture/deterministic/deterministic.h"
#include "capture/loader/symbols.h"
#include "capture/process/process.h"

namespace gltape::capture {
namespace {

// glibc passes main's arguments to a library's constructors too.
[[gnu::constructor]] void OnLoad(int argc, char** argv) {
  const int error = errno;
  auto& process = Lasting<Process>();
  for (int i = 0; i < argc; ++i) process.command_line.append(i == 0 ? "" : " ").append(argv[i]);
  RestoreVariables();
  if (process.settings.deterministic) deterministic::Start();
  errno = error;
}

}  // namespace
}  // namespace gltape::capture
