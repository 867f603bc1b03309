/* Preloaded, this makes $HOME the home folder even of a program that asks the user database. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pwd.h>
#include <stdlib.h>

struct passwd* getpwuid(uid_t user) {
  struct passwd* entry = ((__typeof__(&getpwuid))dlsym(RTLD_NEXT, "getpwuid"))(user);
  if (entry && getenv("HOME")) entry->pw_dir = getenv("HOME");
  return entry;
}
