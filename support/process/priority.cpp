#include "support/process/priority.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace platen {

void become_background_work() {
  setpriority(PRIO_PROCESS, gettid(), 19);
  // A nice process still finishes its time slice. An idle one yields as soon as a request arrives.
  const sched_param none{};
  sched_setscheduler(0, SCHED_IDLE, &none);
  // <linux/ioprio.h> is not valid C++ in every release.
  constexpr int one_thread = 1;
  constexpr int last_of_best_effort = (2 << 13) | 7;
  syscall(SYS_ioprio_set, one_thread, 0, last_of_best_effort);
}

}  // namespace platen
