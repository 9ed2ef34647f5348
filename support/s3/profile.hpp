#pragma once

#include <map>
#include <string>

namespace platen::s3 {

/// An environment variable without the spaces around it, or `otherwise` if it is unset or empty.
std::string variable(const char* name, const std::string& otherwise = "");

/// The keys of a section of Amazon's configuration files, in lower case, with their values.
using Profile = std::map<std::string, std::string, std::less<>>;

/// The profile that AWS_PROFILE names. Throws Fault::bad_setting if there is no such profile.
Profile read_profile();

}  // namespace platen::s3
