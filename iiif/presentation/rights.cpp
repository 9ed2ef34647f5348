#include "iiif/presentation/rights.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/text/strings.hpp"

namespace platen::iiif {

std::string rights_uri(std::string_view address) {
  address = trim(address);
  if (address.find_first_of(" \"<>") != std::string_view::npos) return "";
  std::vector<std::string_view> names = split(address.substr(0, address.find_first_of("?#")), '/');
  std::erase(names, "");
  if (!names.empty() &&
      (equal_ignoring_case(names[0], "http:") || equal_ignoring_case(names[0], "https:")))
    names.erase(names.begin());
  if (names.size() < 3) return "";
  std::string host = to_lower(names[0]);
  if (host.starts_with("www.")) host.erase(0, 4);
  const std::string section = to_lower(names[1]);

  if (host == "rightsstatements.org" && names.size() == 4 &&
      (section == "vocab" || section == "page" || section == "data"))
    return fmt::format("http://{}/vocab/{}/{}/", host, names[2], names[3]);
  if (host != "creativecommons.org" || (section != "licenses" && section != "publicdomain"))
    return "";
  const auto page = std::find_if(names.begin() + 3, names.end(), [](std::string_view name) {
    const std::string stem = to_lower(name.substr(0, name.find('.')));
    return stem == "deed" || stem == "legalcode" || stem == "rdf" || stem == "index";
  });
  return to_lower(fmt::format("http://{}/{}/", host, fmt::join(names.begin() + 1, page, "/")));
}

}  // namespace platen::iiif
