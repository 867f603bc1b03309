// Watches over a recorded command while it runs, and finds out what became of its tapes.
#pragma once

#include <unistd.h>

#include <string>
#include <vector>

#include "cli/support/reach.h"
#include "cli/support/tape_listener.h"
#include "common/recording/idle_watch.h"
#include "common/recording/record_settings.h"

namespace gltape::cli {

class Supervisor {
 public:
  // Sets the variables that the program needs for this.
  explicit Supervisor(const RecordSettings& settings);

  // As an Attendant.
  bool KeepsWaiting(bool has_ended);
  // Waits for the tapes, and says what is wrong with them. False if one could not be written.
  bool TapesAreWritten();

  bool HasBegun() const { return !tapes_.empty() || FileIdentity(settings_.output) != old_tape_; }
  const absl::Status& refusal() const { return refusal_; }
  const std::string& suspicion() const { return reach_.suspicion(); }

 private:
  const RecordSettings& settings_;
  const std::string old_tape_;
  TapeListener listener_;
  std::vector<TapeNews> tapes_;
  ReachWatch reach_;
  absl::Status refusal_;
  IdleWatch idle_{getpid()};
};

}  // namespace gltape::cli
