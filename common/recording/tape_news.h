// How `gltape record` hears of its tapes, which processes far below it write.
//
// It listens on an abstract Unix socket, which leaves no file and serves a program that has changed
// its user. Each tape has a connection, which its writer holds to the end: so one that closes
// without a last word has lost its writer. The interposer uses this too, so it has no Abseil.
#pragma once

#include <sys/socket.h>
#include <sys/types.h>
#include <sys/un.h>

#include <string>
#include <string_view>

namespace gltape {

// A connection carries the password, the tape's path, a null, and at the end one of these.
enum class TapeEnd : char {
  kWhole = 'w',
  kIdle = 'i',         // Whole, and ended because the program had stopped drawing.
  kFailed = 'f',       // The reason follows.
  kFailedAloud = 'a',  // The program has printed the reason.
};

// The value of variables::kRecorder. It always has the same length, since the size of the
// environment decides the addresses on a program's stack.
struct Recorder {
  static Recorder Parse(std::string_view text);
  std::string Text() const;

  sockaddr_un Address() const;
  // Returns the connection, or -1 if nobody listens.
  int Announce(const std::string& tape) const;

  pid_t pid = 0;               // 0 under a bare LD_PRELOAD.
  std::string name, password;  // kWordSize letters each. Any user can see the name.

  static constexpr size_t kWordSize = 16;
};

void TellTapeEnd(int connection, TapeEnd end, std::string_view reason = "");

}  // namespace gltape
