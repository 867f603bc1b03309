// Turns calls into a tape: stores what repeats once, compresses, and writes front to back.
#pragma once

#include <memory>
#include <system_error>

#include "common/calls/call.h"
#include "common/tape/tape_header.h"

namespace gltape {

// For one thread. After a failure (a full disk, say) it drops all calls and keeps returning that
// failure; the file is then a valid cut tape. So it is if the writer is destroyed before Finish.
// Errors are errno's: EMSGSIZE for a call past kMaxCallSize, EBADMSG for a malformed one. The
// interposer contains this class, so it must do without Abseil.
class TapeWriter {
 public:
  // Writes the header at once to `fd`, an empty file or a pipe, which the caller closes. The file
  // is locked until Finish, so that a reader can wait for it.
  TapeWriter(int fd, const TapeHeader& header);
  ~TapeWriter();

  // Takes calls as wire::Encode writes them. The bytes may stop anywhere, and go on next time.
  std::error_code Append(Bytes calls);
  // Takes exactly one call, inside which the program died. Drops a call that Append has in part.
  std::error_code AppendUnfinished(Bytes call);
  std::error_code Append(const Call& call);

  // The share of the recorder's buffer that waits, from 0 to 1. The more, the lighter we compress.
  void SetBacklog(double share);

  // Puts every finished frame in the file. It costs compression: once in a second or two is right.
  std::error_code Flush();
  // Writes the remaining whole calls and the index.
  std::error_code Finish();
  // The same without the index, so that a reader knows that more calls should have followed.
  std::error_code FinishCut();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace gltape
