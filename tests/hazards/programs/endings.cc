// Programs that end badly, or do to their process what would upset a recorder inside it.
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>

#include "tests/hazards/programs/stage.h"

namespace hazards {
namespace {

void ForbidCoreDumps() {
  const rlimit none = {0, 0};
  setrlimit(RLIMIT_CORE, &none);
}

// Some frames, and a call after them that the tape must have too.
void DrawUntilTheEnd() {
  ForbidCoreDumps();
  Stage().PresentScenes();
  glPassThrough(1);
}

template <typename Child>
void InChild(Child child) {
  const pid_t pid = fork();
  if (pid == 0) {
    child();
    exit(0);
  }
  int status = 0;
  waitpid(pid, &status, 0);
  printf("child's status %d\n", status);
}

HAZARD(DrawsScenes) { Stage().PresentScenes(); }

HAZARD(DrawsForEver) {
  for (const Stage stage;;) stage.PresentScenes();
}

HAZARD(OnlyAsksForVersion) {
  const Stage stage;
  printf("%d\n", glGetString(GL_VERSION) != nullptr);
}

HAZARD(ForksChildThatExits) {
  const Stage stage;
  stage.PresentScenes(1);
  InChild([] { _exit(0); });
  // Mesa's own exit handlers would wait for threads that the child lacks.
  InChild([] { execlp("true", "true", nullptr); });
  stage.PresentScenes(2);
}

HAZARD(ForksChildThatDraws) {
  setenv("LP_NUM_THREADS", "0", 1);  // Threads do not survive a fork.
  setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
  const Stage stage;
  stage.PresentScenes(1);
  InChild([] {
    unsetenv("HAZARD_FRAMES");
    Stage().PresentScenes(5);
  });
  stage.PresentScenes(2);
}

HAZARD(CallsGlAfterClosingDisplay) {
  const Stage stage;
  stage.PresentScenes();
  XCloseDisplay(stage.display);
  glDisable(GL_BLEND);
  glPassThrough(1);
}

HAZARD(CallsUnderscoreExit) {
  DrawUntilTheEnd();
  _exit(7);
}

HAZARD(CallsExec) {
  DrawUntilTheEnd();
  execlp("sh", "sh", "-c", "echo replaced; exit 5", nullptr);
}

HAZARD(CallsAbort) {
  DrawUntilTheEnd();
  abort();
}

HAZARD(IsKilled) {
  DrawUntilTheEnd();
  raise(SIGKILL);
}

HAZARD(IsKilledWithItsGroup) {
  setpgid(0, 0);
  DrawUntilTheEnd();
  kill(0, SIGKILL);
}

HAZARD(IsInterrupted) {
  signal(SIGINT, SIG_DFL);
  DrawUntilTheEnd();
  raise(SIGINT);
}

HAZARD(DrawsFromAtexitHandler) {
  static const Stage stage;
  stage.PresentScenes(1);
  atexit([] {
    stage.PresentScenes(1);
    glPassThrough(1);
  });
}

HAZARD(CrashesInsideCall) {
  DrawUntilTheEnd();
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 64, 64, 0, GL_RGB, GL_UNSIGNED_BYTE, Unreadable());
}

HAZARD(CrashesInsideVertexCall) {
  DrawUntilTheEnd();
  glVertex3fv(static_cast<GLfloat*>(Unreadable()));
}

HAZARD(HasOwnSignalHandlersAndWaitsForChildren) {
  for (const int number : {SIGCHLD, SIGUSR1, SIGPIPE}) {
    signal(number, [](int caught) { printf("signal %d\n", caught); });
  }
  signal(SIGSEGV, [](int) { _exit(42); });
  const Stage stage;
  stage.PresentScenes();
  printf("has children: %d\n", waitpid(-1, nullptr, WNOHANG | __WALL) != -1);
  raise(SIGUSR1);
  raise(SIGSEGV);
}

HAZARD(ClosesAllItsDescriptors) {
  int ends[2];
  if (pipe(ends) != 0) abort();
  const Stage stage;
  stage.PresentScenes(1);
  close(ends[1]);
  char byte = 0;
  printf("read %zd from a closed pipe\n", read(ends[0], &byte, 1));
  printf("lowest free descriptor %d\n", dup(0));
  for (int fd = 3; fd < 1024; ++fd) {
    if (fd != ConnectionNumber(stage.display)) close(fd);
  }
  stage.PresentScenes(2);
}

// Frames of calls that do not compress; as many as the argument says.
HAZARD(CallsFasterThanTapeCompresses) {
  const Stage stage;
  unsigned noise = 1;
  for (int frame = 0; frame < atoi(Argument()); ++frame) {
    for (int call = 0; call < 20'000; ++call) {
      noise = noise * 1664525 + 1013904223;
      glTexCoord4i(noise, noise * noise, noise >> 3, noise * 77);
    }
    DrawScene(frame);
    stage.Present();
  }
  puts("done");
}

}  // namespace
}  // namespace hazards
