// Links no OpenGL, and finds it in the way that its argument names.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>

static void* library;
static void* (*get_proc_address)(const char*);

static void* LookUp(const char* name) {
  return get_proc_address ? get_proc_address(name) : dlsym(library, name);
}

#define GL(name) ((__typeof__(&(name)))LookUp(#name))
#include "tests/hazards/loaders/glx_scenes.h"

int Layer(void) { return 1; }

// Only the program's RUNPATH leads to it.
static void DrawFromPlugIn(int scope) {
  void* const plug_in = dlopen("libhazard_plug_in.so", RTLD_NOW | scope);
  int (*const next)(void) = dlsym(RTLD_NEXT, "Layer");
  printf("next layer %d\n", next ? next() : 0);
  ((void (*)(void))dlsym(plug_in, "DrawFromPlugIn"))();
}

static void PrintLookUps(void) {
  printf("OSMesa is there: %d\n", dlsym(RTLD_DEFAULT, "OSMesaCreateContext") != NULL);
  printf("libGL has EGL: %d\n", dlsym(library, "eglSwapBuffers") != NULL);
  printf("an error: %d\n", dlerror() != NULL);
  printf("libGL has glBegin: %d\n", dlsym(library, "glBegin") != NULL);
  printf("an error: %d\n", dlerror() != NULL);
}

int main(int argc, char** argv) {
  const char* const way = argc > 1 ? argv[1] : "";
  if (strstr(way, "plug-in")) {
    DrawFromPlugIn(strstr(way, "local") ? RTLD_LOCAL : RTLD_GLOBAL);
    return 0;
  }
  library = dlopen("libGL.so.1", RTLD_LAZY);
  PrintLookUps();
  dlclose(library);
  library = dlopen("libGL.so.1", RTLD_LAZY);
  if (strcmp(way, "GetProcAddress") == 0) get_proc_address = LookUp("glXGetProcAddressARB");
  DrawGlxScenes();
  return 0;
}
