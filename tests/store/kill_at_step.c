// Preloaded into the program, it sends SIGKILL just before the KILL_AT_STEP-th call that makes
// anything durable, or changes a name.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

static void step(void) {
  static atomic_int steps;
  if (++steps == atoi(getenv("KILL_AT_STEP"))) raise(SIGKILL);
}

#define COUNTED(name, parameters, arguments)         \
  int name parameters {                              \
    step();                                          \
    int(*real) parameters = dlsym(RTLD_NEXT, #name); \
    return real arguments;                           \
  }

COUNTED(fsync, (int file), (file))
COUNTED(fdatasync, (int file), (file))
COUNTED(rename, (const char* from, const char* to), (from, to))
COUNTED(link, (const char* from, const char* to), (from, to))
