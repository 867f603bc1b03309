#include "common/recording/idle_watch.h"

#include <unistd.h>

#include <algorithm>

#include "common/base/process_tree.h"

namespace gltape {

void IdleWatch::Look() {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_look_) return;
  next_look_ = std::max(next_look_, now - kInterval / 2) + kInterval;
  bool is_busy = false;
  double spent = 0;
  for (const ProcessFacts& process : ProcessTree(root_)) {
    if (process.pid == getpid() || process.name == kWriterName) continue;
    is_busy = is_busy || IsBusy(process.pid);
    spent += process.processor_seconds;
  }
  // A timer that wakes the program now and then must delay the end, not prevent it.
  rest_ = is_busy ? std::max(rest_ - 1, 0) : rest_ + 1;
  if (spent_ever_ >= 0) spent_ += spent - spent_ever_;
  spent_ever_ = spent;
}

void IdleWatch::Restart() {
  next_look_ = std::chrono::steady_clock::now() + kInterval;
  rest_ = 0;
  spent_ = 0;
  spent_ever_ = -1;
}

}  // namespace gltape
