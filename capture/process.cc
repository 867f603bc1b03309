#include "capture/process.h"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>

#include "capture/deterministic/deterministic.h"
#include "capture/loader/libraries.h"
#include "capture/loader/symbols.h"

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

Process::Process() : settings(RecordSettings::FromEnvironment(program_invocation_name)) {
  char path[PATH_MAX];
  if (realpath(OwnLibrary().path, path) != nullptr) library = path;
  if (const char* const text = std::getenv(variables::kRecorder)) recorder = Recorder::Parse(text);
  if (!settings.force) return;
  setenv(variables::kReplaces, FileIdentity(settings.output).c_str(), /*replace=*/0);
  const char* const identity = std::getenv(variables::kReplaces);
  if (identity != nullptr) replaces = identity;
}

void Warn(std::string_view message) {
  const std::string line = "gltape: " + std::string(message) + "\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.data(), line.size());
}

}  // namespace gltape::capture
