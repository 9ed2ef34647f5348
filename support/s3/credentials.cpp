#include "support/s3/credentials.hpp"

#include <algorithm>
#include <functional>

#include "support/error.hpp"
#include "support/log.hpp"
#include "support/s3/credential_process.hpp"
#include "support/s3/endpoint.hpp"
#include "support/s3/key_services.hpp"
#include "support/s3/profile.hpp"

namespace platen::s3 {
namespace {

/// For keys that state no end, such as those in a file that another tool rewrites.
constexpr Moment between_readings = 60 * one_second;
constexpr Moment renewal_margin = 300 * one_second;

using Provider = std::function<Credentials()>;

Provider fixed(Credentials keys) {
  return [keys = std::move(keys)] { return keys; };
}

/// Asks no service and runs no program yet. Throws Fault::bad_setting.
Provider choose_provider(const Settings::S3& settings) {
  const Moment timeout = settings.timeout_seconds * one_second;
  Credentials keys{variable("AWS_ACCESS_KEY_ID"), variable("AWS_SECRET_ACCESS_KEY"),
                   variable("AWS_SESSION_TOKEN")};
  if (keys.key_id.empty() != keys.secret.empty())
    fail(Fault::bad_setting, "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY are needed together");
  if (!keys.key_id.empty()) return fixed(std::move(keys));

  Profile profile = read_profile();
  keys = {profile["aws_access_key_id"], profile["aws_secret_access_key"],
          profile["aws_session_token"]};
  if (!keys.key_id.empty()) return fixed(std::move(keys));
  if (!settings.instance_metadata_url.empty())
    return std::bind_front(instance_keys, settings.instance_metadata_url);

  const WebIdentity identity{
      variable("AWS_WEB_IDENTITY_TOKEN_FILE", profile["web_identity_token_file"]),
      variable("AWS_ROLE_ARN", profile["role_arn"]),
      variable("AWS_ROLE_SESSION_NAME", profile["role_session_name"])};
  if (!identity.token_file.empty()) {
    if (identity.role.empty())
      fail(Fault::bad_setting, "AWS_WEB_IDENTITY_TOKEN_FILE needs AWS_ROLE_ARN too");
    return std::bind_front(web_identity_keys, identity, Endpoint::from_environment("sts"), timeout);
  }
  if (const std::string& command = profile["credential_process"]; !command.empty())
    return std::bind_front(process_keys, command_words(command), timeout);

  const std::string agent = container_agent_url(variable("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI"),
                                                variable("AWS_CONTAINER_CREDENTIALS_FULL_URI"));
  return agent.empty() ? fixed({}) : std::bind_front(container_keys, agent);
}

Moment time_until_renewal(const Credentials& keys) {
  if (keys.expires_at == 0) return between_readings;
  const Moment left = keys.expires_at - now();
  return std::max({left - renewal_margin, left / 2, one_second});
}

}  // namespace

CredentialSource::CredentialSource(Settings::S3 settings) : settings_(std::move(settings)) {
  std::ignore = choose_provider(settings_);
}

bool CredentialSource::has_usable_keys() const {
  return known_ && (known_->expires_at == 0 || now() < known_->expires_at);
}

void CredentialSource::renew() {
  std::optional<Credentials> fresh;
  std::string failure;
  try {
    fresh = choose_provider(settings_)();
    if (fresh->expires_at != 0 && fresh->expires_at <= now())
      fail(Fault::busy, "its new keys expired at {}", iso_time(fresh->expires_at));
  } catch (const Error& error) {
    failure = error.what();
  }
  const std::scoped_lock lock(mutex_);
  if (failure.empty()) {
    known_ = std::move(fresh);
  } else if (failure != failure_ && has_usable_keys()) {
    log::warning("the keys for the buckets cannot be renewed: " + failure);
  }
  failure_ = std::move(failure);
  renewed_at_ = now();
  renew_at_ = renewed_at_ + (known_ ? time_until_renewal(*known_) : one_second);
}

Credentials CredentialSource::current() {
  // Keys expire by the calendar's clock, which may also be set back.
  const auto is_due = [&] { return now() >= renew_at_ || now() < renewed_at_; };
  std::unique_lock lock(mutex_);
  if (is_due() || (failure_.empty() && !has_usable_keys())) {
    const bool can_go_on = has_usable_keys();
    const Moment seen_renewal = renewed_at_;
    lock.unlock();
    // While one thread renews keys that are still good, the others go on with them.
    std::unique_lock turn(renewing_, std::try_to_lock);
    if (!turn && !can_go_on) turn.lock();
    lock.lock();
    if (turn && renewed_at_ == seen_renewal) {
      lock.unlock();
      renew();
      lock.lock();
    }
  }
  if (!known_ || (!failure_.empty() && !has_usable_keys())) throw Error(Fault::busy, failure_);
  return *known_;
}

}  // namespace platen::s3
