#include "support/log.hpp"

#include <atomic>
#include <memory>
#include <string>

#include <nlohmann/json.hpp>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "support/text/strings.hpp"

namespace platen::log {
namespace {

using Json = nlohmann::ordered_json;
using Level = spdlog::level::level_enum;

struct Log {
  Log() {
    out.set_level(spdlog::level::debug);
    set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %l: %v");
  }
  void set_pattern(const char* pattern) {
    out.set_pattern(pattern, spdlog::pattern_time_type::utc);
  }

  spdlog::logger out{"platen", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
  std::atomic<Level> least = spdlog::level::info;
  bool is_json = false;
};

Log& the_log() {
  static Log log;
  return log;
}

std::string dumped(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void write(Level level, std::string_view message, std::initializer_list<Field> fields) {
  const bool is_json = the_log().is_json;
  std::string line = is_json ? "\"message\":" + dumped(message) : printable(message);
  for (const auto& [name, value] : fields) {
    const std::string text = std::visit([](const auto& plain) { return dumped(plain); }, value);
    line.append(is_json ? ",\"" : " ").append(name).append(is_json ? "\":" : "=").append(text);
  }
  the_log().out.log(level, line);
}

void write(Level level, std::string_view message) {
  if (level >= the_log().least) write(level, message, {});
}

}  // namespace

void set_level(std::string_view level) {
  the_log().least = spdlog::level::from_str(std::string(level));
}

void use_json() {
  the_log().is_json = true;
  the_log().set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})");
}

void event(std::string_view name, std::initializer_list<Field> fields) {
  write(spdlog::level::info, name, fields);
}

void debug(std::string_view message) {
  write(spdlog::level::debug, message);
}

void info(std::string_view message) {
  write(spdlog::level::info, message);
}

void warning(std::string_view message) {
  write(spdlog::level::warn, message);
}

void error(std::string_view message) {
  write(spdlog::level::err, message);
}

}  // namespace platen::log
