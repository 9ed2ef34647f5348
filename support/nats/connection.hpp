#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>

#include "support/settings/settings.hpp"
#include "support/time.hpp"

namespace platen::nats {

struct Session;
struct Subscription;

/// To any one of some NATS servers. It is made when it is needed, and anew after it breaks. Nothing
/// is held back meanwhile, so what a caller is told has failed is not sent later. Thread-safe.
///
/// Here and in the streams, every failure of NATS throws Fault::busy with the cause.
class Connection {
 public:
  /// Throws Fault::bad_setting if the credentials cannot be read.
  explicit Connection(Settings::Cluster settings);

  std::shared_ptr<Session> session();
  /// How many there have been. Between two, NATS may have been restarted.
  [[nodiscard]] std::uint64_t sessions() const { return sessions_; }
  /// To whoever is listening at this moment.
  void signal(const std::string& subject);
  /// Asks NATS. It takes a moment if there are any, and they hear a signal.
  bool has_listeners(const std::string& subject);
  /// In bytes, with room left for headers.
  std::size_t largest_message();

 private:
  const Settings::Cluster settings_;
  std::mutex mutex_;
  std::shared_ptr<Session> session_;
  std::string failure_;
  Moment next_try_ = 0;
  std::atomic<std::uint64_t> sessions_ = 0;
};

/// Hears the signals on one subject. For one thread.
class Listener {
 public:
  Listener(Connection& connection, std::string subject)
      : connection_(&connection), subject_(std::move(subject)) {}

  /// Returns early if there has been one since the last call, or may have been.
  void wait(Moment longest);

 private:
  Connection* connection_;
  std::string subject_;
  std::shared_ptr<Subscription> subscription_;
};

}  // namespace platen::nats
