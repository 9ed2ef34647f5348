#include "server/http/parameters.hpp"

#include <boost/url/encode.hpp>
#include <boost/url/parse_query.hpp>
#include <boost/url/rfc/unreserved_chars.hpp>

#include "support/error.hpp"

namespace platen::server {

std::optional<std::string> parameter_in(std::string_view encoded, std::string_view name) {
  namespace urls = boost::urls;
  if (encoded.find(name) == std::string_view::npos) return std::nullopt;
  // Boost.URL refuses a whole query for one character that RFC 3986 forbids. So all but the
  // separators is wrapped in a second encoding, and only the wanted value is judged.
  static constexpr auto kept = urls::unreserved_chars + urls::grammar::lut_chars("&=");
  const std::string wrapped = urls::encode(encoded, kept);
  const urls::params_encoded_view parameters = urls::parse_query(wrapped).value();
  const auto found = parameters.find(urls::pct_string_view(name));
  if (found == parameters.end()) return std::nullopt;
  const std::string sent = (*found).value.decode();
  const auto value = urls::make_pct_string_view(sent);
  if (!value)
    fail(Fault::bad_request, "The parameter {} has a % without two hex digits after it.", name);
  urls::encoding_opts form;
  form.space_as_plus = true;
  return value->decode(form);
}

}  // namespace platen::server
