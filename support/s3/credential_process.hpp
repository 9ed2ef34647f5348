#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/s3/credentials.hpp"

namespace platen::s3 {

/// Splits a profile's credential_process as Amazon's tools do: quotes and backslashes count as in a
/// shell, and nothing is expanded. Throws Fault::bad_setting.
std::vector<std::string> command_words(std::string_view command);

/// Runs the program, without a shell, and reads the keys that it prints. Throws Fault::busy. What
/// the program writes to its standard error goes to the log alone.
Credentials process_keys(const std::vector<std::string>& words, Moment timeout);

}  // namespace platen::s3
