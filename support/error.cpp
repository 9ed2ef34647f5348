#include "support/error.hpp"

#include <cerrno>
#include <system_error>

#include "support/descriptors.hpp"

namespace platen {

bool is_transient(const std::exception& failure) {
  const auto* error = dynamic_cast<const Error*>(&failure);
  return error != nullptr && (error->fault() == Fault::busy || error->fault() == Fault::changed);
}

void fail_with_errno(std::string_view action, Fault fault) {
  const int code = errno;
  fail_if_out_of_descriptors(code);
  if (code == ENOSPC || code == EDQUOT || code == EFBIG) fault = Fault::disk_full;
  fail(fault, "{}: {}", action, std::generic_category().message(code));
}

}  // namespace platen
