#include "replay/import/tape_output.h"

#include <utility>

#include "common/base/text.h"
#include "common/tape/call_codec.h"
#include "replay/import/limits.h"

namespace gltape::apitrace {
namespace {

void CheckWritten(std::error_code error) {
  CheckLimit(error != std::errc::message_size, "the memory of a call");
  if (error) throw error;
}

}  // namespace

void TapeOutput::Add(const Call& call) {
  if (std::exchange(noted_thread_, thread_) != thread_) {
    EncodeCall(MakeCall(CallId::kNoteThread, thread_), held_);
  }
  Count(call);
  EncodeCall(call, held_);
}

void TapeOutput::AddLacking(std::string_view name, bool unfinished) {
  Add({CallId::kOtherCall, unfinished, {Value{0, AsBytes(name)}}, {}, {}});
}

void TapeOutput::AddFirst(const Call& call) {
  Count(call);
  std::string bytes;
  EncodeCall(call, bytes);
  CheckWritten(writer_.Append(AsBytes(bytes)));
}

void TapeOutput::Count(const Call& call) {
  if (gaps_ && (call.unfinished || call.id == CallId::kOtherCall)) gaps_(call, calls_);
  const Role role = call.unfinished ? Role::kPlain : RoleOf(call.id);
  calls_ += role != Role::kNote;
  swaps_ += role == Role::kSwap;
  flushes_ += role == Role::kFlush;
}

void TapeOutput::Release() {
  CheckWritten(writer_.Append(AsBytes(held_)));
  held_.clear();
}

void TapeOutput::Finish(bool is_cut) {
  Release();
  CheckWritten(is_cut ? writer_.FinishCut() : writer_.Finish());
}

}  // namespace gltape::apitrace
