// The side of `gltape record` in common/recording/tape_news.h.
#pragma once

#include <list>
#include <optional>
#include <string>
#include <vector>

#include "common/base/files.h"
#include "common/recording/tape_news.h"

namespace gltape::cli {

struct TapeNews {
  std::string path;
  std::optional<TapeEnd> end;  // None while it is being written.
  std::string reason;          // For TapeEnd::kFailed.
};

class TapeListener {
 public:
  // Where sockets are forbidden, it just hears nothing.
  TapeListener();

  const Recorder& recorder() const { return recorder_; }
  // What has been heard so far.
  std::vector<TapeNews> Hear();
  // Returns once every tape that has begun has ended.
  std::vector<TapeNews> HearAll();

 private:
  struct Connection {
    std::optional<Descriptor> socket;  // Until it closes.
    std::string bytes;
  };

  Recorder recorder_;
  Descriptor socket_;
  std::list<Connection> connections_;
};

}  // namespace gltape::cli
