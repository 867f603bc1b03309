// What a back end answered to a call, in the form in which the tape has the driver's answer.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/calls/call.h"
#include "common/calls/call_info.h"
#include "replay/gl/reply.h"

namespace gltape::player {

// Which parameter is the output. No call has two.
std::optional<size_t> OutputIndex(const CallInfo& info);

class Answer {
 public:
  // Room for the output of `call`. An image starts as a copy of the driver's, so that the gaps
  // between its rows are equal.
  gl::Reply& Open(const Call& call);
  void Clear() {
    reply_.reset();
    result = {};
  }

  // Empty if the call has no output, or failed.
  Value output() const;
  gl::Kind kind() const { return reply_ ? reply_->kind() : gl::Kind::kInteger; }

  Value result;

 private:
  template <typename T>
  gl::Reply& OpenAs(size_t size, uint64_t address);

  std::vector<uint64_t> storage_;
  size_t size_ = 0, element_size_ = 0;
  std::optional<gl::Reply> reply_;
};

}  // namespace gltape::player
