// Built as a static program. It names a function of GLX, as one that draws would.
#include <stdio.h>
#include <unistd.h>

int main(int argc, char** argv) {
  if (argc > 1) return execv(argv[1], argv + 1);
  puts("glXCreateContext");
  return pause();
}
