// Linked into the ThreadSanitizer build. glib's locks are futexes of its own, so without this every
// hand-over between libvips's threads would look like a race.
#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

#define NEXT(name) reinterpret_cast<decltype(name)*>(dlsym(RTLD_NEXT, #name))

extern "C" {

void g_mutex_lock(void* mutex) {
  NEXT(g_mutex_lock)(mutex);
  __tsan_acquire(mutex);
}

void g_mutex_unlock(void* mutex) {
  __tsan_release(mutex);
  NEXT(g_mutex_unlock)(mutex);
}

void g_cond_wait(void* condition, void* mutex) {
  __tsan_release(mutex);
  NEXT(g_cond_wait)(condition, mutex);
  __tsan_acquire(mutex);
}

int g_cond_wait_until(void* condition, void* mutex, long end) {
  __tsan_release(mutex);
  const int is_signalled = NEXT(g_cond_wait_until)(condition, mutex, end);
  __tsan_acquire(mutex);
  return is_signalled;
}
}
