#include "support/s3/profile.hpp"

#include <algorithm>
#include <cstdlib>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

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

}  // namespace

std::string variable(const char* name, const std::string& otherwise) {
  const char* value = std::getenv(name);
  const std::string_view text = trim(value == nullptr ? "" : value);
  return text.empty() ? otherwise : std::string(text);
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

}  // namespace platen::s3
