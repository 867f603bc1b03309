// Tells when a command has nothing left to do. The interposer uses this too, so it has no Abseil.
//
// Time alone would not tell: on a loaded machine, a program may be long on its way to the next
// picture. So rest counts only while no thread of the command wants a processor.
#pragma once

#include <sys/types.h>

#include <chrono>

namespace gltape {

class IdleWatch {
 public:
  // How long a command must rest after a frame, and before its first.
  static constexpr std::chrono::seconds kRestAfterFrame{2}, kRestWithoutFrame{10};

  // It watches `root` and all below it, but not this process or other tapes' writers.
  explicit IdleWatch(pid_t root) : root_(root) {}

  // Call it ten times a second or more.
  void Look();
  // The command has shown a sign of life.
  void Restart();

  bool HasRested(std::chrono::seconds length) const { return kInterval * rest_ >= length; }
  // Whether it has used so much processor time that it must be polling for events.
  bool IsSpinning() const { return spent_ >= kSpinningSeconds; }

 private:
  static constexpr std::chrono::milliseconds kInterval{100};
  static constexpr double kSpinningSeconds = 10;

  pid_t root_;
  std::chrono::steady_clock::time_point next_look_;
  int rest_ = 0;  // Looks that found it resting, less those that found it busy.
  double spent_ = 0, spent_ever_ = -1;  // Processor seconds. The latter is negative before a look.
};

}  // namespace gltape
