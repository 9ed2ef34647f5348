#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <variant>

/// Logs each message as one line on standard error. Control characters in a message are escaped, so
/// that a file name cannot forge a line.
namespace platen::log {

/// `level` is debug, info, warning or error.
void set_level(std::string_view level);
/// Makes each line an object of JSON. Call it before there are threads.
void use_json();

using Field = std::pair<std::string_view, std::variant<std::string_view, std::int64_t, double>>;

/// A line of named values, whatever the level.
void event(std::string_view name, std::initializer_list<Field> fields);

void debug(std::string_view message);
void info(std::string_view message);
void warning(std::string_view message);
void error(std::string_view message);

}  // namespace platen::log
