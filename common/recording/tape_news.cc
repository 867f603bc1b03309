#include "common/recording/tape_news.h"

#include <unistd.h>

#include <charconv>

namespace gltape {
namespace {

constexpr size_t kPidDigits = 10;

void Send(int connection, const std::string& bytes) {
  send(connection, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

}  // namespace

Recorder Recorder::Parse(std::string_view text) {
  Recorder recorder;
  if (text.size() != 2 * kWordSize + kPidDigits) return recorder;
  recorder.name = text.substr(0, kWordSize);
  recorder.password = text.substr(kWordSize, kWordSize);
  std::from_chars(&text[2 * kWordSize], text.data() + text.size(), recorder.pid);
  return recorder;
}

std::string Recorder::Text() const {
  const std::string digits = std::to_string(pid);
  return name + password + std::string(kPidDigits - digits.size(), '0') + digits;
}

sockaddr_un Recorder::Address() const {
  sockaddr_un address = {AF_UNIX, {}};
  ("gltape-record-" + name).copy(address.sun_path + 1, sizeof address.sun_path - 1);
  return address;
}

int Recorder::Announce(const std::string& tape) const {
  if (pid == 0) return -1;
  const int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (connection < 0) return -1;
  const sockaddr_un address = Address();
  if (connect(connection, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    close(connection);
    return -1;
  }
  Send(connection, password + tape + '\0');
  return connection;
}

void TellTapeEnd(int connection, TapeEnd end, std::string_view reason) {
  if (connection >= 0) Send(connection, static_cast<char>(end) + std::string(reason));
}

}  // namespace gltape
