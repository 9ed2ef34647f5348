#include "support/s3/credentials.hpp"

#include <cstdlib>
#include <map>

#include <nlohmann/json.hpp>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/net/http_client.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

/// EC2 offers new keys five minutes before the old ones expire.
constexpr Moment between_readings = 60 * one_second;

using Profile = std::map<std::string, std::string, std::less<>>;

std::string variable(const char* name, const std::string& otherwise = "") {
  const char* value = std::getenv(name);
  const std::string_view text = trim(value == nullptr ? "" : value);
  return text.empty() ? otherwise : std::string(text);
}

/// The first value of a key holds. False if the file has no such section.
bool read_section(const std::string& file, const std::string& section, Profile& profile) {
  if (!FileStamp::of(file)) return false;
  std::string text = read_file(file);
  std::ranges::replace(text, '\r', '\n');
  bool is_inside = false;
  bool is_found = false;
  for (const std::string_view raw : split(text, '\n')) {
    const std::string_view line = trim(raw, " \t\xEF\xBB\xBF");  // With any byte order mark.
    const std::size_t equals = line.find('=');
    if (line.starts_with('[')) {
      is_inside = trim(line.substr(1, line.find(']') - 1)) == section;
      is_found |= is_inside;
    } else if (is_inside && equals != std::string_view::npos) {
      profile.emplace(to_lower(trim(line.substr(0, equals))), trim(line.substr(equals + 1)));
    }
  }
  return is_found;
}

Profile read_profile() {
  const std::string name = variable("AWS_PROFILE", "default");
  const std::string folder = variable("HOME") + "/.aws/";
  Profile profile;
  const bool has_keys =
      read_section(variable("AWS_SHARED_CREDENTIALS_FILE", folder + "credentials"), name, profile);
  const bool has_config = read_section(variable("AWS_CONFIG_FILE", folder + "config"),
                                       name == "default" ? name : "profile " + name, profile);
  if (!has_keys && !has_config && name != "default")
    fail(Fault::bad_setting, "AWS_PROFILE: there is no profile \"{}\"", printable(name));
  return profile;
}

Credentials given_credentials() {
  Credentials keys{variable("AWS_ACCESS_KEY_ID"), variable("AWS_SECRET_ACCESS_KEY"),
                   variable("AWS_SESSION_TOKEN")};
  if (keys.key_id.empty() != keys.secret.empty())
    fail(Fault::bad_setting, "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY are needed together");
  if (!keys.key_id.empty()) return keys;
  Profile profile = read_profile();
  return {profile["aws_access_key_id"], profile["aws_secret_access_key"],
          profile["aws_session_token"]};
}

/// By version 2 of the service, which wants a token first.
Credentials instance_credentials(std::string_view url) {
  const auto ask = [&](const std::string& path, HttpCall call) {
    call.url = fmt::format("{}/latest/{}", trim(url, "/"), path);
    call.timeout = 2 * one_second;
    const HttpReply reply = call_http(call);
    if (reply.status != 200) fail(Fault::busy, "it answers with status {}", reply.status);
    return std::string(trim(reply.body));
  };
  try {
    const std::string token =
        ask("api/token",
            {.headers = {{"X-aws-ec2-metadata-token-ttl-seconds", "60"}}, .method = "PUT"});
    const HttpCall call{.headers = {{"X-aws-ec2-metadata-token", token}}};
    const std::string roles = "meta-data/iam/security-credentials/";
    const auto keys = nlohmann::json::parse(ask(roles + percent_encode(ask(roles, call)), call));
    return {keys.at("AccessKeyId"), keys.at("SecretAccessKey"), keys.at("Token")};
  } catch (const nlohmann::json::exception&) {
    fail(Fault::busy, "s3.instance_metadata_url gives something else than keys");
  } catch (const Error& error) {
    fail(Fault::busy, "s3.instance_metadata_url gives no keys: {}", error.what());
  }
}

}  // namespace

Endpoint Endpoint::from_environment() {
  Profile profile = read_profile();
  profile.emplace("region", "us-east-1");
  const std::string url =
      variable("AWS_ENDPOINT_URL_S3", variable("AWS_ENDPOINT_URL", profile["endpoint_url"]));
  if (!url.empty() && !to_lower(url).starts_with("http://") &&
      !to_lower(url).starts_with("https://"))
    fail(Fault::bad_setting, "AWS_ENDPOINT_URL must start with http:// or https://");
  return {std::string(trim(url, "/")),
          variable("AWS_REGION", variable("AWS_DEFAULT_REGION", profile["region"])),
          variable("AWS_CA_BUNDLE", profile["ca_bundle"])};
}

CredentialSource::CredentialSource(std::string instance_metadata_url)
    : instance_metadata_url_(std::move(instance_metadata_url)) {
  std::ignore = given_credentials();
}

Credentials CredentialSource::current() {
  const std::scoped_lock lock(mutex_);
  if (known_ && uptime() - read_at_ < between_readings) return *known_;
  read_at_ = uptime();
  try {
    Credentials keys = given_credentials();
    if (keys.key_id.empty() && !instance_metadata_url_.empty())
      keys = instance_credentials(instance_metadata_url_);
    return known_.emplace(std::move(keys));
  } catch (const Error&) {
    if (!known_) throw;
    return *known_;  // They may well be good still.
  }
}

}  // namespace platen::s3
