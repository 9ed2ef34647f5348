#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace platen::indexer {

/// Gets a value, the keys that lead to it, and its line.
using YamlVisitor = std::function<void(std::span<const std::string> keys, std::string_view value,
                                       std::int64_t line)>;

/// Visits each plain value of a YAML file in turn. The items of a list have the list's keys, and
/// aliases are passed over. Throws Fault::damaged_file, naming the line and what to do.
void each_yaml_value(std::string bytes, const YamlVisitor& visit);

}  // namespace platen::indexer
