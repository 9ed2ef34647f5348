#pragma once

#include <string_view>

/// One line a message, on standard error. Control characters in a message are escaped, so that a
/// file name cannot forge a line.
namespace platen::log {

/// `level` is debug, info, warning or error.
void set_level(std::string_view level);

void debug(std::string_view message);
void info(std::string_view message);
void warning(std::string_view message);
void error(std::string_view message);

}  // namespace platen::log
