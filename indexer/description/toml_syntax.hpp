#pragma once

#include <string>

#include <toml++/toml.h>

namespace platen::indexer {

/// Parses a TOML file in any usual encoding. Throws Fault::damaged_file with the line, the key and
/// what to do, in words for somebody who does not know TOML.
toml::table parse_toml(std::string bytes);

}  // namespace platen::indexer
