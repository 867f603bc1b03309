// How far long work has come.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>

namespace gltape::cli {

// One line on standard error that rewrites itself. It appears only on a terminal, and only once the
// work has taken half a second.
class ProgressLine {
 public:
  // Shows "frame 9 of 60". It is told the number of each frame that has been played.
  explicit ProgressLine(uint64_t frames) : ProgressLine("", frames) {}
  // Shows "ACTIVITY: 42%". It is told how much of `total` is done, in any unit.
  ProgressLine(std::string activity, uint64_t total);
  ProgressLine(const ProgressLine&) = delete;
  ~ProgressLine() { Erase(); }

  void Show(uint64_t position);
  // Calls Show. Null where nothing would appear.
  std::function<void(uint64_t)> callback();
  // Before printing anything else.
  void Erase();

 private:
  std::string Text(uint64_t position) const;

  std::string activity_;
  uint64_t total_;
  std::chrono::steady_clock::time_point due_;
  bool is_on_terminal_, is_shown_ = false;
};

}  // namespace gltape::cli
