#include "cli/support/progress.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

namespace gltape::cli {
namespace {

constexpr std::chrono::milliseconds kPeriod(250);

}  // namespace

ProgressLine::ProgressLine(std::string activity, uint64_t total)
    : activity_(std::move(activity)),
      total_(total),
      due_(std::chrono::steady_clock::now() + 2 * kPeriod),
      is_on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressLine::Show(uint64_t position) {
  if (!is_on_terminal_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < due_) return;
  due_ = now + kPeriod;
  is_shown_ = true;
  std::fprintf(stderr, "\r%s\x1b[K", Text(position).c_str());
}

std::string ProgressLine::Text(uint64_t position) const {
  if (activity_.empty()) {
    return "frame " + std::to_string(position + 1) + " of " + std::to_string(total_);
  }
  const double share = 1.0 * std::min(position, total_) / std::max<uint64_t>(total_, 1);
  return activity_ + ": " + std::to_string(static_cast<int>(100 * share)) + "%";
}

std::function<void(uint64_t)> ProgressLine::callback() {
  if (!is_on_terminal_) return nullptr;
  return [this](uint64_t position) { Show(position); };
}

void ProgressLine::Erase() {
  if (std::exchange(is_shown_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace gltape::cli
