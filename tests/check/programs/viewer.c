// A viewer that draws when it is exposed, in the red that the variable RED gives.
//
//   viewer [WORD...]   Each word is a step, and after the last it waits for events for ever:
//     draw             draws a frame
//     again            draws a frame in a brighter red
//     think            keeps a processor busy for three seconds
//     noise            uploads a megabyte that does not compress
//     ids              prints what it can do with its process id
//     watch            watches the clock for a second, and prints how often it looked
//     exit
#define _GNU_SOURCE
#include <GL/glx.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static Display* display;
static Window window;

static void AwaitExposure(void) {
  XEvent event;
  XMaskEvent(display, ExposureMask, &event);
}

static void OpenWindow(void) {
  display = XOpenDisplay(NULL);
  if (display == NULL) exit(1);
  XVisualInfo* visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
  const Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes = {
      .colormap = XCreateColormap(display, root, visual->visual, AllocNone),
      .event_mask = ExposureMask};
  window = XCreateWindow(display, root, 0, 0, 16, 16, 0, visual->depth, InputOutput, visual->visual,
                         CWColormap | CWEventMask, &attributes);
  XMapWindow(display, window);
  glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
  AwaitExposure();
}

static void Draw(float brighter) {
  if (display == NULL) OpenWindow();
  const char* red = getenv("RED");
  glClearColor((red == NULL ? 0.5f : strtof(red, NULL)) + brighter, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glXSwapBuffers(display, window);
}

// The real one, which --deterministic leaves alone.
static time_t RealSeconds(void) {
  struct timespec now;
  syscall(SYS_clock_gettime, CLOCK_MONOTONIC, &now);
  return now.tv_sec;
}

static void UploadNoise(void) {
  static unsigned char texels[512 * 512 * 4];
  for (size_t i = 0; i < sizeof texels; ++i) texels[i] = random();
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 512, 512, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void PrintIds(void) {
  char path[64];
  snprintf(path, sizeof path, "/proc/%d/task/%d/stat", getpid(), gettid());
  cpu_set_t cores;
  printf("%d first %d %d, signal %ld, cores %d, proc %d\n", getpid(), gettid() == getpid(),
         syscall(SYS_gettid) == getpid(), syscall(SYS_tgkill, getpid(), gettid(), 0),
         sched_getaffinity(getpid(), sizeof cores, &cores), fopen(path, "r") != NULL);
}

static void WatchClock(void) {
  int looks = 0;
  for (const clock_t start = clock(); clock() - start < CLOCKS_PER_SEC;) ++looks;
  printf("%d\n", looks);
}

int main(int argc, char** argv) {
  for (int i = 1; i < argc; ++i) {
    if (strcmp(argv[i], "draw") == 0) Draw(0);
    if (strcmp(argv[i], "again") == 0) Draw(0.25f);
    if (strcmp(argv[i], "noise") == 0) UploadNoise();
    if (strcmp(argv[i], "ids") == 0) PrintIds();
    if (strcmp(argv[i], "watch") == 0) WatchClock();
    if (strcmp(argv[i], "exit") == 0) return 0;
    for (const time_t start = RealSeconds();
         strcmp(argv[i], "think") == 0 && RealSeconds() <= start + 3;) {
    }
  }
  for (;; Draw(0)) AwaitExposure();
}
