#include "iiif/auth/services.hpp"

#include <fmt/core.h>

#include "iiif/text/ocr_formats.hpp"
#include "support/text/percent.hpp"

namespace platen::iiif {
namespace {

struct Wording {
  std::string label;
  std::string heading;
  std::string note;
  std::string confirmation;
  std::string failure;
};

Wording wording_of(const Restriction& restriction) {
  if (restriction.access == Access::clickthrough) {
    return {"Terms of use of " + restriction.institution, "Terms of use", restriction.terms,
            "I agree", "The terms of use have not been accepted"};
  }
  return {"Log in to " + restriction.institution, "This book needs a login",
          "It is shown only to readers of " + restriction.institution + '.', "Log in",
          "You are not logged in"};
}

void english(JsonWriter& json, std::string_view key, std::string_view text) {
  json.object(key, [&] { json.texts("en", {text}); });
}

std::string token_url(std::string_view base, int auth_version, Access access) {
  return fmt::format("{}/auth/{}/token/{}", base, auth_version, word_for(access));
}

void write_auth1(JsonWriter& json, Version version, std::string_view base,
                 const Restriction& restriction) {
  const auto identify = [&](const std::string& url, std::string_view type, std::string_view role) {
    json.text("@id", url);
    if (version == Version::v3) json.text("@type", type);
    json.text("profile", fmt::format("http://iiif.io/api/auth/1/{}", role));
  };
  const Access access = restriction.access;
  const Wording words = wording_of(restriction);
  if (version == Version::v2) json.text("@context", "http://iiif.io/api/auth/1/context.json");
  identify(access_service_url(base, 1, access), "AuthCookieService1", word_for(access));
  json.text("label", words.label);
  json.text("header", words.heading);
  // Viewers take these two for HTML.
  json.text("description", markup_escaped(words.note));
  json.text("failureDescription", markup_escaped(words.note));
  json.text("confirmLabel", words.confirmation);
  json.text("failureHeader", words.failure);
  json.array("service", [&] {
    json.object("", [&] { identify(token_url(base, 1, access), "AuthTokenService1", "token"); });
    if (access != Access::login) return;
    json.object("", [&] {
      identify(fmt::format("{}/auth/1/logout", base), "AuthLogoutService1", "logout");
      json.text("label", "Log out of " + restriction.institution);
    });
  });
}

void write_auth2(JsonWriter& json, Version version, std::string_view base,
                 const Restriction& restriction, std::string_view image_id) {
  const auto identify = [&](const std::string& url, std::string_view type) {
    json.text("id", url);
    json.text("type", type);
  };
  const Access access = restriction.access;
  const Wording words = wording_of(restriction);
  if (version == Version::v2) json.text("@context", auth2_context);
  identify(fmt::format("{}/auth/2/probe/{}", base, percent_encode(image_id)), "AuthProbeService2");
  json.text("profile", "probe");  // Mirador throws on a service that has none.
  json.single("service", [&] {
    identify(access_service_url(base, 2, access), "AuthAccessService2");
    json.text("profile", "active");
    english(json, "label", words.label);
    english(json, "heading", words.heading);
    english(json, "note", words.note);
    english(json, "confirmLabel", words.confirmation);
    json.array("service", [&] {
      json.object("", [&] { identify(token_url(base, 2, access), "AuthAccessTokenService2"); });
      if (access != Access::login) return;
      json.object("", [&] {
        identify(fmt::format("{}/auth/2/logout", base), "AuthLogoutService2");
        english(json, "label", "Log out of " + restriction.institution);
      });
    });
  });
}

}  // namespace

std::string access_service_url(std::string_view base, int auth_version, Access access) {
  return fmt::format("{}/auth/{}/{}", base, auth_version, word_for(access));
}

void write_auth_services(JsonWriter& json, Version version, std::string_view base,
                         const Restriction& restriction, std::string_view image_id) {
  if (restriction.has_authentication_1)
    json.object("", [&] { write_auth1(json, version, base, restriction); });
  json.object("", [&] { write_auth2(json, version, base, restriction, image_id); });
}

std::string token_json(int auth_version, const TokenMessage& message) {
  JsonWriter json;
  json.object("", [&] {
    if (auth_version == 2) {
      json.text("@context", auth2_context);
      json.text("type", message.token.empty() ? "AuthAccessTokenError2" : "AuthAccessToken2");
    }
    if (auth_version == 2 || !message.message_id.empty())
      json.text("messageId", message.message_id);
    const std::string_view cause =
        message.had_cookie ? "The cookie is no longer valid." : "The request has no cookie.";
    if (!message.token.empty()) {
      json.text("accessToken", message.token);
      json.number("expiresIn", message.seconds);
    } else if (auth_version == 2) {
      json.text("profile", message.had_cookie ? "invalidAspect" : "missingAspect");
      english(json, "heading", cause);
    } else {
      json.text("error", message.had_cookie ? "invalidCredentials" : "missingCredentials");
      json.text("description", cause);
    }
  });
  return json.take();
}

std::string probe_json(const Restriction* refusing) {
  JsonWriter json;
  json.object("", [&] {
    json.text("@context", auth2_context);
    json.text("type", "AuthProbeResult2");
    json.number("status", refusing ? 401 : 200);
    if (!refusing) return;
    const Wording words = wording_of(*refusing);
    english(json, "heading", words.failure);
    english(json, "note", words.note);
  });
  return json.take();
}

}  // namespace platen::iiif
