#include "support/error.hpp"

#include <cerrno>
#include <system_error>

namespace platen {

void fail_with_errno(std::string_view action, Fault fault) {
  const int code = errno;
  if (code == ENOSPC || code == EDQUOT || code == EFBIG) fault = Fault::disk_full;
  fail(fault, "{}: {}", action, std::generic_category().message(code));
}

}  // namespace platen
