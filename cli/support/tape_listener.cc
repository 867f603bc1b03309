#include "cli/support/tape_listener.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <random>

namespace gltape::cli {
namespace {

std::string RandomWord() {
  std::random_device source;
  std::string word(Recorder::kWordSize, ' ');
  for (char& letter : word) letter = static_cast<char>('a' + source() % 26);
  return word;
}

// False once the other end has closed.
bool Receive(int connection, std::string& bytes) {
  char block[4096];
  const ssize_t count = read(connection, block, sizeof block);
  if (count > 0) bytes.append(block, count);
  return (count > 0 && bytes.size() < 4 * sizeof block) || (count < 0 && errno == EAGAIN);
}

}  // namespace

TapeListener::TapeListener()
    : recorder_{getpid(), RandomWord(), RandomWord()},
      socket_(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
  const sockaddr_un address = recorder_.Address();
  if (bind(socket_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) {
    listen(socket_.get(), SOMAXCONN);
  }
}

std::vector<TapeNews> TapeListener::Hear() {
  for (int fd = 0;
       (fd = accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK)) >= 0;) {
    connections_.emplace_back().socket.emplace(fd);
  }
  std::vector<TapeNews> tapes;
  for (auto& [socket, bytes] : connections_) {
    if (socket && !Receive(socket->get(), bytes)) socket.reset();
    const size_t null = bytes.find('\0');
    if (!bytes.starts_with(recorder_.password) || null == std::string::npos) continue;
    TapeNews& tape = tapes.emplace_back();
    tape.path = bytes.substr(Recorder::kWordSize, null - Recorder::kWordSize);
    if (null + 1 < bytes.size()) {
      tape.end = static_cast<TapeEnd>(bytes[null + 1]);
      tape.reason = bytes.substr(null + 2);
    } else if (!socket) {
      tape.end = TapeEnd::kFailed;
      tape.reason = "the process that writes it has died";
    }
  }
  return tapes;
}

std::vector<TapeNews> TapeListener::HearAll() {
  constexpr int kPauseMicroseconds = 2000;
  for (;; usleep(kPauseMicroseconds)) {
    std::vector<TapeNews> tapes = Hear();
    if (std::ranges::all_of(tapes, [](const TapeNews& tape) { return tape.end.has_value(); })) {
      return tapes;
    }
  }
}

}  // namespace gltape::cli
