#include "support/nats/connection.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/nats/handles.hpp"
#include "support/text/strings.hpp"

namespace platen::nats {
namespace {

constexpr Moment between_connections = 250;
constexpr std::size_t room_for_headers = 1024;

/// Without the place in the library's source that it starts with.
std::string last_error() {
  const char* whole = nats_GetLastError(nullptr);
  const std::string_view text = whole == nullptr ? "no cause is given" : whole;
  const std::size_t place_end = text.find("): ");
  return printable(place_end == std::string_view::npos ? text : text.substr(place_end + 3));
}

/// The file was sound at the start, so it may be in the middle of being replaced.
Credentials current_credentials(const std::string& file) {
  try {
    return Credentials::read(file);
  } catch (const Error& error) {
    throw Error(Fault::busy, error.what());
  }
}

std::shared_ptr<Session> connect(const Settings::Cluster& settings) {
  Owned<natsOptions, natsOptions_Destroy> options;
  check(natsOptions_Create(&options.pointer));
  natsOptions* const own = options.pointer;
  std::vector<const char*> urls(settings.nats.size());
  std::ranges::transform(settings.nats, urls.begin(), &std::string::c_str);
  check(natsOptions_SetServers(own, urls.data(), static_cast<int>(urls.size())));
  natsOptions_SetName(own, "platen");
  natsOptions_SetAllowReconnect(own, false);
  natsOptions_SetSendAsap(own, true);
  natsOptions_SetWriteDeadline(own, reply_timeout_ms);
  natsOptions_SetPingInterval(own, reply_timeout_ms);
  // It would print to the standard error. Whatever matters fails a call too.
  natsOptions_SetErrorHandler(
      own, [](natsConnection*, natsSubscription*, natsStatus, void*) {}, nullptr);
  const bool names_tls = std::ranges::any_of(
      settings.nats, [](const std::string& url) { return to_lower(url).starts_with("tls://"); });
  if (names_tls || !settings.ca_file.empty()) check(natsOptions_SetSecure(own, true));
  if (!settings.ca_file.empty() &&
      natsOptions_LoadCATrustedCertificates(own, settings.ca_file.c_str()) != NATS_OK)
    fail(Fault::bad_setting, "cluster.ca_file: {} holds no certificates", settings.ca_file);

  auto session = std::make_shared<Session>();
  if (!settings.credentials_file.empty()) {
    session->credentials = current_credentials(settings.credentials_file);
    check(session->credentials.lend_to(own));
  }
  check(natsConnection_Connect(&session->connection.pointer, own));
  jsOptions patience;
  jsOptions_Init(&patience);
  patience.Wait = reply_timeout_ms;
  check(natsConnection_JetStream(&session->jetstream.pointer, session->connection.pointer,
                                 &patience));
  return session;
}

}  // namespace

void check(natsStatus status, jsErrCode code) {
  if (status == NATS_OK) return;
  if (status == NATS_NO_RESPONDERS)
    fail(Fault::busy, "NATS is out of reach: JetStream does not answer (is it turned on?)");
  if (code == JSStreamNotFoundErr)
    fail(Fault::busy, "NATS has no cluster of this name: its first server founds it");
  // The library's longer text may hold a URL with its password, but for these two.
  if (code != no_refusal) fail(Fault::busy, "NATS refuses: {}", last_error());
  if (status == NATS_SSL_ERROR) fail(Fault::busy, "NATS is out of reach: {}", last_error());
  fail(Fault::busy, "NATS is out of reach: {}", to_lower(natsStatus_GetText(status)));
}

Connection::Connection(Settings::Cluster settings) : settings_(std::move(settings)) {
  if (!settings_.credentials_file.empty()) Credentials::read(settings_.credentials_file);
}

std::shared_ptr<Session> Connection::session() {
  const std::scoped_lock lock(mutex_);
  if (session_ && natsConnection_Status(session_->connection.pointer) == NATS_CONN_STATUS_CONNECTED)
    return session_;
  if (uptime() < next_try_) throw Error(Fault::busy, failure_);
  try {
    session_ = connect(settings_);
    ++sessions_;
    return session_;
  } catch (const Error& error) {
    failure_ = error.what();
    next_try_ = uptime() + between_connections;
    throw;
  }
}

void Connection::signal(const std::string& subject) {
  check(natsConnection_Publish(session()->connection.pointer, subject.c_str(), nullptr, 0));
}

bool Connection::has_listeners(const std::string& subject) {
  // NATS answers a request itself if nobody is subscribed. A listener never answers.
  constexpr Moment patience = 500;
  OwnedMessage reply;
  const natsStatus status = natsConnection_Request(&reply.pointer, session()->connection.pointer,
                                                   subject.c_str(), nullptr, 0, patience);
  if (status == NATS_NO_RESPONDERS) return false;
  if (status != NATS_TIMEOUT) check(status);
  return true;
}

std::size_t Connection::largest_message() {
  const auto most = natsConnection_GetMaxPayload(session()->connection.pointer);
  return std::max<std::size_t>(most, room_for_headers) - room_for_headers;
}

void Listener::wait(Moment longest) {
  const auto session = connection_->session();
  if (!subscription_ || subscription_->session != session) {
    auto fresh = std::make_shared<Subscription>();
    fresh->session = session;
    check(natsConnection_SubscribeSync(&fresh->handle.pointer, session->connection.pointer,
                                       subject_.c_str()));
    subscription_ = std::move(fresh);
    return;
  }
  natsSubscription* const handle = subscription_->handle.pointer;
  for (std::uint64_t waiting = 1; waiting > 0;) {
    OwnedMessage message;
    if (natsSubscription_NextMsg(&message.pointer, handle, longest) != NATS_OK ||
        natsSubscription_QueuedMsgs(handle, &waiting) != NATS_OK)
      return;
  }
}

}  // namespace platen::nats
