// What holds for the whole recorded process.
#pragma once

#include <string>
#include <string_view>

#include "common/recording/record_settings.h"
#include "common/recording/tape_news.h"

namespace gltape::capture {

// The one object of a type. It is never destroyed, since a program may draw until its very end.
template <typename T>
T& Lasting() {
  static T* const object = new T;
  return *object;
}

// Fixed when the library is loaded: the program may change its folder and environment later.
struct Process {
  Process();

  RecordSettings settings;
  Recorder recorder;
  std::string replaces;  // The FileIdentity of a tape that may be replaced.
  std::string command_line;
  std::string library;  // Our own absolute path.
};

inline const RecordSettings& Settings() { return Lasting<Process>().settings; }

// One line on standard error.
void Warn(std::string_view message);

}  // namespace gltape::capture
