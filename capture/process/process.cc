#include "capture/process/process.h"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>

#include "capture/process/libraries.h"

namespace gltape::capture {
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
