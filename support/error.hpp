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
  gone,          ///< The thing was there once, and has been withdrawn.
  conflict,      ///< The request cannot be met in the present state.
  damaged_file,  ///< A file is damaged, or of a kind that cannot be read.
  bad_setting,
  changed,  ///< A file changed while it was being read.
  busy,     ///< Overloaded, stopping, or the library is out of reach: worth trying again.
  disk_full,
  system,
  stale,     ///< The caller has named a revision that is no longer the current one.
  too_many,  ///< This client has asked too often, or has too much under way.
};

/// Platen's only exception type. Throw it with `fail`, and tell causes apart by `fault`.
class Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message, std::int64_t seconds_to_wait = 1)
      : std::runtime_error(message), fault_(fault), seconds_to_wait_(seconds_to_wait) {}
  [[nodiscard]] Fault fault() const noexcept { return fault_; }
  /// How long to wait before trying again, after Fault::busy or Fault::too_many.
  [[nodiscard]] std::int64_t seconds_to_wait() const noexcept { return seconds_to_wait_; }

 private:
  Fault fault_;
  std::int64_t seconds_to_wait_;
};

template <class... Args>
[[noreturn]] void fail(Fault fault, fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fault, fmt::format(message, std::forward<Args>(args)...));
}

/// Whether the failure is temporary: Fault::busy or Fault::changed. Such a failure does not show
/// that the file being read is bad.
bool is_transient(const std::exception& failure);

/// Throws an Error with the message "`action`: the text of errno". A lack of disk space gives
/// Fault::disk_full, and a lack of descriptors Fault::busy, instead of `fault`.
[[noreturn]] void fail_with_errno(std::string_view action, Fault fault = Fault::system);

}  // namespace platen
