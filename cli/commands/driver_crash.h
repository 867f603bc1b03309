// A driver can crash, and the call at which it does is what its makers will ask for.
#pragma once

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>

#include "cli/support/command.h"
#include "common/tape/tape_reader.h"

namespace gltape::cli {

// While it lives, a crash names the reader's call and ends the process with kBadInput.
class DriverCrashReport {
 public:
  explicit DriverCrashReport(const TapeReader& reader) {
    watched = &reader;
    for (const int signal : kSignals) std::signal(signal, Report);
  }
  DriverCrashReport(const DriverCrashReport&) = delete;
  ~DriverCrashReport() {
    for (const int signal : kSignals) std::signal(signal, SIG_DFL);
  }

 private:
  static constexpr int kSignals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

  static void Report(int signal) {
    char line[160];
    const int size =
        std::snprintf(line, sizeof line,
                      "gltape: the driver crashed (SIG%s) at call %lu in frame %lu, or before\n",
                      sigabbrev_np(signal), watched->call_number(), watched->frame());
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line, size);
    _exit(kBadInput);
  }

  static inline const TapeReader* watched = nullptr;
};

}  // namespace gltape::cli
