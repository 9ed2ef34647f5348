#include "support/error.hpp"

#include <cerrno>
#include <system_error>

namespace platen {

void fail_with_errno(std::string_view action, Fault fault) {
  const int code = errno;
  fail(fault, "{}: {}", action, std::generic_category().message(code));
}

}  // namespace platen
