#include "store/database/map_faults.hpp"

#include <csetjmp>
#include <csignal>
#include <mutex>
#include <utility>

#include <unistd.h>

namespace platen::store::lmdb {
namespace {

thread_local sigjmp_buf* way_out = nullptr;
thread_local const std::string* last_words = nullptr;
struct sigaction usual_for_bus_error;
struct sigaction usual_for_segmentation_fault;

void on_signal(int signal, siginfo_t* facts, void* /*context*/) {
  const bool is_a_fault = facts->si_code > 0;  // And not a signal that somebody has sent.
  if (is_a_fault) abandon_read();
  if (is_a_fault && signal == SIGBUS && last_words != nullptr) {
    std::ignore = write(STDERR_FILENO, last_words->data(), last_words->size());
    _exit(1);
  }
  sigaction(signal, signal == SIGBUS ? &usual_for_bus_error : &usual_for_segmentation_fault,
            nullptr);
  // A fault happens again by itself on return.
  if (!is_a_fault) std::ignore = raise(signal);
}

void install_handlers() {
  static std::once_flag once;
  std::call_once(once, [] {
    struct sigaction action{};
    action.sa_sigaction = on_signal;
    action.sa_flags = SA_SIGINFO | SA_NODEFER;
    sigaction(SIGBUS, &action, &usual_for_bus_error);
    sigaction(SIGSEGV, &action, &usual_for_segmentation_fault);
  });
}

}  // namespace

// NOLINTBEGIN(modernize-avoid-setjmp-longjmp): no exception can leave a signal handler.
bool survives(const std::function<void()>& read) {
  install_handlers();
  sigjmp_buf here;
  if (sigsetjmp(here, 0) != 0) return false;
  way_out = &here;
  read();
  way_out = nullptr;
  return true;
}

void abandon_read() {
  if (way_out != nullptr) siglongjmp(*std::exchange(way_out, nullptr), 1);
}
// NOLINTEND(modernize-avoid-setjmp-longjmp)

BusErrorMessage::BusErrorMessage(const std::string& message)
    : before_(std::exchange(last_words, &message)) {
  install_handlers();
}

BusErrorMessage::~BusErrorMessage() {
  last_words = before_;
}

}  // namespace platen::store::lmdb
