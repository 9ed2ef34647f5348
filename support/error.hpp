#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/core.h>

namespace platen {

/// What went wrong. The server maps it to a status and the command to an exit code, once each.
/// A cluster stores it by number: add only at the end.
enum class Fault {
  bad_request,  ///< The caller asked for something malformed or past a limit.
  unauthorised,
  not_found,
  gone,        ///< It was there once, and has been withdrawn.
  conflict,    ///< It cannot be done in the state that things are in.
  bad_master,  ///< A file is damaged, or of a kind that cannot be read.
  bad_setting,
  changed,  ///< A file changed while it was being read.
  busy,     ///< Overloaded, stopping, or the library is out of reach: worth trying again.
  disk_full,
  system,
  stale,     ///< The caller has named a revision that is no longer the current one.
  too_many,  ///< This client has asked too often, or has too much under way.
};

class Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message, std::int64_t seconds_to_wait = 1)
      : std::runtime_error(message), fault_(fault), seconds_to_wait_(seconds_to_wait) {}
  [[nodiscard]] Fault fault() const noexcept { return fault_; }
  /// When it is worth trying again, after Fault::busy or Fault::too_many.
  [[nodiscard]] std::int64_t seconds_to_wait() const noexcept { return seconds_to_wait_; }

 private:
  Fault fault_;
  std::int64_t seconds_to_wait_;
};

template <class... Args>
[[noreturn]] void fail(Fault fault, fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fault, fmt::format(message, std::forward<Args>(args)...));
}

/// Whether it is Fault::busy or Fault::changed, which tell nothing of what was being read.
bool is_passing(const std::exception& failure);

/// Throws "`action`: the text of errno", as Fault::disk_full if that is the cause.
[[noreturn]] void fail_with_errno(std::string_view action, Fault fault = Fault::system);

}  // namespace platen
