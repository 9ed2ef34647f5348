#include "support/s3/key_services.hpp"

#include <algorithm>
#include <array>
#include <thread>

#include <arpa/inet.h>
#include <nlohmann/json.hpp>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/net/web_client.hpp"
#include "support/s3/profile.hpp"
#include "support/s3/reply_xml.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

constexpr Moment local_timeout = 2 * one_second;
constexpr int most_key_tries = 3;
constexpr std::chrono::milliseconds between_tries{200};

constexpr std::string_view ecs_agent = "169.254.170.2";
constexpr std::array<std::string_view, 5> local_hosts{ecs_agent, "169.254.170.23", "[fd00:ec2::23]",
                                                      "localhost", "[::1]"};

bool is_local(const std::string& host) {
  in_addr address{};
  return std::ranges::count(local_hosts, host) > 0 ||
         (host.starts_with("127.") && inet_pton(AF_INET, host.c_str(), &address) == 1);
}

/// An RFC 3339 time, which a credential_process may write in its own time zone. 0 if it is none.
Moment expiry_in(const std::string& text) {
  const Moment time = parse_iso_time(text);
  const std::size_t sign = text.find_first_of("+-", text.find('T'));
  if (time == 0 || sign == std::string::npos) return time;
  std::string digits = text.substr(sign + 1);
  std::erase(digits, ':');
  digits.resize(4, '0');
  const std::int64_t hhmm = parse_integer(digits).value_or(0);
  const Moment offset = ((hhmm / 100 * 60) + (hhmm % 100)) * 60 * one_second;
  return text[sign] == '+' ? time - offset : time + offset;
}

/// The platform replaces the file now and then, so it is read for each use.
std::string token_in(const std::string& file, std::string_view setting) {
  try {
    return std::string(trim(read_file(file)));
  } catch (const Error&) {
    fail(Fault::busy, "the file that {} names cannot be read", setting);
  }
}

/// The body of a reply with status 200.
std::string ask(const HttpCall& call) {
  HttpReply reply = call_http(call);
  for (int tries = 1; tries < most_key_tries && (reply.status >= 500 || reply.status == 429);
       ++tries) {
    std::this_thread::sleep_for(between_tries);
    reply = call_http(call);
  }
  if (reply.status == 200) return std::string(trim(reply.body));
  const std::string code = Element::parse(reply.body).child("Error").at("Code");
  fail(Fault::busy, "it answers with status {}{}", reply.status,
       code.empty() ? "" : " and " + printable(code.substr(0, 100)));
}

Credentials checked(Credentials keys) {
  if (keys.key_id.empty() || keys.secret.empty())
    fail(Fault::busy, "its answer has no AccessKeyId, or no SecretAccessKey");
  return keys;
}

}  // namespace

Credentials keys_in_json(std::string_view text) {
  const auto json = nlohmann::json::parse(text, nullptr, false);
  const auto field = [&](const char* name) {
    return json.contains(name) && json[name].is_string() ? json[name].get<std::string>() : "";
  };
  return checked({field("AccessKeyId"), field("SecretAccessKey"),
                  field(json.contains("SessionToken") ? "SessionToken" : "Token"),
                  expiry_in(field("Expiration"))});
}

Credentials instance_keys(const std::string& url) try {
  const auto ask_for = [&](const std::string& path, HttpCall call) {
    call.url = fmt::format("{}/latest/{}", trim(url, "/"), path);
    call.timeout = local_timeout;
    return ask(call);
  };
  // Version 2 of the service wants a token first.
  const std::string token = ask_for(
      "api/token", {.headers = {{"X-aws-ec2-metadata-token-ttl-seconds", "60"}}, .method = "PUT"});
  const HttpCall call{.headers = {{"X-aws-ec2-metadata-token", token}}};
  const std::string roles = "meta-data/iam/security-credentials/";
  Credentials keys = keys_in_json(ask_for(roles + percent_encode(ask_for(roles, call)), call));
  keys.expires_at = 0;  // They are read each minute, since a machine's role may be replaced.
  return keys;
} catch (const Error& error) {
  fail(Fault::busy, "s3.instance_metadata_url gives no keys: {}", error.what());
}

std::string container_agent_url(const std::string& relative_uri, const std::string& full_uri) {
  std::string url =
      relative_uri.empty() ? full_uri : fmt::format("http://{}{}", ecs_agent, relative_uri);
  if (url.empty() || to_lower(url).starts_with("https://") ||
      (is_web_url(url) && is_local(host_in(url))))
    return url;
  if (!relative_uri.empty())
    fail(Fault::bad_setting, "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI must start with a slash");
  fail(Fault::bad_setting,
       "AWS_CONTAINER_CREDENTIALS_FULL_URI must be an https URL, or an http URL of loopback or of "
       "the agent of ECS or EKS");
}

Credentials container_keys(const std::string& agent_url) try {
  constexpr const char* file_variable = "AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE";
  const std::string file = variable(file_variable);
  const std::string token =
      file.empty() ? variable("AWS_CONTAINER_AUTHORIZATION_TOKEN") : token_in(file, file_variable);
  HttpCall call{.url = agent_url, .timeout = local_timeout, .avoids_proxy = true};
  if (!token.empty()) call.headers.emplace_back("Authorization", token);
  return keys_in_json(ask(call));
} catch (const Error& error) {
  fail(Fault::busy, "the container's agent gives no keys: {}", error.what());
}

Credentials web_identity_keys(const WebIdentity& identity, const Endpoint& sts,
                              Moment timeout) try {
  const std::string form = fmt::format(
      "Action=AssumeRoleWithWebIdentity&Version=2011-06-15&RoleArn={}&RoleSessionName={}"
      "&WebIdentityToken={}",
      percent_encode(identity.role),
      percent_encode(identity.session_name.empty() ? "platen" : identity.session_name),
      percent_encode(token_in(identity.token_file, "AWS_WEB_IDENTITY_TOKEN_FILE")));
  const std::string url = sts.url.empty() ? "https://" + amazon_host("sts", sts.region) : sts.url;
  const Element keys =
      Element::parse(
          ask({.url = url + '/', .body = form, .timeout = timeout, .ca_file = sts.ca_file}))
          .child("AssumeRoleWithWebIdentityResult")
          .child("Credentials");
  const auto field = [&](const char* name) { return std::string(trim(keys.at(name))); };
  return checked({field("AccessKeyId"), field("SecretAccessKey"), field("SessionToken"),
                  expiry_in(field("Expiration"))});
} catch (const Error& error) {
  fail(Fault::busy, "STS gives no keys for the web identity: {}", error.what());
}

}  // namespace platen::s3
