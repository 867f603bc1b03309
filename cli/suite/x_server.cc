#include "cli/suite/x_server.h"

#include <fcntl.h>
#include <poll.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <cstdlib>
#include <random>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "cli/support/launch.h"
#include "common/base/files.h"
#include "common/base/shared_library.h"

// Last, since its macros take common words.
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#undef Status

namespace gltape::cli {
namespace {

constexpr std::string_view kProtocol = "MIT-MAGIC-COOKIE-1";

struct X11 {
  SharedLibrary file{"libX11.so.6"};
  GLTAPE_IMPORT(file, XOpenDisplay);
  GLTAPE_IMPORT(file, XCloseDisplay);
  GLTAPE_IMPORT(file, XResourceManagerString);
  GLTAPE_IMPORT(file, XChangeProperty);
  GLTAPE_IMPORT(file, XAddHost);

  Display* Open() const { return file.error().empty() ? XOpenDisplay(nullptr) : nullptr; }
};

// One entry of libXau's format: a family, and then an address, a display, a protocol and a secret,
// each after its big-endian length. This family matches any address.
std::string NewAuthority() {
  constexpr size_t kCookieSize = 16;
  std::random_device source;
  std::string cookie(kCookieSize, '\0'), entry = "\xff\xff";
  for (char& byte : cookie) byte = static_cast<char>(source());
  for (const std::string_view field : {{}, {}, kProtocol, std::string_view(cookie)}) {
    entry.append({'\0', static_cast<char>(field.size())}).append(field);
  }
  return entry;
}

// Left to choose, Xvfb starts at :0, and takes over the socket of a server that it cannot see from
// its network namespace. Four digits keep the environment's size, and so the stack's addresses.
int UnusedDisplay() {
  std::random_device source;
  for (;;) {
    const int number = std::uniform_int_distribution(1000, 9999)(source);
    if (access(absl::StrCat("/tmp/.X11-unix/X", number).c_str(), F_OK) != 0 &&
        access(absl::StrCat("/tmp/.X", number, "-lock").c_str(), F_OK) != 0) {
      return number;
    }
  }
}

[[noreturn]] void BecomeXvfb(const std::vector<std::string>& command, int ready,
                             const std::string& log) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  fcntl(ready, F_SETFD, 0);
  dup2(open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600), STDERR_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  Become(command).IgnoreError();
  _exit(1);
}

// The server writes a line to `-displayfd` once it takes connections, and dies if it cannot.
bool StartsToServe(std::vector<std::string> command, const std::string& log) {
  constexpr int kPatienceMilliseconds = 20'000;
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return false;
  const Descriptor ready(ends[0]);
  command.insert(command.end(), {"-displayfd", absl::StrCat(ends[1])});
  if (fork() == 0) BecomeXvfb(command, ends[1], log);
  close(ends[1]);
  pollfd input = {ready.get(), POLLIN, 0};
  for (char byte = 0;
       poll(&input, 1, kPatienceMilliseconds) > 0 && read(input.fd, &byte, 1) == 1;) {
    if (byte == '\n') return true;
  }
  return false;
}

std::string LastComplaint(const std::string& log) {
  constexpr size_t kLogSize = 4096, kLongerThanAMarker = 8;
  std::string last = "it gave no reason";
  const absl::StatusOr<InputFile> file = InputFile::Open(log);
  const std::string text = file.ok() ? file->Read(0, kLogSize) : "";
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    if (line.size() > kLongerThanAMarker) last = std::string(line);
  }
  return last;
}

// As a desktop session does. A program then gets in even if a script has dropped XAUTHORITY.
void Furnish(const ScreenLayout& screen) {
  const X11 x;
  Display* const display = x.Open();
  if (display == nullptr) return;
  if (const passwd* const user = getpwuid(geteuid())) {
    std::string type = "localuser", name = user->pw_name;
    XServerInterpretedAddress who = {static_cast<int>(type.size()), static_cast<int>(name.size()),
                                     type.data(), name.data()};
    XHostAddress host = {FamilyServerInterpreted, 0, reinterpret_cast<char*>(&who)};
    x.XAddHost(display, &host);
  }
  if (!screen.resources.empty()) {
    x.XChangeProperty(display, DefaultRootWindow(display), XA_RESOURCE_MANAGER, XA_STRING, 8,
                      PropModeReplace, reinterpret_cast<const uint8_t*>(screen.resources.data()),
                      screen.resources.size());
  }
  x.XCloseDisplay(display);
}

// Without WAYLAND_DISPLAY, libwayland still tries "wayland-0", so toolkits must be told.
void LeaveWayland() {
  const bool is_in_session = std::getenv("WAYLAND_DISPLAY") != nullptr;
  unsetenv("WAYLAND_DISPLAY");
  unsetenv("WAYLAND_SOCKET");
  for (const auto& [name, x11] : {std::pair("XDG_SESSION_TYPE", "x11"),
                                  {"GDK_BACKEND", "x11"},
                                  {"QT_QPA_PLATFORM", "xcb"},
                                  {"SDL_VIDEODRIVER", "x11"}}) {
    const char* const value = std::getenv(name);
    if (value == nullptr ? is_in_session : absl::StrContains(value, "wayland"))
      setenv(name, x11, 1);
  }
  for (const char* name : {"EGL_PLATFORM", "SDL_VIDEO_DRIVER", "WINIT_UNIX_BACKEND"}) {
    const char* const value = std::getenv(name);
    if (value != nullptr && absl::StrContains(value, "wayland")) unsetenv(name);
  }
}

}  // namespace

ScreenLayout ScreenLayout::OfUser() {
  constexpr int kTries = 5, kPauseMicroseconds = 100'000;
  constexpr double kMillimetresPerInch = 25.4;
  ScreenLayout screen;
  const char* const name = std::getenv("DISPLAY");
  if (name == nullptr || *name == '\0') return screen;
  const X11 x;
  Display* display = x.Open();
  // A server turns clients away while it resets, as xvfb-run's does whenever its last one leaves.
  for (int i = 1; display == nullptr && i < kTries; ++i) {
    usleep(kPauseMicroseconds);
    display = x.Open();
  }
  if (display == nullptr) return screen;
  const Screen& user = *DefaultScreenOfDisplay(display);
  screen.width = user.width;
  screen.height = user.height;
  screen.depth = user.root_depth;
  if (user.mwidth > 0) {
    screen.dots_per_inch = std::lround(user.width * kMillimetresPerInch / user.mwidth);
  }
  if (const char* const resources = x.XResourceManagerString(display)) screen.resources = resources;
  x.XCloseDisplay(display);
  return screen;
}

bool HasXvfb() { return !FindOnPath("Xvfb").empty(); }

absl::Status StartXServer(const ScreenLayout& screen, const std::string& folder) {
  constexpr int kTries = 3;  // Another server may take the number first.
  const std::string authority = folder + "Xauthority", log = folder + "Xvfb.log";
  if (absl::Status status = WriteFile(authority, NewAuthority()); !status.ok()) return status;
  for (int attempt = 0; attempt < kTries; ++attempt) {
    const std::string display = absl::StrCat(":", UnusedDisplay());
    if (!StartsToServe({"Xvfb", display, "-screen", "0",
                        absl::StrCat(screen.width, "x", screen.height, "x", screen.depth), "-dpi",
                        absl::StrCat(screen.dots_per_inch), "-auth", authority, "-nolisten", "tcp",
                        "-noreset"},
                       log)) {
      continue;
    }
    setenv("DISPLAY", display.c_str(), 1);
    setenv("XAUTHORITY", authority.c_str(), 1);
    LeaveWayland();
    Furnish(screen);
    return absl::OkStatus();
  }
  return absl::UnavailableError("Xvfb did not start: " + LastComplaint(log));
}

}  // namespace gltape::cli
