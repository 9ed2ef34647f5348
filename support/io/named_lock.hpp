#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "support/io/file.hpp"

namespace platen {

/// A lock on a name, against other threads and other processes alike. The kernel drops it when its
/// process dies, so none is ever stale. All names share one empty file.
class NamedLock {
 public:
  enum class Mode { shared, exclusive };

  /// Returns nothing if somebody else holds the lock. Throws Fault::system.
  static std::optional<NamedLock> try_take(const std::filesystem::path& file, std::string_view name,
                                           Mode mode = Mode::exclusive);

  /// Waits for the lock. It calls Lane::checkpoint meanwhile, and so throws if the job is
  /// cancelled.
  static NamedLock take(const std::filesystem::path& file, std::string_view name,
                        Mode mode = Mode::exclusive);

  NamedLock(NamedLock&&) noexcept = default;
  NamedLock& operator=(NamedLock&&) noexcept = default;
  ~NamedLock();

 private:
  explicit NamedLock(Descriptor file) : file_(std::move(file)) {}

  Descriptor file_;
};

}  // namespace platen
