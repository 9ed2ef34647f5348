#include "support/descriptors.hpp"

#include <algorithm>
#include <cerrno>
#include <climits>

#include <sys/resource.h>

#include "support/error.hpp"

namespace platen {
namespace {

/// Callers wrap a cause in sentences of their own, so the failure is known by these words.
constexpr std::string_view shortage = "has run out of file descriptors";

}  // namespace

std::size_t descriptor_limit() {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_NOFILE, &limit);
  return std::min<rlim_t>(limit.rlim_cur, INT_MAX);
}

void fail_if_out_of_descriptors(int error_number) {
  if (error_number == ENFILE) fail(Fault::busy, "Too many open files: the machine {}.", shortage);
  if (error_number == EMFILE) {
    fail(Fault::busy, "Too many open files: Platen {}, of which it may have {} (ulimit -n).",
         shortage, descriptor_limit());
  }
}

bool is_out_of_descriptors(const std::exception& failure) {
  return is_transient(failure) &&
         std::string_view(failure.what()).find(shortage) != std::string_view::npos;
}

}  // namespace platen
