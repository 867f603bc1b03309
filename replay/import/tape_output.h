// The tape that is being made. It holds a frame's calls back, since only the whole frame shows what
// has to stand before it: the size of its window, and which contexts share.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>

#include "common/calls/call_info.h"
#include "common/tape/tape_writer.h"

namespace gltape::apitrace {

// Is shown each otherCall and each unfinished call, with its number on the tape.
using GapSink = std::function<void(const Call& call, uint64_t number)>;

// Throws Refusal, or the std::error_code of a failure to write.
class TapeOutput {
 public:
  TapeOutput(int fd, std::string_view program, GapSink gaps)
      : writer_(fd, {std::string(program)}), gaps_(std::move(gaps)) {}

  // Whose calls follow.
  void SetThread(uint32_t thread) { thread_ = thread; }
  uint32_t thread() const { return thread_; }

  void Add(const Call& call);
  void AddLacking(std::string_view name, bool unfinished = false);
  // Goes ahead of the calls that are held.
  void AddFirst(const Call& call);

  bool is_full() const { return held_.size() >= kHeldSize; }
  void Release();
  // The tape of a cut trace gets no index, so it is cut too.
  void Finish(bool is_cut);

  uint64_t calls() const { return calls_; }
  uint64_t frames() const { return swaps_ != 0 ? swaps_ : flushes_; }

 private:
  static constexpr size_t kHeldSize = size_t{32} << 20;

  void Count(const Call& call);

  TapeWriter writer_;
  GapSink gaps_;
  std::string held_;
  uint32_t thread_ = 0, noted_thread_ = 0;
  uint64_t calls_ = 0, swaps_ = 0, flushes_ = 0;
};

// A call whose arguments are all integers.
template <typename... Numbers>
Call MakeCall(CallId id, Numbers... numbers) {
  return {id, false, {Value{static_cast<uint64_t>(numbers), {}}...}, {}, {}};
}

}  // namespace gltape::apitrace
